import { type AxisFilter, axisFilter } from "./_axis_filter.ts";
import { checkExtent, pixelCount, toByte } from "./pixels.ts";
import { createImage } from "./create_image.ts";
import type { Image } from "./image.ts";
import { imageFormatInfo, isFloatImage } from "./image_format.ts";

/** The size that {@linkcode resizeImage} makes. */
export interface ResizeImageOptions {
  /** Pixels in a row. */
  width: number;
  /** Rows in a slice. */
  height: number;
  /** Wrap around sideways and weigh each row by its solid angle. Default false. */
  panorama?: boolean;
}

/**
 * Resizes each slice, keeping the mean of every component: no bright pixel is lost or gains.
 *
 * Shrinking averages by area, and enlarging interpolates linearly. Components are filtered as they
 * are stored, each on its own.
 *
 * @example
 * ```ts
 * import { createImage, resizeImage } from "@cubelight/std/images";
 * import { assertEquals } from "@std/assert";
 *
 * const image = createImage({ width: 4, height: 1, format: "gray32f", data: [0, 8, 0, 2] });
 * assertEquals([...resizeImage(image, { width: 2, height: 1 }).data], [4, 1]);
 * ```
 */
export function resizeImage<T extends Image>(image: T, options: ResizeImageOptions): T {
  const { width, height, panorama = false } = options;
  checkExtent("width", width);
  checkExtent("height", height);
  if (pixelCount(image) === 0) throw new RangeError("An empty image cannot be resized");
  const { depth, format, data: source } = image;
  const { channels } = imageFormatInfo(format);
  const across = axisFilter(image.width, width, panorama ? "longitude" : "flat");
  const down = axisFilter(image.height, height, panorama ? "latitude" : "flat");
  const result: Image = createImage({ width, height, depth, format });
  const blended = new Float64Array(image.width * channels),
    row = new Float64Array(width * channels);
  for (let z = 0; z < depth; z++) {
    for (let y = 0; y < height; y++) {
      blended.fill(0);
      for (let tap = down.starts[y]; tap < down.starts[y + 1]; tap++) {
        const start = (z * image.height + down.cells[tap]) * blended.length;
        addScaled(blended, source.subarray(start, start + blended.length), down.weights[tap]);
      }
      filterRow(blended, row, across, channels);
      result.data.set(isFloatImage(image) ? row : row.map(toByte), (z * height + y) * row.length);
    }
  }
  return result as T;
}

/** Adds a weighted row to a sum. */
function addScaled(sum: Float64Array, row: Image["data"], weight: number): void {
  for (let i = 0; i < sum.length; i++) sum[i] += row[i] * weight;
}

/** Resizes one row. */
function filterRow(source: Float64Array, row: Float64Array, filter: AxisFilter, channels: number) {
  const { starts, cells, weights } = filter;
  for (let x = 0; x < starts.length - 1; x++) {
    for (let channel = 0; channel < channels; channel++) {
      let sum = 0;
      for (let tap = starts[x]; tap < starts[x + 1]; tap++) {
        sum += source[cells[tap] * channels + channel] * weights[tap];
      }
      row[x * channels + channel] = sum;
    }
  }
}
