// B44 packs 4×4 halves into 14 bytes, or into 3 if all are the same. Other types stay as they are.
import { HALF } from "./_exr_header.ts";
import { type ExrExpander, planesFrom } from "./_exr_space.ts";
import { fromHalf, toHalves } from "./packed_floats.ts";

/** A third byte from this up marks a flat block. */
const FLAT = 13 << 2;

let logarithms: Uint16Array | undefined;

/** A channel marked as perceptually linear was stored as exp(x / 8). */
function logarithmsOfHalves(): Uint16Array {
  return logarithms ??= toHalves(new Float32Array(65536).map((_, bits) => {
    const value = fromHalf(bits);
    return value > 0 && value < Infinity ? 8 * Math.log(value) : 0;
  }));
}

/** Unpacks a block, column by column, to numbers ordered as the halves are. Gives its length. */
function unpackBlock(data: Uint8Array, at: number, block: Uint16Array): number {
  block[0] = data[at] << 8 | data[at + 1];
  if (data[at + 2] >= FLAT) return block.fill(block[0]), 3;
  const shift = data[at + 2] >> 2;
  // Each has six bits of difference: in the first column from above, in the others from the left.
  for (let i = 1, bit = 22; i < 16; i++, bit += 6) {
    const pair = data[at + (bit >> 3)] << 8 | data[at + (bit >> 3) + 1];
    block[i] = block[i < 4 ? i - 1 : i - 4] + ((pair >> 10 - (bit & 7) & 63) - 32 << shift);
  }
  return 14;
}

export const expandB44: ExrExpander = (chunk, { areas: { raw } }) => {
  const { data } = chunk, samples = planesFrom(raw.byteOffset, chunk), block = new Uint16Array(16);
  let at = 0;
  for (const [index, { channel, columns, rows }] of chunk.planes.entries()) {
    const { address, stride } = samples[index];
    if (channel.type !== HALF) {
      raw.set(data.subarray(at, at += stride * rows), address - raw.byteOffset);
      continue;
    }
    const halves = new Uint16Array(raw.buffer, address, columns * rows);
    for (let top = 0; top < rows && at <= data.length; top += 4) {
      for (let left = 0; left < columns; left += 4) {
        at += unpackBlock(data, at, block);
        for (let i = 0; i < 16; i++) {
          const x = left + (i >> 2), y = top + (i & 3), value = block[i];
          if (x < columns && y < rows) {
            halves[y * columns + x] = value >> 15 ? value & 0x7fff : ~value;
          }
        }
      }
    }
    if (!channel.isPerceptual) continue;
    const table = logarithmsOfHalves();
    for (let i = 0; i < halves.length; i++) halves[i] = table[halves[i]];
  }
  if (at > data.length) throw new RangeError("a chunk is too short");
  return samples;
};
