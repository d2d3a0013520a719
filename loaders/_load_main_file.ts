import type { Scene } from "../scene/scene.ts";
import type { ByteSource } from "../streams/open.ts";
import { Budget } from "./_budget.ts";
import { contextOf } from "./_file_context.ts";
import { Load } from "./_load.ts";
import { toLocation } from "./_locations.ts";
import { readScene } from "./_read_scene.ts";
import { readSource } from "./_read_source.ts";
import type { LoadSceneOptions } from "./load_scene_options.ts";

/** Does the work of `loadScene`, which imports it on first use. */
export async function loadMainFile(source: ByteSource, options: LoadSceneOptions): Promise<Scene> {
  const { signal, onProgress } = options;
  signal?.throwIfAborted();
  const budget = new Budget(options);
  const { bytes, file } = await readSource(source, {
    file: options.file?.toString(),
    budget,
    signal,
  });
  const root = { bytes, file, base: file === undefined ? undefined : toLocation(file) };
  const load = new Load(root, budget, options);
  load.scene.add(await readScene(root, contextOf(root, load), load));
  signal?.throwIfAborted();
  onProgress?.(1);
  return load.scene;
}
