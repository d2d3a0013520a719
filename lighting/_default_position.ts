// Where a probe goes when nobody says.
import { type Box, isEmptyBox } from "../geometry/box.ts";
import type { Vec3 } from "../geometry/mesh.ts";
import type { Scene } from "../scene/scene.ts";
import { pointItems } from "../tracer/items.ts";
import { PROBE_RESULTS } from "../tracer/tracer.ts";
import type { Stage } from "./stage.ts";
import { middleOf, scatter, survey } from "./survey.ts";
import { distance } from "./triples.ts";
import type { TraceOptions } from "./bake_options.ts";

/** The boxes searched in turn, as multiples of the scene's. */
const SHELLS = [0.5, 1, 1.6];
const POINTS_PER_SHELL = 32;
/** A lit point is better than a dark one, but a dark room is better than the world outside it. */
const SEARCH_ORDER = [[0, true], [1, true], [0, false], [1, false], [2, true], [2, false]] as const;

/** A point to pack the scene around, and the way to the probe's position once it is packed. */
export interface Siting {
  origin: Vec3;
  find(stage: Stage): Promise<Vec3>;
}

/** The box scaled about its middle, with room on both sides of a flat scene. */
function shellOf(bounds: Box, factor: number): Box {
  const middle = middleOf(bounds), least = distance(bounds.min, bounds.max) / 10;
  const half = middle.map((value, axis) => Math.max(bounds.max[axis] - value, least) * factor);
  const corner = (sign: number): Vec3 => middle.map((value, i) => value + sign * half[i]) as Vec3;
  return { min: corner(-1), max: corner(1) };
}

async function freeSpace(stage: Stage, bounds: Box): Promise<Vec3> {
  const middle = middleOf(bounds), diagonal = distance(bounds.min, bounds.max);
  // Of two points equally near, the upper is the more likely to be above the ground.
  const remoteness = (point: Vec3): number =>
    distance(point, middle) * (point[1] < middle[1] ? 3 : 1);
  const points = SHELLS.flatMap((factor) =>
    scatter(shellOf(bounds, factor), POINTS_PER_SHELL).sort((a, b) => remoteness(a) - remoteness(b))
  );
  const views = await survey(stage, points, diagonal);
  const runs = points.map((point) => ({ point: stage.local(point), seed: 0, first: 0, count: 32 }));
  const light = await stage.cpu.trace({ kind: "probes", items: pointItems(runs), samples: 32 });
  const brightness = points.map((_, i) =>
    light[i * PROBE_RESULTS] + light[i * PROBE_RESULTS + 1] + light[i * PROBE_RESULTS + 2]
  );
  // Backs all around mean a solid if it is dark there, and else a room that is wound outwards.
  const dim = Math.max(...brightness) / 10;
  const clearance = views.map((view, i) =>
    view.anyBacks > 0.5 && brightness[i] <= dim ? 0 : view.nearest
  );
  for (const [shell, needsLight] of SEARCH_ORDER) {
    const first = shell * POINTS_PER_SHELL;
    const room = clearance.slice(first, first + POINTS_PER_SHELL)
      .map((value, i) => needsLight && !brightness[first + i] ? 0 : value);
    const most = Math.max(...room);
    if (most < diagonal / 1000) continue;
    return points[first + room.findIndex((value) => value >= Math.min(most / 2, diagonal / 20))];
  }
  return middle;
}

/** Sites a probe at the position given, else the first viewpoint, else free space near the middle. */
export function siteProbe(scene: Scene, at: Vec3 | undefined, { onNote }: TraceOptions): Siting {
  const chosen = (point: Vec3, why: string): Vec3 => {
    onNote?.(`The probe is at ${point.map((value) => +value.toPrecision(7)).join(",")}, ${why}`);
    return point;
  };
  const fixed = (origin: Vec3): Siting => ({ origin, find: () => Promise.resolve(origin) });
  if (at) return fixed([at[0], at[1], at[2]]);
  const matrix = scene.viewpoints()[0]?.worldMatrix;
  if (matrix) return fixed(chosen([matrix[12], matrix[13], matrix[14]], "the first viewpoint"));
  const bounds = scene.bounds();
  if (isEmptyBox(bounds)) return fixed(chosen([0, 0, 0], "as the scene is empty"));
  return {
    origin: middleOf(bounds),
    find: async (stage) => chosen(await freeSpace(stage, bounds), "in free space near the middle"),
  };
}
