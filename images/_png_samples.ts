import { DEFLATE_RATIO, inflate, sampleAt } from "./bytes.ts";
import { badImage, checkRoom, damaged } from "./decoding.ts";
import { PAETH, unfilterRow } from "./_png_filters.ts";
import type { DecodeImageOptions } from "./codec_options.ts";
import type { ImageSize } from "./image.ts";

/** How the samples of a PNG are laid out. */
export interface PngLayout extends ImageSize {
  bits: number;
  channels: number;
  interlaced: boolean;
}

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
export async function readSamples(
  compressed: Uint8Array,
  layout: PngLayout,
  options: DecodeImageOptions,
): Promise<Uint8Array | Uint16Array> {
  const { width, height, bits, channels } = layout;
  const passes = (layout.interlaced ? ADAM7 : [[0, 0, 1, 1]]).map(([left, top, across, down]) => {
    const columns = Math.ceil((width - left) / across), rows = Math.ceil((height - top) / down);
    const rowBytes = Math.ceil(columns * channels * bits / 8);
    return { left, top, across, down, columns, rows, rowBytes };
  }).filter(({ columns, rows }) => columns > 0 && rows > 0);
  const length = passes.reduce((sum, { rows, rowBytes }) => sum + rows * (1 + rowBytes), 0);
  checkRoom(layout, { needed: length / DEFLATE_RATIO, found: compressed.length }, options);
  const filtered = await inflate(compressed, length).catch((cause) => {
    throw damaged("the PNG's pixel data", options, cause);
  });

  const samples = new (bits === 16 ? Uint16Array : Uint8Array)(width * height * channels);
  let offset = 0;
  for (const { left, top, across, down, columns, rowBytes } of passes) {
    let above: Uint8Array = new Uint8Array(rowBytes);
    for (let y = top; y < height; y += down) {
      const filter = filtered[offset++], row = filtered.subarray(offset, offset += rowBytes);
      if (filter > PAETH) throw badImage(`row ${y} has the unknown PNG filter ${filter}`, options);
      unfilterRow(row, above, Math.ceil(channels * bits / 8), filter);
      above = row;
      const start = (y * width + left) * channels;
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
  return samples;
}
