// What a format's reader gets beside its bytes: the way to other files, to warnings and to limits.
import type { Vec3 } from "../geometry/mesh.ts";
import type { FloatImage, Image } from "../images/image.ts";
import type { SceneNode } from "../scene/scene_node.ts";
import { InputError } from "../streams/input_error.ts";

/** Where in a file something is. */
export interface Place {
  line?: number;
  column?: number;
  offset?: number;
}

/** A cycle or a passed limit. It ends the whole load, where other faults of an inline only warn. */
export class RefusedError extends InputError {}

/** A file that a scene names. */
export interface NamedFile {
  /** Its content, gunzipped. */
  bytes: Uint8Array;
  /** The context for reading it: names in it are relative to it. */
  context: LoadContext;
}

/** One name, or alternatives of which the first that loads is used. `#fragment`s are ignored. */
export type Names = string | readonly string[];

/** The name of an image's file, or an image that is embedded in the scene's. */
export type ImageSource = string | { bytes: Uint8Array; name: string };

/** What an image is for, which bears on how it is decoded and made smaller. */
export interface ImageUse {
  /** Whether it holds colours, the default, or data. */
  colorSpace?: "srgb" | "linear";
  /** For a mask, the alpha from which the surface is there. */
  alphaCutoff?: number;
  /** Whether its alpha is opacity. */
  alphaBlend?: boolean;
  /** Whether to pass over what the image's file says of its gamma and primaries. */
  ignoreColorSpace?: boolean;
  /** How many textures of its size will be made of it. Default 1. */
  copies?: number;
}

/** An image that a texture needs. */
export interface ImageRequest extends ImageUse {
  /** Alternatives, of which the first that can be read is used. */
  sources: readonly ImageSource[];
}

/** The answer to a request, once the images are loaded. */
export interface WantedImage {
  /** Nothing if no source could be read, which has been warned of. */
  image: Image | undefined;
  /** The number of the source that it came from. */
  source: number;
}

/** The surroundings of one file in a load. */
export interface LoadContext {
  /** Its path or URL, if it has one. */
  readonly file: string | undefined;
  /** Whether another scene named it. */
  readonly nested: boolean;
  /** The deepest nesting of nodes allowed. */
  readonly maxDepth: number;
  /** The deepest nesting of files allowed. */
  readonly maxFileDepth: number;
  /** Whether materials are wanted as Lambertian only. */
  readonly matte: boolean;
  /** For each list of floats that holds far numbers, a way to read those again in turn, as doubles. */
  readonly exactNumbers: WeakMap<Float32Array, () => () => number>;
  /** Whether a glTF file is to be kept beside its scene. */
  readonly keepsDocument: boolean;
  /** The caller's signal. */
  readonly signal: AbortSignal | undefined;
  /** Reports something that was skipped. The file's name is put in front; repeats are dropped. */
  warn(message: string, place?: Place): void;
  /** Warns only the first time that the load meets `kind`; `place` is called only then. */
  warnOnce(kind: string, message: string, place?: () => Place): void;
  /** Makes the error for a fault of this file. */
  error(reason: string, place?: Place): InputError;
  /** Makes the error for a cycle or a passed limit. */
  refusal(reason: string, place?: Place): RefusedError;
  /** Counts nodes that are about to be made against the load's budget, and refuses past it. */
  spendNodes(count: number): void;
  /** Counts bytes that are about to be generated, not read, in the same way. */
  spendBytes(count: number): void;
  /** Reads a file, once a load. If it is missing, warns of "`what` NAME" and gives nothing. */
  readFile(names: Names, what: string): Promise<NamedFile | undefined>;
  /** Reads a file that the scene cannot do without. */
  requireFile(name: string, what: string): Promise<Uint8Array>;
  /** Asks for an image, which the next `loadImages` of any context reads and decodes, once a load. */
  wantImage(request: ImageRequest): WantedImage;
  /** Loads all the images that have been asked for. They go faster together. */
  loadImages(): Promise<void>;
  /**
   * Loads a scene of any format. Each call gives a new tree, already counted against the budget,
   * that shares its geometry with the others. If it is missing or bad, warns and gives nothing.
   */
  loadScene(names: Names): Promise<SceneNode | undefined>;
  /** Sets the sky, in linear light. The first call counts; those from nested scenes do not. */
  setBackground(background: Vec3 | FloatImage): void;
}

/** Reads one format. Text formats get UTF-8 with no byte-order mark, whatever the file was in. */
export type SceneReader = (
  bytes: Uint8Array,
  context: LoadContext,
) => SceneNode | Promise<SceneNode>;
