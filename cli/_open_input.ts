import { detectImageType } from "../images/detect_image_type.ts";
import type { LoadSceneOptions } from "../loaders/load_scene_options.ts";
import type { Scene } from "../scene/scene.ts";
import { BufferedReader } from "../streams/buffered_reader.ts";
import { factsOf } from "../streams/chunks.ts";
import { describeStandIn } from "../streams/describe_stand_in.ts";
import { InputError } from "../streams/input_error.ts";
import { open } from "../streams/open.ts";
import { sourceName } from "../streams/open_raw.ts";
import { readAll } from "../streams/read_all.ts";
import { attempt, system } from "./_system.ts";

/** Enough to tell any kind of image. */
const HEAD_BYTES = 64;

/** An image that has been recognised but not yet read. */
export interface ImageInput {
  kind: "image";
  file: string;
  type: NonNullable<ReturnType<typeof detectImageType>>;
  stream: ReadableStream<Uint8Array>;
}

/** What is no image, and so is taken for a scene. */
export interface SceneInput {
  kind: "scene";
  file: string;
  /** Reads it, once. What is only a note goes to `onNote`, and not to `onWarning`. */
  load(options: LoadSceneOptions): Promise<Scene>;
}

/** All the bytes at a path or URL, gunzipped. */
export async function readFile(
  file: string,
  options: { stallSeconds?: number } = {},
): Promise<Uint8Array> {
  const bytes = await readAll(await open(file, options)), standIn = describeStandIn(bytes);
  if (standIn) throw new InputError(standIn, { file: sourceName(file) });
  return bytes;
}

/** Loads a scene, and only then reports: warnings on the way to an error would only hide it. */
async function load(
  source: string | Uint8Array | ReadableStream<Uint8Array>,
  { onWarning, onNote, ...options }: LoadSceneOptions,
): Promise<Scene> {
  const { loadScene } = await import("../loaders/load_scene.ts"), said: string[] = [];
  const scene = await loadScene(source, { ...options, onWarning: (text) => said.push(text) });
  for (const text of said) (scene.warnings.includes(text) ? onWarning : onNote)?.(text);
  return scene;
}

/** Tells an image from a scene by its content. A URL or a pipe is read only once. */
export async function openInput(
  file: string,
  { stallSeconds }: { stallSeconds?: number } = {},
): Promise<ImageInput | SceneInput> {
  const raw = await open(file, { gunzip: false, stallSeconds }), { url } = factsOf(raw);
  const isFile = !url &&
    attempt(() => system.statSync(/^file:/i.test(file) ? new URL(file) : file).isFile);
  let reader = new BufferedReader(raw), packed: Uint8Array | undefined;
  const [first, second] = await reader.peek(2);
  if (first === 0x1f && second === 0x8b) {
    // The loader unpacks a scene itself, as it measures how far that expands.
    packed = isFile ? void await reader.rest().cancel() : await readAll(reader.rest());
    reader = new BufferedReader(await open(packed ?? file, { file: sourceName(file) }));
  }
  const type = detectImageType(await reader.peek(HEAD_BYTES)), stream = reader.rest();
  if (type) return { kind: "image", file: sourceName(file)!, type, stream };
  if (isFile || packed) await stream.cancel();
  // From the start of a file, the loader sees its size.
  const source = isFile ? file : packed ?? stream;
  const place = isFile ? {} : { file: /^https?:/i.test(url ?? "") ? url : sourceName(file) };
  return { kind: "scene", file, load: (options) => load(source, { ...options, ...place }) };
}
