import type { FloatImage } from "../images/image.ts";
import type { Scene } from "../scene/scene.ts";
import type { LightmapLayout } from "./lightmap_layout.ts";

/** Options for {@linkcode encodeGltf}. */
export interface EncodeGltfOptions {
  /** Default `"glb"`. Either holds all its data. */
  format?: "glb" | "gltf";
  /** Gives the lit primitives their second texture coordinates and `extras.lightmap`. */
  layout?: LightmapLayout;
  /** The layout's pages, baked with `occlusion`, to become the materials' `occlusionTexture`. */
  occlusion?: FloatImage[];
  /** The layout's pages, to be multiplied by the colours into `KHR_materials_unlit`. */
  unlit?: FloatImage[];
  /** With `unlit`, what the light is multiplied by. Default 1. */
  exposure?: number;
  /** Told of what glTF cannot hold. */
  onWarning?: (message: string) => void;
  /** Another name for `onWarning`, used where that is not given. */
  onNote?: (message: string) => void;
}

/**
 * Writes a scene as glTF.
 *
 * A glTF scene that was loaded with `keepDocument` is written from its own document, with its
 * materials, animations, extensions and compression. Nodes added beside what was loaded are written
 * too, and other edits are not. Of any other scene, what is active and visible is written.
 *
 * @example
 * ```ts
 * import { encodeGltf } from "@cubelight/std/lightmaps";
 * import { loadScene } from "@cubelight/std/loaders";
 * import { assertEquals } from "@std/assert";
 *
 * const obj = new TextEncoder().encode("v 0 0 0\nv 2 0 0\nv 2 3 0\nf 1 2 3\n");
 * const glb = await encodeGltf(await loadScene(obj));
 * assertEquals((await loadScene(glb)).stats().area, 3);
 * ```
 */
export async function encodeGltf(
  scene: Scene,
  options: EncodeGltfOptions = {},
): Promise<Uint8Array<ArrayBuffer>> {
  return await (await import("./_encode_gltf.ts")).encodeScene(scene, options);
}
