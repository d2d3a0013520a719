// Bakes a grid's visibility. A probe's planes depend on the scene, the grid and its position alone,
// so every part of a bake agrees on them.
import type { Vec3 } from "../geometry/mesh.ts";
import { castRays } from "./_cast_rays.ts";
import { Fence, type Hit, spreadDirections } from "./_fence.ts";
import {
  scaled,
  SLOPE_RAYS,
  slopePlanes,
  slopeRays,
  WALL_RAYS,
  wallOf,
  wallRays,
} from "./_soundings.ts";
import type { Stage } from "./stage.ts";
import { cellCenter, cellSize } from "./grid_cells.ts";
import { packFences } from "./probe_fences.ts";
import type { Probe, ProbeGrid } from "./probe_set.ts";

const RAYS = 192;

/** Casts as many rays for each of some probes. The rays and the results are in cells. */
async function castInCells(
  stage: Stage,
  { from, raysOf, each, cell }: {
    from: { origin: Vec3 }[];
    raysOf: (probe: number) => ArrayLike<number>;
    each: number;
    cell: Vec3;
  },
): Promise<(probe: number) => Float32Array> {
  const rays = new Float32Array(from.length * each * 6), [sx, sy, sz] = cell;
  const lengths = new Float32Array(from.length * each);
  from.forEach(({ origin }, i) => {
    const own = raysOf(i);
    for (let at = 0, ray = i * each; at < each * 6; at += 6, ray++) {
      const x = own[at + 3] * sx, y = own[at + 4] * sy, z = own[at + 5] * sz;
      const length = lengths[ray] = Math.sqrt(x * x + y * y + z * z);
      for (let k = 0; k < 3; k++) rays[ray * 6 + k] = origin[k] + own[at + k] * cell[k];
      rays[ray * 6 + 3] = x / length;
      rays[ray * 6 + 4] = y / length;
      rays[ray * 6 + 5] = z / length;
    }
  });
  const distances = await castRays(stage, rays);
  for (let ray = 0; ray < lengths.length; ray++) distances[ray] /= lengths[ray];
  return (probe) => distances.subarray(probe * each, (probe + 1) * each);
}

/** The stored planes of a run of probes, the first of which has the number `first`. */
export async function fenceProbes(
  stage: Stage,
  { grid, first, probes }: {
    grid: ProbeGrid;
    first: number;
    probes: Pick<Probe, "position" | "valid">[];
  },
): Promise<Uint8Array> {
  const cell = cellSize(grid), ways = spreadDirections(RAYS);
  const star = Float64Array.from(
    { length: RAYS * 6 },
    (_, i) => i % 6 < 3 ? 0 : ways[(i - i % 6) / 2 + i % 3],
  );
  const valid = probes.flatMap(({ position, valid }, index) =>
    valid ? [{ index, origin: stage.local(position) }] : []
  );
  const around = await castInCells(stage, { from: valid, raysOf: () => star, each: RAYS, cell });
  const all = valid.map(({ index, origin }, i) => {
    const offset = cellCenter(grid, first + index)
      .map((center, axis) => (probes[index].position[axis] - center) / cell[axis]) as Vec3;
    return { index, origin, offset, fence: new Fence(ways, { hits: around(i), offset }) };
  });

  for (let from = all;;) {
    const hits: Hit[] = [];
    from = from.filter(({ fence }) => {
      const hit = fence.next();
      return hit && hits.push(hit);
    });
    if (!from.length) break;
    const cast = (each: number, raysOf: (i: number) => number[]) =>
      castInCells(stage, { from, raysOf, each, cell });
    const slopes = await cast(SLOPE_RAYS, (i) => slopeRays(hits[i]));
    const planes = from.map(({ fence }, i) => fence.bestOf(slopePlanes(hits[i], slopes(i))));
    const depths = await cast(WALL_RAYS, (i) => wallRays(hits[i], planes[i]));
    from.forEach(({ fence }, i) => {
      const wall = wallOf(planes[i], depths(i));
      if (wall) fence.add(wall, planes[i]);
      else fence.ignore(hits[i]);
    });
  }

  const fences = probes.map((): number[] => []);
  for (const { index, offset: [x, y, z], fence } of all) {
    fences[index] = fence.finish().flatMap((p) => {
      const length = Math.hypot(...p);
      return [...scaled(p, -1 / length), (1 + p[0] * x + p[1] * y + p[2] * z) / length];
    });
  }
  return packFences(fences);
}
