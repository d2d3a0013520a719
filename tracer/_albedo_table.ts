// What a GGX surface returns after one reflection, by the root of the view's cosine and by roughness.
// A line of the table is one roughness. A row is the shares of F0 and of F90 at one cosine, and then
// at the next, so that two rows hold all that is interpolated.
import { ALBEDO_STEPS } from "./constants.ts";

export const ALBEDO_ROWS = (ALBEDO_STEPS + 1) * ALBEDO_STEPS;

const HEIGHTS = 40, TURNS = 12;

/** Integrates over the facets that a view sees, as `sampleFacet` draws them. */
function shares(cosine: number, alpha: number, circle: number[][]): [number, number] {
  const stretched = (c: number): number => Math.sqrt(alpha * alpha + (1 - alpha * alpha) * c * c);
  const sine = Math.sqrt(1 - cosine * cosine), seen = stretched(cosine);
  let head = 0, grazing = 0;
  for (let i = 0; i < HEIGHTS; i++) {
    // Heights crowd towards the end that holds the long tail of a smooth surface.
    const t = (i + 0.5) / HEIGHTS, z = 1 - (1 - t * t) * (1 + cosine / seen);
    const radius = Math.sqrt(1 - z * z);
    for (const [c, s] of circle) {
      const x = (radius * c + sine * alpha / seen) * alpha, y = radius * s * alpha;
      const up = z + cosine / seen, shrink = 1 / Math.sqrt(x * x + y * y + up * up);
      const facing = (x * sine + up * cosine) * shrink, out = 2 * facing * up * shrink - cosine;
      if (!(out > 0)) continue;
      const unmasked = (cosine + seen) * out / (out * seen + cosine * stretched(out));
      const weight = unmasked * 2 * t / (HEIGHTS * TURNS), turned = 1 - facing;
      const schlick = turned * turned * turned * turned * turned;
      head += weight * (1 - schlick);
      grazing += weight * schlick;
    }
  }
  return [head, grazing];
}

let table: Float32Array | undefined;

/** The rows of `ALBEDO_TABLE`. */
export function albedoTable(): Float32Array {
  if (table) return table;
  const circle = Array.from({ length: TURNS }, (_, i) => (i + 0.5) / TURNS * Math.PI)
    .map((angle) => [Math.cos(angle), Math.sin(angle)]);
  table = new Float32Array(ALBEDO_ROWS * 4);
  for (let line = 0; line <= ALBEDO_STEPS; line++) {
    for (let step = 0; step <= ALBEDO_STEPS; step++) {
      const cosine = Math.max((step / ALBEDO_STEPS) ** 2, 1e-3);
      const pair = shares(cosine, (line / ALBEDO_STEPS) ** 2, circle);
      const at = (line * ALBEDO_STEPS + step) * 4;
      if (step < ALBEDO_STEPS) table.set(pair, at);
      if (step > 0) table.set(pair, at - 2);
    }
  }
  return table;
}
