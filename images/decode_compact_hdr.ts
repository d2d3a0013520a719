// The compact HDR format. This file imports nothing, so that a web page can have it alone.
//
// A file is "CHDR"; bytes for the version, the faces, the levels and the scale's signed exponent;
// 32-bit words for the width, the height and the file's length; two 16-bit words for each level,
// its `step` and `bright`; and one range-coded stream of all the levels.

/** The texels of a compact HDR file, ready for an `RGBA16F` texture. */
export interface CompactHdr {
  /** The width of level 0. Each further level has half, rounded down, and at least 1. */
  width: number;
  /** The height of level 0, or of one of its faces. */
  height: number;
  /** 1, or 6 for a cube map. */
  faces: number;
  /** The bits of RGBA half floats, with an alpha of 1: rows from the top, face after face. */
  levels: Uint16Array<ArrayBuffer>[];
  /** What the halves are to be multiplied by. It is 1 unless the light is outside their range. */
  scale: number;
}

/** How a level is coded. Its values are logarithms, 1024 to a doubling, with 1 at 25 × 1024. */
export interface CompactLevel {
  width: number;
  /** The rows of all faces. */
  rows: number;
  /** The unit of a correction. */
  step: number;
  /** A value above this is corrected again, in units of 4, so that a sun keeps its energy. */
  bright: number;
}

/** Gives the units of `step` by which to correct a guess of the value at an index. */
export type Corrector = (context: number, index: number, guess: number, step: number) => number;

/** The logarithm of the largest half, and the number of adaptive odds. */
export const TOP = 41983, CONTEXTS = 1 << 14;

const median = (a: number, b: number, c: number) =>
  Math.max(Math.min(a, b), Math.min(Math.max(a, b), c));
const magnitude = (count: number) => Math.min(7, 32 - Math.clz32(count));

/**
 * Builds a level's RGBA logarithms from coarse to fine, each guessed from two around it and
 * corrected. Where no correction is due the light is interpolated, so it has no bands.
 */
export function buildLevel(level: CompactLevel, correct: Corrector): Uint16Array<ArrayBuffer> {
  const { width, rows, bright } = level, logs = new Uint16Array(4 * width * rows);
  // The texel lies between `a` and `b`, and `side` before the three are three that are known.
  const build = (at: number, a: number, b: number, side: number, step: number) => {
    const busy = magnitude(logs[a + 3] + logs[b + 3] + 2 * logs[at - side + 3]);
    for (let c = 0, carried = 0, units = 0, slope = 0; c < 3; c++) {
      const one = logs[a + c], other = logs[b + c], mean = one + other >> 1;
      const beside = logs[at - side + c];
      const byOne = side ? beside + one - logs[a - side + c] : mean;
      const byOther = side ? beside + other - logs[b - side + c] : mean;
      const edge = median(mean, byOne, byOther);
      const guess = Math.abs(edge - mean) > 4 * step ? edge : 6 * mean + byOne + byOther + 4 >> 3;
      const steep = magnitude(Math.abs(one - other - slope) / step + 2 * Math.abs(units));
      // The colours of a texel tend to miss their guesses by the same.
      let value = guess + carried;
      value += step * (units = correct(64 * c + 8 * steep + busy, at + c, value, step));
      if (value > bright) value += 4 * correct(192, at + c, value, 4);
      carried = (logs[at + c] = median(0, TOP, value)) - guess;
      slope = one - other;
      // For now, alpha says how much correcting the texel took.
      logs[at + 3] += Math.min(64, Math.abs(units));
    }
  };
  build(0, 0, 0, 0, 1);
  for (let gap = 1 << 31 - Math.clz32(width | rows); gap; gap >>= 1) {
    const across = 4 * gap, down = across * width;
    // An error at a wide gap spreads to many texels.
    const step = Math.ceil(level.step * (gap > 4 ? 1 : gap > 2 ? 3 : gap > 1 ? 5 : 7) / 8);
    for (let y = 0; y < rows; y += 2 * gap) {
      for (let x = gap; x < width; x += 2 * gap) {
        const at = 4 * (y * width + x);
        build(at, at - across, x + gap < width ? at + across : at - across, y && 2 * down, step);
      }
    }
    for (let y = gap; y < rows; y += 2 * gap) {
      for (let x = 0; x < width; x += gap) {
        const at = 4 * (y * width + x), below = y + gap < rows ? at + down : at - down;
        build(at, at - down, below, x && across, gap > 1 ? step : level.step);
      }
    }
  }
  return logs;
}

/** For each logarithm, the bits of its half. */
export function halvesOfLogs(): Uint16Array {
  return new Uint16Array(TOP + 1).map((_, log) => {
    const exponent = (log >> 10) - 11, mantissa = Math.round(2 ** (10 + log % 1024 / 1024));
    return exponent < 0 ? (mantissa >> ~exponent) + 1 >> 1 : 1024 * exponent + mantissa;
  }).fill(0, 0, 1);
}

/**
 * Decodes a compact HDR file to half floats, the same in every browser and runtime.
 *
 * @example
 * ```ts
 * import { createImage, decodeCompactHdr, encodeCompactHdr } from "@cubelight/std/images";
 * import { assertEquals } from "@std/assert";
 *
 * const file = encodeCompactHdr(createImage({ width: 1, height: 1, data: [1, 2, 0] }));
 * assertEquals([...decodeCompactHdr(file).levels[0]], [0x3c00, 0x4000, 0, 0x3c00]);
 * ```
 */
export function decodeCompactHdr(bytes: Uint8Array): CompactHdr {
  const { length } = bytes, view = new DataView(bytes.buffer, bytes.byteOffset, length);
  const check = (isSound: boolean, fault: string) => {
    if (!isSound) throw new Error("The compact HDR file is " + fault);
  };
  check(length > 20 && view.getUint32(0) === 0x43484452, "missing: these bytes are something else");
  check(bytes[4] === 1, "of a later version");
  const [width, height, end] = [8, 12, 16].map((at) => view.getUint32(at, true)), faces = bytes[5];
  check(end <= length, "truncated");
  let at = 20 + 4 * bytes[6], range = 1, code = 0;
  check(at < end && width * height * faces <= 2048 * end, "damaged");

  const odds = new Uint16Array(CONTEXTS).fill(1 << 15), halves = halvesOfLogs();
  const readBit = (context: number) => {
    for (; range < 1 << 23; range <<= 8) {
      check(at < end, "damaged");
      code = code << 8 | bytes[at++];
    }
    const chance = odds[context], bound = (range >> 12) * (chance >> 4), bit = +(code >= bound);
    code -= bit * bound;
    range = bit ? range - bound : bound;
    odds[context] += bit ? -(chance >> 6) : 65535 - chance >> 6;
    return bit;
  };
  // A number is its count of bits in unary, the bits after the first, and its sign.
  const readNumber = (context: number) => {
    let bits = 0, value = 1;
    while (bits < 18 && readBit(64 * context + bits)) bits++;
    for (let i = 1; i < bits; i++) {
      value += value + readBit(64 * context + (i > 1 ? 19 : 20 + bits));
    }
    return bits && (readBit(64 * context + 20) ? -value : value);
  };
  const levels = Array.from({ length: bytes[6] }, (_, i) => {
    const [step, bright] = [20, 22].map((at) => view.getUint16(at + 4 * i, true));
    const rows = faces * (height >> i || 1);
    const texels = buildLevel({ width: width >> i || 1, rows, step, bright }, readNumber);
    for (let j = 0; j < texels.length; j++) texels[j] = ~j & 3 ? halves[texels[j]] : 0x3c00;
    return texels;
  });
  check(at === end && code === 0, "damaged");
  return { width, height, faces, levels, scale: 2 ** view.getInt8(7) };
}

/**
 * The value of the bits of a half float from {@linkcode decodeCompactHdr}.
 *
 * @example
 * ```ts
 * import { halfToFloat } from "@cubelight/std/images";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals([...Float32Array.from([0x3c00, 0x3800], halfToFloat)], [1, 0.5]);
 * ```
 */
export function halfToFloat(bits: number): number {
  return bits < 1024 ? bits / 2 ** 24 : (1024 + bits % 1024) * (1 << (bits >> 10)) / 2 ** 25;
}
