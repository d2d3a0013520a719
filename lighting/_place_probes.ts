// Keeps a grid's probes out of solids. A probe's place depends on the scene and the grid alone, so
// every part of a bake agrees on it. docs/probe-grids.md gives the rules.
import type { Vec3 } from "../geometry/mesh.ts";
import { cellCenter, cellSize, neighboursOf } from "./grid_cells.ts";
import type { Stage } from "./stage.ts";
import { adjoin, scatter, survey, surveyDirections, type View } from "./survey.ts";
import { distance } from "./triples.ts";
import type { ProbeGrid, TracedProbe } from "./probe_set.ts";

/** A little under half, as a floor fills up to half the view from inside what stands on it. */
const MOSTLY = 0.4;
/** A wall may run on through floor, ceiling and other walls, whose fronts then show inside it. */
const MOSTLY_IF_ENCLOSED = 0.2;
const ESCAPES_TRIED = 16;

/** A probe's place, and what follows from it. */
export type Place = Pick<TracedProbe, "position" | "valid" | "sees">;

/** Gives the places of the probes with these numbers. */
export type Placer = (indices: number[]) => Promise<Place[]>;

/** Learns from points all over the grid how far this scene's winding can be believed. */
async function calibrate(
  stage: Stage,
  grid: ProbeGrid,
  reach: number,
): Promise<(view: View) => boolean> {
  const views = await survey(stage, scatter(grid, 64), reach), cell = cellSize(grid);
  // In a scene that is wound rightly, a good part of the space sees no backs at all.
  const among = views.filter(({ hits }) => hits > 0);
  const believed = among.filter(({ backs }) => backs < 0.02).length >= among.length * 0.3;
  const usualVolume = views.map(({ volume }) => volume).sort((a, b) => a - b)[views.length / 2];
  return (view) => {
    if (view.nearest < Math.min(...cell) / 1000) return true;
    if (believed && view.backs > (view.hits === 1 ? MOSTLY_IF_ENCLOSED : MOSTLY)) return true;
    // Where backs prove nothing, only a space that is small and narrow is taken for a solid.
    return view.anyBacks > MOSTLY && view.volume < usualVolume * 0.15 &&
      view.width < Math.max(...cell);
  };
}

/** Points of the cell just past the surfaces around its centre: the nearest first, well apart. */
function escapes(center: Vec3, { distances }: View, cell: Vec3): Vec3[] {
  const margin = Math.min(...cell) / 10, taken: Vec3[] = [], points: Vec3[] = [];
  const rays = surveyDirections().map((way, i) => ({ way, toSurface: distances[i] }));
  for (const { way, toSurface } of rays.sort((a, b) => a.toSurface - b.toSurface)) {
    const toEdge = Math.min(...cell.map((side, axis) => side * 0.49 / Math.abs(way[axis])));
    if (toSurface + margin / 10 > toEdge || taken.some((other) => distance(way, other) < 0.5)) {
      continue;
    }
    const length = Math.min(toSurface + margin, toEdge);
    points.push(center.map((value, axis) => value + way[axis] * length) as Vec3);
    if (taken.push(way) === ESCAPES_TRIED) break;
  }
  return points;
}

/** Makes the placer of a grid. */
export async function gridPlacer(stage: Stage, grid: ProbeGrid): Promise<Placer> {
  const reach = distance(grid.min, grid.max) * 2, cell = cellSize(grid);
  const isBuried = await calibrate(stage, grid, reach);

  async function settle(indices: number[]): Promise<Place[]> {
    const centers = indices.map((index) => cellCenter(grid, index));
    const views = await survey(stage, centers, reach);
    const ways = views.map((view, i) =>
      isBuried(view) ? escapes(centers[i], view, cell) : undefined
    );
    const outside = await survey(stage, ways.flatMap((points) => points ?? []), reach);
    let next = 0;
    return ways.map((points, i) => {
      if (!points) return { position: centers[i], valid: true };
      const free = outside.slice(next, next += points.length).findIndex((view) => !isBuried(view));
      return { position: points[free] ?? centers[i], valid: free >= 0 };
    });
  }

  return async (indices) => {
    const places = await settle(indices);
    const known = new Map(indices.map((index, i) => [index, places[i]]));
    const links = indices.flatMap((index, i) =>
      places[i].valid ? [] : neighboursOf(grid, index).map((other) => ({ place: places[i], other }))
    );
    const unknown = [...new Set(links.map(({ other }) => other))].filter((other) =>
      !known.has(other)
    );
    (await settle(unknown)).forEach((place, i) => known.set(unknown[i], place));
    const seen = await adjoin(
      stage,
      links.map(({ place, other }) => [place.position, known.get(other)!.position]),
    );
    links.forEach(({ place, other }, i) => seen[i] && (place.sees ??= []).push(other));
    return places;
  };
}
