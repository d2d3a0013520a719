/**
 * Supplies a file that a scene names, or `undefined` if there is no such file.
 *
 * `location` is the name resolved against the file that holds it: a URL or a path, with forward
 * slashes and no `.` steps. Other spellings of a missing name are asked for in turn.
 */
export type SceneResolver = (
  location: string,
  options: { signal?: AbortSignal },
) =>
  | Uint8Array
  | ReadableStream<Uint8Array>
  | undefined
  | Promise<Uint8Array | ReadableStream<Uint8Array> | undefined>;

/** Options for {@linkcode loadScene}. */
export interface LoadSceneOptions {
  /**
   * The path or URL that the scene came from, when the source is bytes or a stream. It appears in
   * messages, and the files that the scene names are found from it. Without it, or `resolver`,
   * no local file is read.
   */
  file?: string | URL;
  /** Whether named files may come from the network. By default only a remote scene's may. */
  allowNetwork?: boolean;
  /**
   * The folder that named local files must be in, once links are followed. Bytes or a stream
   * without `file` name their files from there. Default: no limit.
   */
  root?: string | URL;
  /** How long a download may wait for the server's next byte. Default 30. */
  stallSeconds?: number;
  /**
   * Reads named files in place of the disk and the network; `allowNetwork` and `root` do not bind
   * it. It is never asked for a local file on behalf of a remote one.
   */
  resolver?: SceneResolver;
  /**
   * The axis that is up in the file. With `"z"`, as in CAD and most STL and PLY files, the scene is
   * turned so that (x, y, z) is at (x, z, −y). Default `"y"`.
   */
  up?: "y" | "z";
  /** Whether to read and decode textures. Default true. */
  textures?: boolean;
  /** The largest side of a texture, in pixels. Larger ones are reduced. Default: no limit. */
  textureSize?: number;
  /**
   * The most bytes of all textures together, at four a texel. The largest are reduced until they
   * fit. Default: no limit.
   */
  textureBudget?: number;
  /** The most threads that decode textures; 1 is the calling one. Default: one a core. */
  threads?: number;
  /**
   * With `"matte"`, every material is Lambertian, glass is alpha, and only the textures that such
   * surfaces have are read. Default `"full"`.
   */
  materials?: "full" | "matte";
  /** Keeps a glTF file in memory beside its scene, so that `encodeGltf` loses nothing of it. */
  keepDocument?: boolean;
  /** The most bytes read, unpacked, decoded and generated, over all files. Default 4 GiB. */
  maxBytes?: number;
  /** The most bytes unpacked or generated for each byte read, beyond 64 MiB. Default 100. */
  maxExpansion?: number;
  /** The most nodes, counting every instance. Default 500,000. */
  maxNodes?: number;
  /** The deepest nesting of nodes. Default 256. */
  maxDepth?: number;
  /** The deepest nesting of scenes that name other scenes. Default 32. */
  maxFileDepth?: number;
  /** Stops the load, which then rejects with the signal's reason. */
  signal?: AbortSignal;
  /** Gets the share, from 0 to 1, of the files known so far that are done. It never falls. */
  onProgress?: (fraction: number) => void;
  /** Gets each of the scene's `warnings` as it arises, and a note if textures were reduced. */
  onWarning?: (message: string) => void;
  /** Another name for `onWarning`, used where that is not given. */
  onNote?: (message: string) => void;
}
