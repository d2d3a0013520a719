// @internal Shared between modules; no part of the public API.
import { boxFromPoints } from "../geometry/box.ts";
import type { Vec3 } from "../geometry/mesh.ts";
import { concatBytes } from "../images/bytes.ts";
import type { Scene } from "../scene/scene.ts";
import { PATHS_PER_GLANCE } from "../tracer/constants.ts";
import { BAKE_LIMITS, checkInteger, checkPoint, checkTraceOptions } from "./check_bake_options.ts";
import { siteProbe } from "./_default_position.ts";
import { gridFor } from "./grid_for.ts";
import { fenceProbes } from "./_fence_probes.ts";
import { cellCount } from "./grid_cells.ts";
import { gridPlacer, type Placer } from "./_place_probes.ts";
import { BLOCKS } from "./_probe_sums.ts";
import { type BackendHost, type Stage, withStage } from "./stage.ts";
import { middleOf } from "./survey.ts";
import { learnFromProbes, traceProbes } from "./_trace_probes.ts";
import type { ProbeBake, ProbeBakeOptions } from "./bake_options.ts";
import { probeBake } from "./probe_bake.ts";
import { visibilityOf } from "./probe_fences.ts";
import type { ProbeGrid, ProbeVisibility } from "./probe_set.ts";
import { type PartTable, positionAt } from "./probe_table.ts";

/** From about here on, glances find a light more often than a probe's own paths do. */
const SMALL_LIGHT = 0.5;

/** Up to this many positions each get the paths that a lone probe does. */
const FEW_PROBES = 16;

/** Walls are looked for around this many probes at a time. */
const GROUP = 512;

/** Where a bake's probes are. */
interface Layout {
  total: number;
  origin: Vec3;
  grid?: ProbeGrid;
  placer(stage: Stage): Promise<Placer>;
}

function fixedPlacer(positions: Vec3[]): Placer {
  return (indices) =>
    Promise.resolve(indices.map((index) => ({ position: [...positions[index]], valid: true })));
}

function layoutOf(scene: Scene, options: ProbeBakeOptions): Layout {
  const { at } = options;
  if (at && options.grid) throw new TypeError("Give either positions or a grid, not both");
  if (options.grid) {
    const grid = gridFor(scene, options.grid);
    const placer = (stage: Stage): Promise<Placer> => gridPlacer(stage, grid);
    return { total: cellCount(grid), origin: middleOf(grid), grid, placer };
  }
  if (at) {
    checkInteger("The number of positions", at.length, [1, BAKE_LIMITS.probes]);
    at.forEach((point, i) => checkPoint(`at[${i}]`, point));
    const origin = middleOf(boxFromPoints(at.flat()));
    return { total: at.length, origin, placer: () => Promise.resolve(fixedPlacer(at)) };
  }
  const { origin, find } = siteProbe(scene, undefined, options);
  return { total: 1, origin, placer: async (stage) => fixedPlacer([await find(stage)]) };
}

function directionsOf({ directions, grid, at = [], noise }: ProbeBakeOptions): number {
  checkInteger("directions", directions, [1, BAKE_LIMITS.directions]);
  const [fixed, most] = grid || at.length > FEW_PROBES ? [8192, 2 ** 20] : [2 ** 18, 2 ** 26];
  const step = BLOCKS * PATHS_PER_GLANCE;
  return Math.ceil((directions ?? (noise ? most : fixed)) / step) * step;
}

async function bakeVisibility(
  stage: Stage,
  table: PartTable & { grid: ProbeGrid },
): Promise<ProbeVisibility> {
  const { grid, first, valid } = table, groups: Uint8Array[] = [];
  for (let start = 0; start < valid.length; start += GROUP) {
    const probes = Array.from(
      valid.subarray(start, start + GROUP),
      (flag, i) => ({ position: positionAt(table, start + i), valid: !!flag }),
    );
    groups.push(await fenceProbes(stage, { grid, first: first + start, probes }));
  }
  return visibilityOf(concatBytes(groups));
}

/** Bakes probes on the back end that `host` provides. */
export async function bakeProbesWith(
  scene: Scene,
  options: ProbeBakeOptions,
  host: BackendHost,
): Promise<ProbeBake> {
  checkTraceOptions(options);
  const directions = directionsOf(options);
  const { total, origin, grid, placer } = layoutOf(scene, options);
  const { first, end } = options.range ?? { first: 0, end: total };
  checkInteger("The first probe of the range", first, [0, total - 1]);
  checkInteger("The end of the range", end, [first + 1, total]);
  // With a goal for noise, most probes stop long before the most that they may have.
  const spherePaths = Math.min(
    directions,
    options.noise ? total > FEW_PROBES ? 8192 : 2 ** 18 : Infinity,
  );

  return await withStage(
    scene,
    { origin, smallLight: SMALL_LIGHT, spherePaths, options, host },
    async (stage) => {
      const bakeId = stage.identify([directions, grid, options.at]), place = await placer(stage);
      await learnFromProbes(stage, {
        total,
        place,
        seed: options.seed,
        paths: total * spherePaths,
      });
      const job = { ...options, first, end, directions, place, bakeId, grid };
      const { paths, ...traced } = await traceProbes(stage, job);
      const table: PartTable = { ...traced, bake: bakeId(), total, first, grid };
      if (grid) table.visibility = await bakeVisibility(stage, { ...table, grid });
      if (end - first === total && table.sh.every((value) => value === 0)) stage.explainBlack();
      options.onProgress?.(1);
      return probeBake(table, { paths, backend: stage.name });
    },
  );
}
