// PIZ renumbers the 16-bit words that occur, applies a Haar wavelet to each channel, and codes the
// result with Huffman's method.
import { ByteReader } from "../streams/byte_reader.ts";
import { bytesOf } from "./bytes.ts";
import type { ExrChunk } from "./_exr_chunks.ts";
import { decodeHuffman } from "./_exr_huffman.ts";
import { forEachLine } from "./_exr_planes.ts";

/** Decompresses a PIZ chunk. */
export function expandPiz(chunk: ExrChunk): Uint8Array {
  const reader = new ByteReader(chunk.data);
  const { values, count } = readValues(reader);
  const words = decodeHuffman(reader.readBytes(reader.readUint32()), chunk.rawBytes / 2);
  let start = 0;
  const next = new Map(chunk.planes.map((plane) => {
    const first = start, step = plane.sampleBytes / 2;
    start += plane.columns * plane.rows * step;
    // The two words of a 32-bit sample are transformed apart.
    for (let word = 0; word < step; word++) {
      undoWavelet(
        words.subarray(first + word),
        plane,
        step,
        count <= 1 << 14 ? joinNarrow : joinWide,
      );
    }
    return [plane, first];
  }));
  const raw = new Uint16Array(words.length);
  forEachLine(chunk, (plane, offset) => {
    const from = next.get(plane)!, length = plane.columns * plane.sampleBytes / 2, to = offset / 2;
    for (let i = 0; i < length; i++) raw[to + i] = values[words[from + i]];
    next.set(plane, from + length);
  });
  return bytesOf(raw);
}

/** Lists the words that occur, from a bitmap of them. Zero is always one. */
function readValues(reader: ByteReader): { values: Uint16Array; count: number } {
  const first = reader.readUint16(), last = reader.readUint16();
  if (last >= 8192) throw new RangeError("a chunk's bitmap is damaged");
  const bitmap = reader.readBytes(Math.max(0, last - first + 1)), values = new Uint16Array(65536);
  let count = 1;
  for (let bit = first === 0 ? 1 : 0; bit < 8 * bitmap.length; bit++) {
    if (bitmap[bit >> 3] & 1 << (bit & 7)) values[count++] = 8 * first + bit;
  }
  return { values, count };
}

/** Turns a mean and a difference, at two places, back into the two values. */
type Join = (words: Uint16Array, first: number, second: number) => void;

/** For values of up to 14 bits, whose differences fit a signed word. */
function joinNarrow(words: Uint16Array, first: number, second: number): void {
  const difference = words[second] << 16 >> 16;
  const value = words[first] + (difference & 1) + (difference >> 1);
  words[first] = value;
  words[second] = value - difference;
}

/** For wider values, modulo 2¹⁶. */
function joinWide(words: Uint16Array, first: number, second: number): void {
  const difference = words[second], value = words[first] - (difference >> 1);
  words[first] = difference + value - 0x8000;
  words[second] = value;
}

/** Undoes the wavelet in place, from the coarsest scale to the finest. */
function undoWavelet(
  words: Uint16Array,
  { columns, rows }: { columns: number; rows: number },
  step: number,
  join: Join,
): void {
  const stride = columns * step;
  for (let span = 2 ** (31 - Math.clz32(Math.min(columns, rows))) | 0; span >= 2; span >>= 1) {
    const half = span >> 1, right = half * step, down = half * stride;
    const fullColumns = columns - columns % span, fullRows = rows - rows % span;
    for (let y = 0; y < fullRows; y += span) {
      const rowEnd = y * stride + fullColumns * step;
      for (let at = y * stride; at < rowEnd; at += span * step) {
        join(words, at, at + down);
        join(words, at + right, at + right + down);
        join(words, at, at + right);
        join(words, at + down, at + right + down);
      }
      // A column or a row left over has partners in one direction only.
      if (columns & half) join(words, rowEnd, rowEnd + down);
    }
    for (let x = 0; rows & half && x < fullColumns; x += span) {
      join(words, fullRows * stride + x * step, fullRows * stride + x * step + right);
    }
  }
}
