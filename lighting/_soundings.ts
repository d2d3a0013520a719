// The few rays that tell how a surface lies at a hit, and whether it is a wall. Lengths and planes
// are as in _fence.ts. A ray is six numbers: an origin, and a direction of any length.
import type { Vec3 } from "../geometry/mesh.ts";
import type { Hit } from "./_fence.ts";

/** The slope of a surface is measured between points about this far apart. */
const STRIDE = 0.02;
/** A wall is looked for this far around the hit, and this far on both sides of its plane. */
const RADIUS = 1, DEPTH = 0.1;
/** A little less than the quarter that a wall fills around one of its corners. */
const LEAST_SHARE = 0.18;
/** A flat wall keeps this close to its plane. */
const FLAT = 0.005;
/** A wall that is curved, or rough, must fill more, lest clutter pass for one. */
const CURVED_SHARE = 0.3, ROUGH_SHARE = 0.8;

/** The rays of {@linkcode slopeRays} and of {@linkcode wallRays}. */
export const SLOPE_RAYS = 4, WALL_RAYS = 32;

/** `a + b · factor`. */
function along(a: Vec3, b: Vec3, factor: number): Vec3 {
  return [a[0] + b[0] * factor, a[1] + b[1] * factor, a[2] + b[2] * factor];
}

/** `a · factor`. */
export function scaled(a: Vec3, factor: number): Vec3 {
  return [a[0] * factor, a[1] * factor, a[2] * factor];
}

/** Two unit vectors across a unit vector. */
function across([x, y, z]: Vec3): [Vec3, Vec3] {
  const flat = Math.hypot(x, z);
  return flat < 1e-6
    ? [[1, 0, 0], [0, 0, 1]]
    : [[z / flat, 0, -x / flat], [-x * y / flat, flat, -z * y / flat]];
}

function spreadOf({ distance }: Hit): number {
  return Math.min(STRIDE / distance, 0.5);
}

/** Rays from the probe to four points around a hit. */
export function slopeRays(hit: Hit): number[] {
  const rays: number[] = [], spread = spreadOf(hit);
  for (const side of across(hit.way)) {
    rays.push(0, 0, 0, ...along(hit.way, side, spread), 0, 0, 0, ...along(hit.way, side, -spread));
  }
  return rays;
}

/**
 * What the plane at a hit may be, given how far those rays went. Any of them may have passed an
 * edge, so each pair gives one. A rough wall is better served by a plane along the grid.
 */
export function slopePlanes(hit: Hit, reached: Float32Array): Vec3[] {
  const { way, distance } = hit, facing = scaled(way, 1 / distance), [u, v] = across(way);
  const slope = (i: number): number =>
    (1 / reached[i] - 1 / distance) / spreadOf(hit) * (i % 2 ? -1 : 1);
  const planes = [[0, 2], [1, 3], [0, 3], [1, 2]]
    .filter(([i, j]) => Number.isFinite(reached[i] + reached[j] + slope(i) + slope(j)))
    .map(([i, j]) => along(along(facing, u, slope(i)), v, slope(j)));
  const sizes = way.map(Math.abs), axis = sizes.indexOf(Math.max(...sizes));
  return [...planes, way.map((part, i) => i === axis ? 1 / (part * distance) : 0) as Vec3, facing];
}

function radiusOf(ray: number): number {
  return RADIUS * Math.sqrt((ray + 0.5) / WALL_RAYS);
}

/** Short rays through a plane, all around a hit on it. They find a wall behind furniture too. */
export function wallRays({ way, distance }: Hit, plane: Vec3): number[] {
  const normal = scaled(plane, 1 / Math.hypot(...plane)), [u, v] = across(normal);
  const middle = along(scaled(way, distance), normal, -DEPTH), rays: number[] = [];
  for (let i = 0; i < WALL_RAYS; i++) {
    const radius = radiusOf(i), angle = i * 2.399963;
    const a = radius * Math.cos(angle), b = radius * Math.sin(angle);
    for (let axis = 0; axis < 3; axis++) rays.push(middle[axis] + a * u[axis] + b * v[axis]);
    rays.push(normal[0], normal[1], normal[2]);
  }
  return rays;
}

/** Whether a surface bends away from its plane to one side, and no faster than a ball of one cell. */
function isCurved(offsets: Float32Array): boolean {
  let behind = 0, before = 0;
  for (const [ray, offset] of offsets.entries()) {
    if (offset >= DEPTH) continue;
    if (Math.abs(offset) > radiusOf(ray) ** 2 / 2 + FLAT) return false;
    if (offset > FLAT) behind++;
    if (offset < -FLAT) before++;
  }
  return Math.min(behind, before) <= 1;
}

/** How far behind the plane the wall is, if there is one. */
function wallOffset(offsets: Float32Array): number | undefined {
  const found = offsets.filter((offset) => offset < DEPTH).sort();
  if (found.length >= WALL_RAYS * CURVED_SHARE && isCurved(offsets)) return 0;
  // The deepest flat surface that is large enough: a hit on a picture leads to the wall behind it.
  const least = Math.ceil(WALL_RAYS * LEAST_SHARE);
  const flat = found.findLastIndex((deep, i) => deep > -FLAT && deep - found[i + 1 - least] < FLAT);
  if (flat >= 0) return found[flat - (least >> 1)];
  return found.length >= WALL_RAYS * ROUGH_SHARE ? found[found.length >> 1] : undefined;
}

/**
 * The wall that those rays found, if any. Furniture gives none: it parts no rooms, and a plane at it
 * would hide from the probe a piece of its own room, which another room's probes would then light.
 */
export function wallOf(plane: Vec3, reached: Float32Array): Vec3 | undefined {
  const offset = wallOffset(reached.map((depth) => depth - DEPTH));
  if (offset === undefined) return undefined;
  return scaled(plane, 1 / (1 + Math.max(offset, 0) * Math.hypot(...plane)));
}
