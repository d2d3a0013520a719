import type { Box } from "../geometry/box.ts";
import type { Vec3 } from "../geometry/mesh.ts";
import { castRays } from "./_cast_rays.ts";
import { spreadDirections } from "./_fence.ts";
import type { Stage } from "./stage.ts";

const RAYS = 2048;
/** A point is indoors if more than this share of the sky is hidden. One wall hides half. */
export const ROOFED = 0.6;
/** The hits on one flat wall lie within this share of its distance. */
const FLAT = 0.01;
/** A wall takes at least this share of all the rays. */
const LEAST_WALL = 0.012;

/**
 * How far the room reaches to one side, given how far the hits do. That is the furthest flat surface
 * that is about as plain to see as any: furniture stands before it, and little shows through a door.
 */
function wallOf(reaches: number[], share: number): number | undefined {
  reaches.sort((a, b) => a - b);
  let start = 0;
  const counts = reaches.map((reach, i) => {
    while (reaches[start] < reach * (1 - FLAT)) start++;
    return i - start + 1;
  });
  const most = Math.max(...counts);
  if (most < RAYS * LEAST_WALL) return undefined;
  const last = counts.findLastIndex((count) => count >= Math.max(most * share, RAYS * LEAST_WALL));
  return reaches[last - (counts[last] >> 1)];
}

/** Whether most of the horizon is hidden. A roof on columns has no walls to correct to. */
async function isWalled(stage: Stage, origin: Vec3): Promise<boolean> {
  const ring = Array.from({ length: 64 }, (_, i) => (i + 0.5) / 32 * Math.PI);
  const rays = ring.flatMap((angle) => [...origin, Math.cos(angle), 0, Math.sin(angle)]);
  const distances = await castRays(stage, Float32Array.from(rays));
  return distances.filter(Number.isFinite).length > ring.length * ROOFED;
}

/** The box of the room that a point is in; nothing if it is outdoors. */
export async function roomAround(stage: Stage, point: Vec3): Promise<Box | undefined> {
  const ways = spreadDirections(RAYS), origin = stage.local(point);
  const rays = Float32Array.from(
    { length: RAYS * 6 },
    (_, i) => i % 6 < 3 ? origin[i % 3] : ways[(i - i % 6) / 2 + i % 3],
  );
  const distances = await castRays(stage, rays);
  const hits = [...distances.keys()].filter((ray) => distances[ray] < Infinity);
  const overhead = hits.filter((ray) => ways[ray * 3 + 1] > 0).length / (RAYS / 2);
  if (overhead <= ROOFED || !await isWalled(stage, origin)) return undefined;
  const corner = (sign: number): Vec3 =>
    point.map((at, axis) => {
      // A table hides much of the floor, and only shallow rays reach the ground through a window.
      const [share, steep] = axis === 1 && sign < 0 ? [0.1, 0.5] : [0.4, 0];
      const facing = hits.filter((ray) => ways[ray * 3 + axis] * sign > steep);
      const reachOf = (ray: number): number => ways[ray * 3 + axis] * distances[ray] * sign;
      // An open side, or a round or turned room, ends where most hits do, but those on the ground.
      const raised = facing.filter((ray) => axis === 1 || ways[ray * 3 + 1] > 0).map(reachOf);
      const reach = wallOf(facing.map(reachOf), share) ??
        raised.sort((a, b) => a - b)[Math.floor(raised.length * 0.98)] ?? 0;
      const digits = 4 - Math.floor(Math.log10(reach || 1));
      return +(at + sign * reach).toFixed(Math.max(digits, 0)) + 0;
    }) as Vec3;
  const box = { min: corner(-1), max: corner(1) };
  return box.min.every((low, axis) => low < box.max[axis]) ? box : undefined;
}
