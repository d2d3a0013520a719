import type { ByteReader } from "../streams/byte_reader.ts";
import {
  applyMasks,
  applyPalette,
  bitmapDecoder,
  imageOfColors,
  readNumbers,
  RGB,
} from "./_bitmap.ts";
import { concatBytes } from "./bytes.ts";
import { checkRoom, checkSize } from "./decoding.ts";
import { pixelCount } from "./pixels.ts";

const EXTENSION = 0x21, GRAPHIC_CONTROL = 0xf9, FRAME = 0x2c;
const HAS_PALETTE = 0x80, INTERLACED = 0x40;
const MOST_BITS = 12, MOST_CODES = 1 << MOST_BITS;
/** The first row and the step of each pass of an interlaced frame. */
const PASSES = [[0, 8], [4, 8], [2, 4], [1, 2]];

/** The palette that follows, if the flags say there is one. */
function readPalette(reader: ByteReader, flags: number): Uint32Array | undefined {
  if (!(flags & HAS_PALETTE)) return undefined;
  return applyMasks(readNumbers(reader, 3, new Uint32Array(2 << (flags & 7))), RGB);
}

/** Joins a chain of blocks, each with its length before it. */
function readBlocks(reader: ByteReader): Uint8Array {
  const blocks = [];
  for (let length; (length = reader.readUint8());) blocks.push(reader.readBytes(length));
  return concatBytes(blocks);
}

/** Expands LZW. Each code stands for a stretch of the output so far, so that is the dictionary. */
function readPixels(reader: ByteReader, count: number): Uint32Array {
  const literalBits = reader.readUint8(), clear = 1 << literalBits;
  if (literalBits < 1 || literalBits > 8) {
    throw reader.error(`the GIF has codes of ${literalBits} bits`);
  }
  const packed = readBlocks(reader), pixels = new Uint32Array(count);
  const starts = new Uint32Array(MOST_CODES), lengths = new Uint16Array(MOST_CODES);
  let bits = literalBits + 1, next = clear + 2;
  for (let at = 0, bit = 0; at < count;) {
    const byte = Math.floor(bit / 8);
    const code = (packed[byte] | packed[byte + 1] << 8 | packed[byte + 2] << 16) >> bit % 8 &
      (1 << bits) - 1;
    if ((bit += bits) > 8 * packed.length || code === clear + 1 || code >= next) {
      throw reader.error(`the GIF's data is damaged or truncated after ${at} of ${count} pixels`);
    }
    if (code === clear) {
      [bits, next] = [literalBits + 1, clear + 2];
      continue;
    }
    const length = code < clear ? 1 : lengths[code];
    if (code < clear) pixels[at] = code;
    else for (let i = 0; i < length; i++) pixels[at + i] = pixels[starts[code] + i];
    // The new code ends with the first pixel of the next stretch, which is copied before it is read.
    if (next < MOST_CODES) {
      if (next >= 1 << bits) bits++;
      starts[next] = at;
      lengths[next++] = length + 1;
    }
    at += length;
  }
  return pixels;
}

/** Passes over the extensions before the first frame, and gives its transparent colour, or −1. */
function findFrame(reader: ByteReader): number {
  let transparent = -1;
  for (let kind; (kind = reader.readUint8()) !== FRAME;) {
    if (kind !== EXTENSION) throw reader.error("the GIF has no frame");
    const label = reader.readUint8(), data = readBlocks(reader);
    if (label === GRAPHIC_CONTROL) transparent = data[0] & 1 ? data[3] : -1;
  }
  return transparent;
}

/** Decodes the first frame of a GIF. Where that leaves the screen uncovered, it is transparent. */
export const decodeGif = bitmapDecoder("GIF", (reader, options) => {
  reader.skip(6);
  const screen = readNumbers(reader, 2, new Uint32Array(2));
  const shared = readPalette(reader, reader.readBytes(3)[0]), transparent = findFrame(reader);
  const [left, top, width, height] = readNumbers(reader, 2, new Uint32Array(4));
  const flags = reader.readUint8(), palette = readPalette(reader, flags) ?? shared;
  if (!palette) throw reader.error("the GIF has no palette");
  palette[transparent] &= 0xffffff;
  const size = {
    width: Math.max(screen[0], left + width),
    height: Math.max(screen[1], top + height),
    depth: 1,
  };
  checkSize(size, options);
  const needed = pixelCount(size) / MOST_CODES * MOST_BITS / 8;
  checkRoom(size, { needed, found: reader.remaining }, options);

  const pixels = readPixels(reader, width * height), colors = new Uint32Array(pixelCount(size));
  applyPalette(pixels, palette);
  let from = 0;
  for (const [first, step] of flags & INTERLACED ? PASSES : [[0, 1]]) {
    for (let y = first; y < height; y += step) {
      colors.set(pixels.subarray(from, from += width), (top + y) * size.width + left);
    }
  }
  return imageOfColors(colors, size);
});
