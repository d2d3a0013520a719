import { type Box, boxFromPoints, isEmptyBox, unionBoxes } from "../geometry/box.ts";
import type { Vec3 } from "../geometry/mesh.ts";
import { cellSize } from "../lighting/grid_cells.ts";
import { middleOf, surveyDirections } from "../lighting/survey.ts";
import type { Probe } from "../lighting/probe_set.ts";
import type { Scene } from "../scene/scene.ts";
import type { BakeFolder } from "./_view_folder.ts";
import type { ViewFrame } from "./viewer/_view_data.ts";

const SEEN = { collidable: false, visible: true };

/** A point, as the page has it. */
export function relativeTo(origin: Vec3, point: Vec3): Vec3 {
  return point.map((value, axis) => value - origin[axis]) as Vec3;
}

/** The probes and what is around them, without the ground that may stretch to the horizon. */
function surroundings(probes: Probe[], scene?: Scene): Box {
  const box = boxFromPoints(probes.flatMap(({ position }) => position));
  const bounds = scene?.bounds();
  if (!scene || !bounds || isEmptyBox(bounds)) return box;
  const origin = probes[0].position, all = unionBoxes(box, bounds);
  const distances = surveyDirections()
    .flatMap((direction) => scene.raycast({ origin, direction }, SEEN)?.distance ?? [])
    .sort((a, b) => a - b);
  const margin = distances[Math.floor(distances.length * 0.8)] * 1.5 || Infinity;
  return {
    min: box.min.map((low, axis) => Math.max(low - margin, all.min[axis])) as Vec3,
    max: box.max.map((high, axis) => Math.min(high + margin, all.max[axis])) as Vec3,
  };
}

/** Whether most of a sample of the probes have something overhead. */
function isRoofed(probes: Probe[], scene: Scene): boolean {
  const sample = Array.from({ length: 64 }, (_, i) => probes[(i * 0.618 % 1 * probes.length) | 0]);
  const covered = sample.filter(({ position: origin }) =>
    scene.raycast({ origin, direction: [0, 1, 0] }, { ...SEEN, any: true })
  );
  return covered.length > sample.length * 0.6;
}

/** Chooses what the page looks at, and how large its spheres are. */
export function frameView({ set: { probes, grid }, scene, record }: BakeFolder): ViewFrame {
  const box = grid ?? surroundings(probes, scene), sides = relativeTo(box.min, box.max);
  const radius = Math.hypot(...sides) / 2;
  const probeRadius = grid
    ? Math.min(
      Math.cbrt(cellSize(grid).reduce((a, b) => a * b)) / 10,
      Math.min(...cellSize(grid)) / 3,
    )
    : radius * 0.07 / probes.length ** 0.25 || 0.4;
  const ballRadius = Math.max(radius * 0.07, probeRadius);
  let origin = middleOf(box), ball = record?.position ?? (grid ? origin : probes[0].position);
  // Without a grid the cube map was taken at the first probe, which its ball must not hide.
  if (!grid) ball = [ball[0] + (probeRadius + ballRadius) * 1.15, ball[1], ball[2]];
  if (!radius) origin = middleOf({ min: origin, max: ball });
  const extent = sides
    .map((side) => Math.max(side / 2, radius / 100) || 0.8) as Vec3;
  const roofed = !!scene && isRoofed(probes, scene);
  return { origin, extent, probeRadius, ball: [...relativeTo(origin, ball), ballRadius], roofed };
}
