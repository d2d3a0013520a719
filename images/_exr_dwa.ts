// A DWA chunk has eleven counts, its rules, and four parts: the deflated planes, the later and the
// first coefficients of the cosine transforms, and the planes that are kept as runs.
import { ByteReader } from "../streams/byte_reader.ts";
import { dctFactor, zigzag } from "./_dct_order.ts";
import { legacyRules, planDwa, readRules } from "./_exr_dwa_rules.ts";
import { expandRuns } from "./_exr_expand.ts";
import { HALF } from "./_exr_header.ts";
import { rawBytesOf } from "./_exr_planes.ts";
import { type ExrExpander, type ExrSamples, inflateInto, unpackWords } from "./_exr_space.ts";
import { fromHalf, toHalves } from "./packed_floats.ts";
import { viewAs } from "./_workspace.ts";

const HUFFMAN = 0;

let tables: { lights: Uint16Array; order: number[] } | undefined;

/** Light is stored by a gamma of 2.2 up to 1, and by its logarithm above. */
function lightOf(bits: number): number {
  const value = fromHalf(bits), size = Math.abs(value);
  if (!Number.isFinite(value)) return 0;
  return Math.sign(value) * (size <= 1 ? size ** 2.2 : Math.min(65504, Math.exp(2.2 * (size - 1))));
}

export const expandDwa: ExrExpander = (chunk, space) => {
  const { kernel, areas: { steps, raw, scratch, words, order } } = space, { planes } = chunk;
  const reader = new ByteReader(chunk.data);
  const counts = Array.from({ length: 11 }, () => reader.readUint64());
  const version = counts[0], [runBytes, , otherCount, firstCount, coding] = counts.slice(6);
  if (version > 2) throw new RangeError(`a chunk is of version ${version}`);
  const rules = version < 2 ? legacyRules() : readRules(reader.readBytes(reader.readUint16() - 2));
  const [deflated, others, firsts, runs] = counts.slice(2, 6).map((n) => reader.readBytes(n));
  const plan = planDwa(planes, rules), samples: ExrSamples[] = [];
  let next = raw.byteOffset;
  const place = (index: number, stride: number, rows: number, type: number) => {
    samples[index] = { address: next, stride, type };
    next += stride * rows;
  };
  const placeWhole = (index: number) => {
    const { columns, rows, sampleBytes, channel } = planes[index];
    place(index, columns * sampleBytes, rows, channel.type);
  };
  const bytesOfPlanes = (indices: number[]) => rawBytesOf(indices.map((i) => planes[i]));

  inflateInto(raw, { data: deflated, length: bytesOfPlanes(plan.deflated), space });
  plan.deflated.forEach(placeWhole);

  // A plane of runs has the lowest bytes of all its samples, and then the next.
  const split = steps.subarray(0, bytesOfPlanes(plan.runs));
  expandRuns(inflateInto(scratch, { data: runs, length: runBytes, space }), split);
  let from = 0;
  for (const index of plan.runs) {
    const { sampleBytes } = planes[index], start = next - raw.byteOffset;
    placeWhole(index);
    for (let byte = 0, end = next - raw.byteOffset; byte < sampleBytes; byte++) {
      for (let i = start + byte; i < end; i += sampleBytes) raw[i] = split[from++];
    }
  }
  if (plan.cosines.length === 0) return samples;

  if (coding !== HUFFMAN) inflateInto(steps, { data: others, length: 2 * otherCount, space });
  else if (otherCount > 0) unpackWords(steps, { data: others, count: otherCount, space });
  const half = scratch.subarray(0, (scratch.length >> 1) - 64);
  let first = scratch.byteOffset + (scratch.length >> 1), other = steps.byteOffset;
  inflateInto(half, { data: firsts, length: 2 * firstCount, space });
  kernel.undoPrediction(scratch.byteOffset, 2 * firstCount, first);
  const firstsEnd = first + 2 * firstCount, end = other + 2 * otherCount;
  tables ??= {
    lights: toHalves(new Float32Array(65536).map((_, bits) => lightOf(bits))),
    order: [...zigzag()].flatMap((index) => [index, dctFactor(index)]),
  };
  viewAs(Uint16Array, words).set(tables.lights);
  viewAs(Float32Array, order).set(tables.order);
  for (const group of plan.cosines) {
    const { columns, rows, channel } = planes[group[0]], start = next;
    const across = Math.ceil(columns / 8), down = Math.ceil(rows / 8);
    const blocks = group.length * across * down;
    if (first + 2 * blocks > firstsEnd) throw new RangeError("a chunk has wrong counts");
    other =
      kernel.undoCosines(first, other, end, order.byteOffset, group.length, across, down, start) >>>
      0;
    if (other > end) throw new RangeError("a chunk has too few coefficients");
    first += 2 * blocks;
    for (const index of group) place(index, 16 * across, 8 * down, HALF);
    if (group.length === 3 || !channel.isPerceptual) {
      kernel.renameWords(start, 64 * blocks, words.byteOffset);
    }
  }
  return samples;
};
