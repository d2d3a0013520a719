// Small files written by hand, with what ImageMagick does not write.
import { bytes } from "./_fixtures.ts";

const words = (...values: number[]) => new Uint8Array(Int32Array.from(values).buffer);
const halves = (...values: number[]) => new Uint8Array(Uint16Array.from(values).buffer);

function bmp(
  [width, height, bits, storage]: number[],
  table: Uint8Array,
  pixels: Iterable<number>,
): Uint8Array {
  const head = words(0, 0, 54 + table.length, 40, width, height, 1 | bits << 16, storage);
  return bytes("BM", head, words(0, 0, 0, 0, 0), table, pixels);
}

/** 5×3 in black, red and blue: a literal stretch and a run, then a jump to a run of two colours. */
export const RUN_BMP = bmp(
  [5, 3, 4, 2],
  words(0, 0xff0000, 0xff),
  [0, 3, 0x12, 0x10, 2, 0x22, 0, 0, 0, 2, 2, 1, 3, 0x12, 0, 1],
);

/** 1×2 from the top, with four bits a channel. */
export const MASKED_BMP = bmp(
  [1, -2, 16, 6],
  words(0xf, 0xf0, 0xf00, 0xf000),
  halves(0xf321, 0, 0x8cba, 0),
);

/** 3×2 from the top right, with a comment, a map that starts at 5, and a run that spans rows. */
export const MAPPED_TGA = bytes(
  [2, 1, 9],
  halves(5, 2),
  [16],
  halves(0, 0, 3, 2),
  [8, 48],
  "hi",
  halves(0x7c00, 0x1f),
  [0, 5, 0x82, 6, 1, 5, 5],
);

/** A 2×2 frame with a palette of its own, one step to the right on a 3×2 screen. */
export const SMALL_GIF = bytes(
  "GIF89a",
  halves(3, 2),
  [0, 0, 0, 0x21, 0xfe, 2],
  "hi",
  [0, 0x2c],
  halves(1, 0, 2, 2),
  [0x80, 255, 0, 0, 0, 0, 255],
  // The codes are: clear, 1, the code that this very step defines, 0, end.
  [2, 2],
  halves(4 | 1 << 3 | 6 << 6 | 0 << 9 | 5 << 12),
  [0, 0x3b],
);
