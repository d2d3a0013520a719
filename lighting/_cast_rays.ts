import type { Stage } from "./_stage.ts";

/**
 * How far each ray goes: Infinity if it meets nothing. A ray is six floats, an origin in the stage's
 * coordinates and a unit direction.
 */
export async function castRays(stage: Stage, rays: Float32Array): Promise<Float32Array> {
  const count = rays.length / 6, records = new Float32Array(count * 8);
  for (let i = 0; i < count; i++) {
    for (let k = 0; k < 3; k++) {
      records[i * 8 + k] = rays[i * 6 + k];
      records[i * 8 + 4 + k] = rays[i * 6 + 3 + k];
    }
    records[i * 8 + 7] = 1e30;
  }
  const results = await stage.cpu.survey(records), distances = new Float32Array(count);
  for (let i = 0; i < count; i++) distances[i] = results[i * 2 + 1] ? results[i * 2] : Infinity;
  return distances;
}
