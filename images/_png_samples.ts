import { kernel } from "../kernels/png.generated.ts";
import { DEFLATE_RATIO, sampleAt } from "./bytes.ts";
import { badImage, checkRoom, damaged } from "./decoding.ts";
import { checkInflated, type Inflater } from "./_inflater.ts";
import { borrowWorkspace } from "./_workspace.ts";
import type { DecodeImageOptions } from "./codec_options.ts";
import type { ImageSize } from "./image.ts";

/** How the samples of a PNG are laid out. */
export interface PngLayout extends ImageSize {
  bits: number;
  channels: number;
  interlaced: boolean;
}

type Exports = Inflater & { unfilter(...args: number[]): number };

/** How far before the filtered rows the kernel may put the plain ones. */
const LEAD = 32;

/** The first column and row of each interlacing pass, and its steps across and down. */
const ADAM7 = [
  [0, 0, 8, 8],
  [4, 0, 8, 8],
  [0, 4, 4, 8],
  [2, 0, 4, 4],
  [0, 2, 2, 4],
  [1, 0, 2, 2],
  [0, 1, 1, 2],
];

/** Inflates, unfilters and unpacks the pixel data to one element a sample, unscaled. */
export function readSamples(
  compressed: Uint8Array,
  layout: PngLayout,
  options: DecodeImageOptions,
): Uint8Array | Uint16Array {
  const { width, height, bits, channels } = layout;
  const passes = (layout.interlaced ? ADAM7 : [[0, 0, 1, 1]]).map(([left, top, across, down]) => {
    const columns = Math.ceil((width - left) / across), rows = Math.ceil((height - top) / down);
    const rowBytes = Math.ceil(columns * channels * bits / 8);
    return { left, top, across, down, columns, rows, rowBytes };
  }).filter(({ columns, rows }) => columns > 0 && rows > 0);
  const length = passes.reduce((sum, { rows, rowBytes }) => sum + rows * (1 + rowBytes), 0);
  checkRoom(layout, { needed: length / DEFLATE_RATIO, found: compressed.length }, options);
  const sizes = { file: compressed.length, zeros: 8 * width + 16, data: LEAD + length };
  const { kernel: run, areas, release } = borrowWorkspace<Exports, keyof typeof sizes>(
    kernel,
    sizes,
  );
  const { file, zeros, data } = areas, step = Math.ceil(channels * bits / 8);
  let from = data.byteOffset + LEAD;
  file.set(compressed);
  zeros.fill(0);
  try {
    checkInflated(run.inflate(file.byteOffset, file.length, from, length));
  } catch (cause) {
    throw damaged("the PNG's pixel data", options, cause);
  }

  const samples = new (bits === 16 ? Uint16Array : Uint8Array)(width * height * channels);
  for (const { left, top, across, down, columns, rows, rowBytes } of passes) {
    const done = run.unfilter(from, data.byteOffset, zeros.byteOffset, rows, rowBytes, step);
    if (done < rows) throw badImage(`row ${top + done * down} has an unknown PNG filter`, options);
    from += rows * (1 + rowBytes);
    for (let y = top, offset = 0; y < height; y += down) {
      const row = data.subarray(offset, offset += rowBytes), start = (y * width + left) * channels;
      if (bits === 8 && across === 1) samples.set(row, start);
      else {
        for (let x = 0; x < columns; x++) {
          for (let i = 0; i < channels; i++) {
            samples[start + x * across * channels + i] = sampleAt(row, x * channels + i, bits);
          }
        }
      }
    }
  }
  release();
  return samples;
}
