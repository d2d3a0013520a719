import { detectImageType } from "../images/detect_image_type.ts";
import type { LoadSceneOptions } from "../loaders/load_scene_options.ts";
import type { Scene } from "../scene/scene.ts";
import { BufferedReader } from "../streams/buffered_reader.ts";
import { open } from "../streams/open.ts";
import { readAll } from "../streams/read_all.ts";

/** An image that has been recognised but not yet read. */
export interface ImageInput {
  kind: "image";
  file: string;
  type: NonNullable<ReturnType<typeof detectImageType>>;
  stream: ReadableStream<Uint8Array>;
}

/** What a path or URL turned out to hold. */
export type Input = ImageInput | { kind: "scene"; file: string; scene: Scene };

/** All the bytes at a path or URL, gunzipped. */
export async function readFile(file: string): Promise<Uint8Array> {
  return await readAll(await open(file), { file });
}

/** Tells an image from a scene by its content, and loads it if it is a scene. */
export async function openInput(
  file: string,
  { onWarning, ...options }: LoadSceneOptions,
): Promise<Input> {
  const reader = new BufferedReader(await open(file));
  const type = detectImageType(await reader.peek(16));
  const stream = reader.rest();
  if (type) return { kind: "image", file, type, stream };
  const { loadScene } = await import("../loaders/load_scene.ts");
  // The loader reads best from the start, where it sees sizes and redirects; a pipe has no start.
  const isPipe = await Deno.stat(file).then(({ isFile }) => !isFile, () => false);
  if (!isPipe) await stream.cancel();
  const scene = await (isPipe ? loadScene(stream, { ...options, file }) : loadScene(file, options));
  // Warnings wait until here, as those on the way to an error would only hide it.
  for (const message of scene.warnings) onWarning?.(message);
  return { kind: "scene", file, scene };
}
