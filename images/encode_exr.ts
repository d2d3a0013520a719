import { bytesOf, concatBytes, deflate, words } from "./bytes.ts";
import { FLOAT, HALF } from "./_exr_header.ts";
import { fitRange, FLOAT_RANGE, HALF_RANGE } from "./fit_range.ts";
import { toHalves } from "./packed_floats.ts";
import { checkPicture } from "./pixels.ts";
import { exrAttribute, exrChannels, writeExr } from "./_write_exr.ts";
import type { ImageEncoderOptions } from "./codec_options.ts";
import type { Image } from "./image.ts";
import { toLinearImage } from "./srgb.ts";

/** How {@linkcode encodeExr} stores a component. */
export interface EncodeExrOptions extends ImageEncoderOptions {
  /** Default `"half"`, which reaches 65504. */
  encoding?: "half" | "float";
}

const ZIP = 3, ROWS_PER_CHUNK = 16;

/** The channels, in the alphabetical order that the format asks for. It is ours backwards. */
const CHANNELS = { gray32f: "Y", rgb32f: "BGR", rgba32f: "ABGR" };

/**
 * Encodes an OpenEXR file with ZIP compression. Bytes are taken as sRGB.
 *
 * @example
 * ```ts
 * import { createImage, decodeImage, encodeExr } from "@cubelight/std/images";
 * import { assertEquals } from "@std/assert";
 *
 * const image = createImage({ width: 1, height: 1, data: [0.1, 2, 1e6] });
 * assertEquals(await decodeImage(await encodeExr(image, { encoding: "float" })), image);
 * ```
 */
export async function encodeExr(
  image: Image,
  options: EncodeExrOptions = {},
): Promise<Uint8Array<ArrayBuffer>> {
  checkPicture(image, "An OpenEXR file");
  const { encoding = "half" } = options, half = encoding === "half";
  if (!half && encoding !== "float") {
    throw new TypeError(`An exr file cannot have the encoding "${encoding}": use half or float`);
  }
  const { width, height, format, data } = toLinearImage(image);
  const names = [...CHANNELS[format]], stride = width * names.length;
  const [values] = fitRange([data], half ? HALF_RANGE : FLOAT_RANGE, options);
  const chunks: Uint8Array[] = [];
  for (let y = 0; y < height; y += ROWS_PER_CHUNK) {
    const rows = values.subarray(y * stride, (y + ROWS_PER_CHUNK) * stride);
    const planes = separateChannels(rows, width, names.length);
    const raw = bytesOf(half ? toHalves(planes) : planes);
    const zipped = await deflate(predict(raw));
    // A reader knows by its length that a chunk was left uncompressed.
    const stored = zipped.length < raw.length ? zipped : raw;
    chunks.push(concatBytes([words(y, stored.length), stored]));
  }
  const window = words(0, 0, width - 1, height - 1), one = bytesOf(Float32Array.of(1));
  return writeExr([
    exrChannels(names.map((name) => ({ name, fields: words(half ? HALF : FLOAT, 0, 1, 1) }))),
    exrAttribute("compression", "compression", Uint8Array.of(ZIP)),
    exrAttribute("dataWindow", "box2i", window),
    exrAttribute("displayWindow", "box2i", window),
    exrAttribute("lineOrder", "lineOrder", Uint8Array.of(0)),
    exrAttribute("pixelAspectRatio", "float", one),
    exrAttribute("screenWindowCenter", "v2f", words(0, 0)),
    exrAttribute("screenWindowWidth", "float", one),
  ], chunks);
}

/** Reorders each row so that it holds one channel after another, the last first. */
function separateChannels(rows: Float32Array, width: number, channels: number): Float32Array {
  const planes = new Float32Array(rows.length);
  for (let row = 0, j = 0; row < rows.length; row += width * channels) {
    for (let channel = channels - 1; channel >= 0; channel--) {
      for (let x = 0; x < width; x++) planes[j++] = rows[row + x * channels + channel];
    }
  }
  return planes;
}

/** Prepares bytes for ZIP: the even ones, then the odd ones, each as its step from the last. */
function predict(raw: Uint8Array): Uint8Array {
  const steps = new Uint8Array(raw.length);
  for (let first = 0, j = 0, previous = 128; first < 2; first++) {
    for (let i = first; i < raw.length; i += 2) {
      steps[j++] = raw[i] - previous + 128;
      previous = raw[i];
    }
  }
  return steps;
}
