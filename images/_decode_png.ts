import { viewOf } from "./bytes.ts";
import { badImage, checkSize } from "./decoding.ts";
import { blankLike, pixelCount } from "./pixels.ts";
import { readChunks } from "./_png_chunks.ts";
import { type PngLayout, readSamples } from "./_png_samples.ts";
import type { DecodeImageOptions } from "./codec_options.ts";
import { createImage } from "./create_image.ts";
import type { ByteImage, FloatImage, Image } from "./image.ts";
import { srgbToLinear } from "./srgb.ts";

type Samples = Uint8Array | Uint16Array;

const PALETTE = 3;

/** The samples in a pixel of each colour type, and the bit depths that it may have. */
const COLOR_TYPES: Record<number, { channels: number; depths: number[] }> = {
  0: { channels: 1, depths: [1, 2, 4, 8, 16] },
  2: { channels: 3, depths: [8, 16] },
  3: { channels: 1, depths: [1, 2, 4, 8] },
  4: { channels: 2, depths: [8, 16] },
  6: { channels: 4, depths: [8, 16] },
};

/** Decodes a PNG: up to 8 bits a sample as bytes, and 16 bits as linear floats. */
export function decodePng(bytes: Uint8Array, options: DecodeImageOptions): Image {
  const chunks = readChunks(bytes, options);
  const header = chunks.get("IHDR");
  if (header?.length !== 13) throw badImage("the PNG has no header chunk of 13 bytes", options);
  const [bits, colorType, compression, filtering, interlacing] = header.subarray(8);
  if (!COLOR_TYPES[colorType]?.depths.includes(bits)) {
    throw badImage(`PNG has no colour type ${colorType} at ${bits} bits`, options);
  }
  if (compression !== 0 || filtering !== 0 || interlacing > 1) {
    throw badImage("the PNG has an unknown compression, filter or interlace method", options);
  }
  const size = {
    width: viewOf(header).getUint32(0),
    height: viewOf(header).getUint32(4),
    depth: 1,
  };
  checkSize(size, options);
  let { channels } = COLOR_TYPES[colorType];
  const layout = { ...size, bits, channels, interlaced: interlacing === 1 };
  let samples = readSamples(chunks.get("IDAT")!, layout, options);
  if (colorType === PALETTE) return lookUpColors(samples, layout, chunks, options);

  const key = chunks.get("tRNS");
  if (channels % 2 === 1 && key?.length === 2 * channels) {
    samples = addKeyedAlpha(samples, layout, viewOf(key));
    channels++;
  }
  if (bits === 16) {
    if (options.ignoreColorSpace) chunks.delete("gAMA");
    const decode = options.linearize === false ? (value: number) => value : transferOf(chunks);
    return toLight(samples, { ...layout, channels }, decode);
  }
  const widen = 255 / (2 ** bits - 1);
  const format = (["gray8", "grayAlpha8", "rgb8", "rgba8"] as const)[channels - 1];
  return createImage({ ...size, format, data: bits < 8 ? samples.map((v) => v * widen) : samples });
}

/** Replaces palette indices with their colours. */
function lookUpColors(
  indices: Samples,
  layout: PngLayout,
  chunks: Map<string, Uint8Array>,
  options: DecodeImageOptions,
): ByteImage {
  const palette = chunks.get("PLTE"), alphas = chunks.get("tRNS");
  if (!palette) throw badImage("the PNG's palette is missing", options);
  const image = blankLike(layout, alphas ? "rgba8" : "rgb8");
  const { data } = image;
  for (let i = 0, j = 0; i < indices.length; i++) {
    const index = indices[i];
    if (3 * index + 3 > palette.length) {
      throw badImage(`pixel ${i} has the colour ${index}, which is not in the palette`, options);
    }
    for (let channel = 0; channel < 3; channel++) data[j++] = palette[3 * index + channel];
    if (alphas) data[j++] = index < alphas.length ? alphas[index] : 255;
  }
  return image;
}

/** Adds an alpha sample that is clear where a pixel has the key's colour. */
function addKeyedAlpha(samples: Samples, layout: PngLayout, key: DataView): Samples {
  const { bits, channels } = layout;
  const keyed = new (bits === 16 ? Uint16Array : Uint8Array)(pixelCount(layout) * (channels + 1));
  for (let i = 0, j = 0; i < samples.length;) {
    let clear = true;
    for (let channel = 0; channel < channels; channel++) {
      clear &&= samples[i] === key.getUint16(2 * channel);
      keyed[j++] = samples[i++];
    }
    keyed[j++] = clear ? 0 : 2 ** bits - 1;
  }
  return keyed;
}

/** The curve from stored values to light: sRGB, unless the file gives a gamma far from it. */
function transferOf(chunks: Map<string, Uint8Array>): (value: number) => number {
  const chunk = chunks.get("gAMA");
  const gamma = chunk?.length === 4 && !chunks.has("sRGB") ? viewOf(chunk).getUint32(0) / 1e5 : 0;
  return gamma === 0 || Math.abs(gamma - 1 / 2.2) < 0.01 ? srgbToLinear : (v) => v ** (1 / gamma);
}

/** Decodes 16-bit samples to linear floats. Grey with alpha becomes RGBA. */
function toLight(samples: Samples, layout: PngLayout, decode: (v: number) => number): FloatImage {
  const { channels } = layout, hasAlpha = channels % 2 === 0;
  const image = blankLike(layout, hasAlpha ? "rgba32f" : channels === 1 ? "gray32f" : "rgb32f");
  const table = new Float32Array(65536).map((_, value) => decode(value / 65535));
  const { data } = image;
  const colors = channels === 1 ? 1 : 3, step = channels < 3 ? 0 : 1;
  for (let i = 0, j = 0; i < samples.length; i += channels) {
    for (let color = 0; color < colors; color++) data[j++] = table[samples[i + color * step]];
    if (hasAlpha) data[j++] = samples[i + channels - 1] / 65535;
  }
  return image;
}
