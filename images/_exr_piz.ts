import { ByteReader } from "../streams/byte_reader.ts";
import { type ExrExpander, planesFrom, unpackWords } from "./_exr_space.ts";

/** PIZ has a bitmap of the words that occur, and then their numbers' wavelet in Huffman's code. */
export const expandPiz: ExrExpander = (chunk, space) => {
  const { kernel, areas: { raw, words } } = space, reader = new ByteReader(chunk.data);
  const first = reader.readUint16(), last = reader.readUint16(), count = chunk.rawBytes / 2;
  if (last >= 8192) throw new RangeError("a chunk's bitmap is damaged");
  const bitmap = reader.readBytes(Math.max(0, last - first + 1));
  const isWide =
    kernel.listWords(bitmap.byteOffset, first, bitmap.length, words.byteOffset) > 1 << 14;
  unpackWords(raw, { data: reader.readBytes(reader.readUint32()), count, space });
  const samples = planesFrom(raw.byteOffset, chunk);
  for (const [i, { columns, rows, sampleBytes }] of chunk.planes.entries()) {
    kernel.undoWavelet(samples[i].address, columns, rows, sampleBytes, +isWide);
  }
  kernel.renameWords(raw.byteOffset, count, words.byteOffset);
  return samples;
};
