import type { Scene } from "../scene/scene.ts";
import { SceneNode } from "../scene/scene_node.ts";
import { withoutCredentials } from "../streams/download.ts";
import type { ByteSource } from "../streams/open.ts";
import { Budget } from "./_budget.ts";
import { checkLoadOptions } from "./_check_load_options.ts";
import { contextOf } from "./_file_context.ts";
import { checkFolder } from "./find_local_file.ts";
import { Load } from "./_load.ts";
import { toLocation } from "./_locations.ts";
import { readScene } from "./_read_scene.ts";
import { readSource } from "./_read_source.ts";
import { detectSceneFormat } from "./detect_scene_format.ts";
import { recordOrigin } from "./scene_origin.ts";
import type { LoadSceneOptions } from "./load_scene_options.ts";

const Z_UP = [1, 0, 0, 0, 0, 0, -1, 0, 0, 1, 0, 0, 0, 0, 0, 1];

// Small files may lie in a buffer that the runtime shares out.
const LARGE_FILE = 2 ** 20;

/** Frees a file of text now: the collector would leave it until the scene's meshes are made too. */
function releaseText(bytes: Uint8Array, file: string | undefined): void {
  // A scene in a binary format may hold views of its file.
  const format = detectSceneFormat(bytes, { file });
  if (format !== "vrml" && format !== "x3dXml" && format !== "obj") return;
  const { buffer } = bytes;
  if (buffer instanceof ArrayBuffer && buffer.byteLength > LARGE_FILE) buffer.transfer?.(0);
}

/** Does the work of `loadScene`, which imports it on first use. */
export async function loadMainFile(source: ByteSource, options: LoadSceneOptions): Promise<Scene> {
  checkLoadOptions(options);
  const { signal, stallSeconds, onProgress } = options;
  signal?.throwIfAborted();
  const budget = new Budget(options);
  if (options.root && !options.resolver) await checkFolder(options.root);
  const given = options.file?.toString();
  const { bytes, file, url } = await readSource(source, {
    file: given && withoutCredentials(given),
    budget,
    signal,
    stallSeconds,
  });
  // Bytes from nowhere name their files from the root folder, if there is one.
  const place = file ?? (options.root ? `${toLocation(options.root) || "."}/scene` : undefined);
  const base = place === undefined ? undefined : toLocation(place);
  const root = { bytes, file, base, url: given ?? url };
  const load = new Load(root, budget, options);
  const top = await readScene(root, contextOf(root, load), load);
  load.scene.add(options.up === "z" ? new SceneNode({ matrix: Z_UP }).add(top) : top);
  const reduction = load.images.describeReduction();
  if (reduction) load.note(reduction);
  recordOrigin(load.scene, load.files.origin);
  if (typeof source === "string" || source instanceof URL) releaseText(bytes, file);
  signal?.throwIfAborted();
  onProgress?.(1);
  return load.scene;
}
