// @internal Shared between modules; no part of the public API.
import { kernel } from "../kernels/reduce.generated.ts";
import { axisFilter } from "./_axis_filter.ts";
import { bytesOf } from "./bytes.ts";
import { blankLike, checkExtent } from "./pixels.ts";
import { byteCurve } from "./_srgb_curve.ts";
import { borrowWorkspace, type Workspace } from "./_workspace.ts";
import type { Image } from "./image.ts";
import { imageFormatInfo } from "./image_format.ts";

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

type Exports = Record<"begin" | "addRow" | "finishRow", (...args: number[]) => void>;

/** The kernel's kinds of alpha. */
const PLAIN = 0, BLEND = 1, MASK = 2;

/** Shrinks a texture by area, keeping its shape and format. One that fits is returned itself. */
export function reduceImage(image: Image, options: ReduceImageOptions): Image {
  const { maxSize = Infinity, colorSpace = "srgb", alphaCutoff = 0, alphaBlend } = options;
  if (maxSize !== Infinity) checkExtent("largest size of a texture", maxSize);
  const scale = maxSize / Math.max(image.width, image.height);
  if (scale >= 1) return image;
  const [width, height] = [image.width, image.height].map((n) => Math.round(n * scale) || 1);
  const result = blankLike({ width, height, depth: image.depth }, image.format);
  const { channels, hasAlpha, white, bytesPerPixel } = imageFormatInfo(image.format);
  const across = axisFilter(image.width, width, "flat");
  const down = axisFilter(image.height, height, "flat");
  const tables = {
    ...byteCurve(colorSpace),
    starts: across.starts,
    cells: across.cells,
    weights: Float32Array.from(across.weights),
  };
  type Table = keyof typeof tables;
  const names = Object.keys(tables) as Table[];
  const { kernel: run, areas, release } = borrowWorkspace(kernel, {
    ...Object.fromEntries(names.map((name) => [name, tables[name].byteLength])) as Record<
      Table,
      number
    >,
    from: image.width * bytesPerPixel,
    sums: 16 * image.width,
    to: width * bytesPerPixel,
  }) as Workspace<Exports, Table | "from" | "sums" | "to">;
  for (const name of names) areas[name].set(bytesOf(tables[name]));
  const at = (...wanted: (keyof typeof areas)[]) => wanted.map((name) => areas[name].byteOffset);

  // With a cutoff of 0 or past 1, alpha decides nothing.
  const masks = alphaCutoff > 0 && alphaCutoff <= 1;
  const kind = !hasAlpha ? PLAIN : masks ? MASK : alphaBlend ? BLEND : PLAIN;
  const level = white === 1 ? alphaCutoff : Math.ceil(white * alphaCutoff);
  run.begin(channels, Number(white === 1), kind, level, ...at("lights", "lowest", "ceilings"));
  const source = bytesOf(image.data), target = bytesOf(result.data), { from, sums, to } = areas;
  const filter = at("sums", "starts", "cells", "weights");
  for (let line = 0; line < height * image.depth; line++) {
    const y = line % height, top = (line - y) / height * image.height;
    sums.fill(0);
    for (let tap = down.starts[y]; tap < down.starts[y + 1]; tap++) {
      const start = (top + down.cells[tap]) * from.length;
      from.set(source.subarray(start, start + from.length));
      run.addRow(from.byteOffset, sums.byteOffset, image.width, down.weights[tap]);
    }
    run.finishRow(...filter, width, to.byteOffset);
    target.set(to, line * to.length);
  }
  release();
  return result;
}
