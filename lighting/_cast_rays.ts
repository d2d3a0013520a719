import { WORK_RECORDS } from "../tracer/records.ts";
import type { Stage } from "./stage.ts";

/**
 * How far each ray goes: Infinity if it meets nothing. A ray is six floats, an origin in the stage's
 * coordinates and a unit direction.
 */
export async function castRays(stage: Stage, rays: Float32Array): Promise<Float32Array> {
  const sights = await stage.cpu.look(rays), words = new Uint32Array(sights.buffer);
  const { rows, offsets: { distance, met } } = WORK_RECORDS.Sight;
  const distances = new Float32Array(rays.length / 6);
  for (let i = 0, at = 0; i < distances.length; i++, at += rows * 4) {
    distances[i] = words[at + met] ? sights[at + distance] : Infinity;
  }
  return distances;
}
