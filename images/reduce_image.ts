// @internal Shared between modules; no part of the public API.
import { type AxisFilter, axisFilter } from "./_axis_filter.ts";
import { blankLike, checkExtent, toByte } from "./pixels.ts";
import { srgbEncoder } from "./_srgb_curve.ts";
import type { Image } from "./image.ts";
import { imageFormatInfo, isFloatImage } from "./image_format.ts";
import { srgbToLinear } from "./srgb.ts";

/** How a texture is made smaller. */
export interface ReduceImageOptions {
  /** The largest width and height. Default: no limit. */
  maxSize?: number;
  /** Bytes of `"srgb"`, the default, are averaged as light, and `"linear"` ones as they are. */
  colorSpace?: "srgb" | "linear";
  /** Alpha is a mask: the share of texels that reach this is kept, and only their colours count. */
  alphaCutoff?: number;
  /** Alpha is opacity: a texel's colour counts by it. Otherwise it is a channel like the others. */
  alphaBlend?: boolean;
}

/** What a hidden texel's colour weighs, so that a region with no others keeps its own. */
const HIDDEN_WEIGHT = 2 ** -20;

/** Shrinks a texture by area, keeping its shape and format. One that fits is returned itself. */
export function reduceImage(image: Image, options: ReduceImageOptions): Image {
  const { maxSize = Infinity, colorSpace = "srgb" } = options;
  if (maxSize !== Infinity) checkExtent("largest size of a texture", maxSize);
  const scale = maxSize / Math.max(image.width, image.height);
  if (scale >= 1) return image;
  const [width, height] = [image.width, image.height].map((n) => Math.round(n * scale) || 1);
  const result: Image = blankLike({ width, height, depth: image.depth }, image.format);
  const { channels, colorChannels, hasAlpha, white } = imageFormatInfo(image.format);
  const curved = colorSpace === "srgb" && !isFloatImage(image);
  const light = isFloatImage(image)
    ? undefined
    : Float32Array.from({ length: 256 }, (_, byte) => curved ? srgbToLinear(byte / 255) : byte);
  const plain = white === 1 ? (value: number) => value : toByte;
  const storeColor = curved ? srgbEncoder() : plain;
  // With a cutoff of 0 or past 1, alpha decides nothing.
  const cutoff = white * (options.alphaCutoff ?? 0), masked = cutoff > 0 && cutoff <= white;
  const rules = { light, channels, white, cutoff: masked ? cutoff : 0, blend: options.alphaBlend };
  const storeAlpha = masked ? maskEncoder(cutoff, white) : plain;

  const across = axisFilter(image.width, width, "flat");
  const down = axisFilter(image.height, height, "flat");
  // A pixel with alpha has one more sum: the weight of its colours.
  const step = channels + Number(hasAlpha), rowLength = image.width * channels;
  const sums = new Float32Array(image.width * step), row = new Float32Array(width * step);
  const { data } = result;
  for (let line = 0, j = 0; line < height * image.depth; line++) {
    const y = line % height, top = (line - y) / height * image.height;
    sums.fill(0);
    for (let tap = down.starts[y]; tap < down.starts[y + 1]; tap++) {
      const start = (top + down.cells[tap]) * rowLength;
      const source = image.data.subarray(start, start + rowLength);
      if (hasAlpha) addWeighted(sums, source, down.weights[tap], rules);
      else add(sums, source, down.weights[tap], light);
    }
    narrow(sums, row, across, step);
    for (let i = 0; i < row.length; i += step) {
      const share = hasAlpha ? 1 / row[i + channels] : 1;
      for (let c = 0; c < colorChannels; c++) data[j++] = storeColor(row[i + c] * share);
      if (hasAlpha) data[j++] = storeAlpha(row[i + colorChannels]);
    }
  }
  return result;
}

/** Adds a row without alpha to the sums. `light` is the value of each byte. */
function add(sums: Float32Array, source: Image["data"], weight: number, light?: Float32Array) {
  if (light) { for (let i = 0; i < sums.length; i++) sums[i] += weight * light[source[i]]; }
  else for (let i = 0; i < sums.length; i++) sums[i] += weight * source[i];
}

/** Adds a row with alpha to the sums. Of a mask, the coverage is summed in alpha's place. */
function addWeighted(
  sums: Float32Array,
  source: Image["data"],
  weight: number,
  rules: { light?: Float32Array; channels: number; white: number; cutoff: number; blend?: boolean },
): void {
  const { light, channels, white, cutoff, blend } = rules, colors = channels - 1;
  for (let i = 0, j = 0; i < source.length; i += channels, j += channels + 1) {
    const alpha = cutoff ? Number(source[i + colors] >= cutoff) : source[i + colors];
    const share = weight * (HIDDEN_WEIGHT + (cutoff ? alpha : blend ? alpha / white : 1));
    for (let c = 0; c < colors; c++) {
      sums[j + c] += share * (light ? light[source[i + c]] : source[i + c]);
    }
    sums[j + colors] += weight * alpha;
    sums[j + channels] += share;
  }
}

/** Shrinks one row of sums. */
function narrow(sums: Float32Array, row: Float32Array, filter: AxisFilter, step: number): void {
  const { starts, cells, weights } = filter;
  for (let x = 0, j = 0; j < row.length; x++) {
    for (let c = 0; c < step; c++) {
      let sum = 0;
      for (let tap = starts[x]; tap < starts[x + 1]; tap++) {
        sum += sums[cells[tap] * step + c] * weights[tap];
      }
      row[j++] = sum;
    }
  }
}

/**
 * Turns each texel's coverage in turn into alpha. What one gains by passing the cutoff, the next
 * partly covered ones give back, so a fence finer than a texel still lets its share of light by.
 */
function maskEncoder(cutoff: number, white: number): (coverage: number) => number {
  const lowestPassing = white === 1 ? cutoff * (1 + 2 ** -22) : Math.ceil(cutoff);
  const highestFailing = white === 1 ? cutoff * (1 - 2 ** -22) : lowestPassing - 1;
  let owed = 0;
  return (coverage) => {
    const sureness = Math.abs(2 * coverage - 1);
    if (sureness > 0.9999) return coverage > 0.5 ? white : 0;
    const passes = (owed += coverage) >= 0.5;
    if (!passes) return highestFailing * (1 - sureness);
    owed -= 1;
    return lowestPassing + (white - lowestPassing) * sureness;
  };
}
