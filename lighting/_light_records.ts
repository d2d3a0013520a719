// Light that arrives from single directions, as the tracer's `Outcome` records.
import { cubeSolidAngles, cubeTexelAt } from "../images/cube_geometry.ts";
import type { CubeMap } from "../images/image.ts";
import { fillBasis } from "./basis.ts";
import { WORK_RECORDS } from "../tracer/records.ts";

const RECORD_FLOATS = WORK_RECORDS.Outcome.rows * 4;
const { light: LIGHT, direction: WAY } = WORK_RECORDS.Outcome.offsets;

function* shining(records: Float32Array): Generator<number> {
  for (let at = 0; at < records.length; at += RECORD_FLOATS) {
    const strength = records[at + LIGHT] + records[at + LIGHT + 1] + records[at + LIGHT + 2];
    if (strength > 0 && strength < Infinity) yield at;
  }
}

/** Spreads each record's irradiance, times `weight`, over the texel that it comes through. */
export function addToCube({ size, levels }: CubeMap, records: Float32Array, weight: number): void {
  const solidAngles = cubeSolidAngles(size), { data } = levels[0];
  // A texel may take all the records, more than a single-precision sum could bear.
  const sums = new Map<number, number[]>();
  for (const at of shining(records)) {
    const { face, x, y } = cubeTexelAt([
      records[at + WAY],
      records[at + WAY + 1],
      records[at + WAY + 2],
    ], size);
    const texel = (face * size + y) * size + x;
    let sum = sums.get(texel);
    if (!sum) sums.set(texel, sum = [0, 0, 0]);
    for (let channel = 0; channel < 3; channel++) sum[channel] += records[at + LIGHT + channel];
  }
  for (const [texel, sum] of sums) {
    const scale = weight / solidAngles[texel % (size * size)];
    sum.forEach((value, channel) => data[texel * 3 + channel] += value * scale);
  }
}

/** Adds each record's irradiance to three bands of RGB coefficients. */
export function addToSh(coefficients: Float32Array, records: Float32Array): void {
  const basis = new Float64Array(9);
  for (const at of shining(records)) {
    fillBasis(basis, 3, records[at + WAY], records[at + WAY + 1], records[at + WAY + 2]);
    for (let i = 0; i < 27; i++) {
      coefficients[i] += basis[Math.floor(i / 3)] * records[at + LIGHT + i % 3];
    }
  }
}
