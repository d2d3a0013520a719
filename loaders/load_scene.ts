import type { Scene } from "../scene/scene.ts";
import type { LoadSceneOptions } from "./load_scene_options.ts";

/**
 * Loads a glTF, VRML, X3D, OBJ, PLY or STL scene, gzipped or not, with the files that it names.
 *
 * A string is a path or a URL. The format is told by content. What can be skipped, such as a
 * missing texture, goes into the scene's `warnings`; anything else rejects with an `InputError`.
 *
 * @example
 * ```ts
 * import { loadScene } from "@cubelight/std/loaders";
 * import { assertEquals } from "@std/assert";
 *
 * const obj = "v 0 0 0\nv 2 0 0\nv 2 3 0\nv 0 3 0\nf 1 2 3 4\n";
 * const scene = await loadScene(new TextEncoder().encode(obj));
 * assertEquals(scene.stats().area, 6);
 * ```
 */
export async function loadScene(
  source: string | URL | Uint8Array | ReadableStream<Uint8Array>,
  options: LoadSceneOptions = {},
): Promise<Scene> {
  const { loadMainFile } = await import("./_load_main_file.ts");
  return loadMainFile(source, options);
}
