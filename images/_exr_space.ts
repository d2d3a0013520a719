import { kernel } from "../kernels/exr.generated.ts";
import type { ExrChunk } from "./_exr_chunks.ts";
import { checkInflated } from "./_inflater.ts";
import { borrowWorkspace, type Workspace } from "./_workspace.ts";

type Exports = Record<
  | "decodeHuffman"
  | "inflate"
  | "joinLines"
  | "listWords"
  | "renameWords"
  | "undoCosines"
  | "undoPrediction"
  | "undoWavelet"
  | "widenLine",
  (...args: number[]) => number
>;

/** A chunk goes from `packed`, by way of `steps`, to `raw`; a row from `lines` to `pixels`. */
export type ExrSpace = Workspace<
  Exports,
  "packed" | "steps" | "raw" | "scratch" | "words" | "order" | "lines" | "pixels"
>;

/** Where the lines of a decompressed plane are in the kernel's memory, and their type. */
export interface ExrSamples {
  address: number;
  stride: number;
  type: number;
}

/** Decompresses a chunk that is in `packed`: to planes, or else to `raw` as if it never was. */
export type ExrExpander = (chunk: ExrChunk, space: ExrSpace) => ExrSamples[] | void;

const HUFFMAN_TABLES = 600_000;

/** Borrows the memory that the largest of some chunks needs. */
export function borrowExrSpace(chunks: ExrChunk[], method: string): ExrSpace {
  const [{ columns, rows, planes }] = chunks, isDwa = method.startsWith("DWA");
  const packed = chunks.reduce((most, { data }) => Math.max(most, data.length), 0);
  const pad = (count: number) => isDwa ? 8 * Math.ceil(count / 8) : count;
  const raw = planes.reduce((sum, plane) => sum + plane.sampleBytes, 0) * pad(columns) * pad(rows);
  return borrowWorkspace(kernel, {
    packed,
    steps: raw,
    raw,
    scratch: Math.max(HUFFMAN_TABLES + packed, isDwa ? 2 * raw : 0),
    words: 2 * 65536,
    order: 8 * 64,
    lines: 16 * (columns + 8),
    pixels: 16 * columns,
  });
}

/** Inflates to the start of an area, and gives that part of it. */
export function inflateInto(
  area: Uint8Array,
  { data, length, space }: { data: Uint8Array; length: number; space: ExrSpace },
): Uint8Array {
  if (length > area.length) throw new RangeError("a chunk has wrong counts");
  if (length > 0) {
    checkInflated(space.kernel.inflate(data.byteOffset, data.length, area.byteOffset, length));
  }
  return area.subarray(0, length);
}

/** Decodes Huffman's code to `count` words at the start of an area. */
export function unpackWords(
  area: Uint8Array,
  { data, count, space }: { data: Uint8Array; count: number; space: ExrSpace },
): void {
  const { kernel, areas: { scratch } } = space;
  const isSound = 2 * count <= area.length &&
    kernel.decodeHuffman(data.byteOffset, data.length, area.byteOffset, count, scratch.byteOffset);
  if (!isSound) throw new RangeError("a chunk's data is damaged");
}

/** The samples of planes that lie one after another from an address. */
export function planesFrom(address: number, { planes }: ExrChunk): ExrSamples[] {
  return planes.map(({ channel: { type }, columns, rows, sampleBytes }) => {
    const samples = { address, stride: columns * sampleBytes, type };
    address += samples.stride * rows;
    return samples;
  });
}
