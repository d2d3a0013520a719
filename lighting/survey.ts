// @internal Shared between modules; no part of the public API.
// What a point sees of the geometry around it.
import type { Box } from "../geometry/box.ts";
import type { Vec3 } from "../geometry/mesh.ts";
import { MET_BACK, MET_DOUBLE_SIDED_BACK, MET_NOTHING } from "../tracer/constants.ts";
import { WORK_RECORDS } from "../tracer/records.ts";
import type { Stage } from "./stage.ts";
import { distance } from "./triples.ts";

/** The rays cast from each point. */
export const SURVEY_RAYS = 64;

const SIGHT = WORK_RECORDS.Sight.rows * 4,
  { distance: DISTANCE, met: MET } = WORK_RECORDS.Sight.offsets;

/** The view from one point. Shares are of all its rays. */
export interface View {
  /** Along each of `surveyDirections`; the survey's reach where nothing is in the way. */
  distances: number[];
  nearest: number;
  /** The shortest line through the point from surface to surface. */
  width: number;
  /** The volume in sight, but for a constant factor. */
  volume: number;
  hits: number;
  /** The share that meets a back which is not meant to be seen. */
  backs: number;
  /** The share that meets any back, those of double-sided surfaces too. */
  anyBacks: number;
}

/** Evenly spread directions; each at an odd index is opposite to the one before it. */
export function surveyDirections(): Vec3[] {
  return Array.from({ length: SURVEY_RAYS / 2 }, (_, i): Vec3[] => {
    const y = 1 - (2 * i + 1) / SURVEY_RAYS, radius = Math.sqrt(1 - y * y);
    const angle = (i + 0.3) * Math.PI * (3 - Math.sqrt(5));
    const [x, z] = [Math.cos(angle) * radius, Math.sin(angle) * radius];
    return [[x, y, z], [-x, -y, -z]];
  }).flat();
}

function viewOf(results: Float32Array): View {
  const view: View = {
    distances: [],
    nearest: Infinity,
    width: Infinity,
    volume: 0,
    hits: 0,
    backs: 0,
    anyBacks: 0,
  };
  const words = new Uint32Array(results.buffer, results.byteOffset, results.length);
  for (let ray = 0; ray < SURVEY_RAYS; ray++) {
    const distance = results[ray * SIGHT + DISTANCE], met = words[ray * SIGHT + MET];
    view.distances.push(distance);
    view.nearest = Math.min(view.nearest, distance);
    view.width = Math.min(view.width, distance + results[(ray ^ 1) * SIGHT + DISTANCE]);
    view.volume += distance ** 3;
    if (met !== MET_NOTHING) view.hits += 1 / SURVEY_RAYS;
    if (met === MET_BACK) view.backs += 1 / SURVEY_RAYS;
    if (met === MET_BACK || met === MET_DOUBLE_SIDED_BACK) view.anyBacks += 1 / SURVEY_RAYS;
  }
  return view;
}

/** Looks around from each point, as far as `reach`. */
export async function survey(stage: Stage, points: Vec3[], reach: number): Promise<View[]> {
  const star = surveyDirections(), rays = new Float32Array(points.length * SURVEY_RAYS * 6);
  points.map(stage.local).forEach((point, i) =>
    star.forEach((way, ray) => {
      for (let k = 0, at = (i * SURVEY_RAYS + ray) * 6; k < 3; k++) {
        rays[at + k] = point[k];
        rays[at + 3 + k] = way[k];
      }
    })
  );
  const results = await stage.cpu.look(rays, reach);
  return points.map((_, i) => viewOf(results.subarray(i * SURVEY_RAYS * SIGHT)));
}

/** For each pair of points, whether at most one surface lies between them. */
export async function adjoin(stage: Stage, pairs: [Vec3, Vec3][]): Promise<boolean[]> {
  const lengths = pairs.map(([a, b]) => distance(a, b));
  const rays = pairs.flatMap((pair, i) =>
    [pair, [pair[1], pair[0]]].flatMap(([from, to]) => {
      const direction = to.map((value, axis) => (value - from[axis]) / lengths[i] || 0);
      return [...stage.local(from), ...direction];
    })
  );
  const results = await stage.cpu.look(Float32Array.from(rays), lengths.flatMap((x) => [x, x]));
  const reached = (ray: number): number => results[ray * SIGHT + DISTANCE];
  return lengths.map((length, i) => reached(i * 2) + reached(i * 2 + 1) >= length * 0.999);
}

/** The middle of a box. */
export function middleOf({ min, max }: Box): Vec3 {
  return min.map((low, axis) => (low + max[axis]) / 2) as Vec3;
}

/** Points spread evenly through a box, by an additive recurrence. The first is its middle. */
export function scatter({ min, max }: Box, count: number): Vec3[] {
  const ratio = 1.2207440846057596; // The root of x⁴ = x + 1.
  return Array.from(
    { length: count },
    (_, i) =>
      min.map((low, axis) => low + (0.5 + i / ratio ** (axis + 1)) % 1 * (max[axis] - low)) as Vec3,
  );
}
