// A probe's samples are summed in eight equal blocks, whose scatter measures its noise.

export const BLOCKS = 8;
/** The numbers in one probe's sums. */
export const PROBE_SUMS = BLOCKS * 27;

/** The squares of the constants that the kernels leave out of the harmonics, times 4π. */
const SQUARED_CONSTANTS = [1, 3, 3, 3, 15, 15, 5 / 4, 15, 15 / 4];

/** Adds what a run gave to a block. */
export function addRun(block: Float64Array, result: Float32Array): void {
  for (let i = 0; i < 27; i++) block[i] += result[i + Math.floor(i / 3)];
}

/** Joins a probe's blocks in pairs, which leaves the later half for as many samples again. */
export function foldBlocks(sums: Float64Array): void {
  for (let at = 0; at < PROBE_SUMS / 2; at++) {
    const from = at + Math.floor(at / 27) * 27;
    sums[at] = sums[from] + sums[from + 27];
  }
  sums.fill(0, PROBE_SUMS / 2, PROBE_SUMS);
}

/** Writes a probe's coefficients, and gives their standard error as a share of the first. */
export function finishProbe(sums: Float64Array, samples: number, out: Float32Array): number {
  let variance = 0;
  for (let k = 0; k < 9; k++) {
    const scale = Math.sqrt(4 * Math.PI * SQUARED_CONSTANTS[k]) / samples;
    const total = [0, 0, 0];
    let squares = 0;
    for (let at = k * 3; at < PROBE_SUMS; at += 27) {
      for (let channel = 0; channel < 3; channel++) total[channel] += sums[at + channel] * scale;
      squares += ((sums[at] + sums[at + 1] + sums[at + 2]) * scale) ** 2;
    }
    out.set(total, k * 3);
    variance += (squares * BLOCKS - (total[0] + total[1] + total[2]) ** 2) / (BLOCKS - 1) / 9;
  }
  return Math.sqrt(Math.max(variance, 0)) / (out[0] + out[1] + out[2]) || 0;
}
