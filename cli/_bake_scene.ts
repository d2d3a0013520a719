import type { Vec3 } from "../geometry/mesh.ts";
import { type BackendOptions, bake, bakeProbes } from "../gpu/bake.ts";
import { BAKE_LIMITS, checkInteger } from "../lighting/check_bake_options.ts";
import type { ProbeGridOptions, TraceOptions } from "../lighting/bake_options.ts";
import { joinTables } from "../lighting/join_tables.ts";
import { tableOfBake } from "../lighting/probe_bake.ts";
import type { PartTable } from "../lighting/probe_table.ts";
import { cellCount } from "../lighting/grid_cells.ts";
import { gridFor } from "../lighting/grid_for.ts";
import type { Scene } from "../scene/scene.ts";
import type { Baked } from "./_bake.ts";
import { type BakeFlags, checkRange, partName } from "./_bake_flags.ts";
import { tracking } from "./_checkpoint_file.ts";
import { UsageError } from "./_command.ts";
import { cubeOutputs } from "./_cube_outputs.ts";
import { bakeFurtherReflections, cubePositions } from "./_further_reflections.ts";
import { readLight } from "./_light_flags.ts";
import { loadOptions } from "./_load_flags.ts";
import type { SceneInput } from "./_open_input.ts";
import { probeOutputs } from "./_probe_outputs.ts";
import { noiseText, probesText } from "./_probes_summary.ts";
import { readPositions } from "./_read_positions.ts";
import { shardRange } from "./_run_flags.ts";
import { messageOf, note } from "./_terminal.ts";
import { type Files, inFolder, prepareFolder } from "./_write_files.ts";

/** With many probes, `--samples` counts for a cube of at most this size, lest a sharp one cost hours. */
const MANY_PROBES_SIZE = 16;

function gridOf({ grid: counts, spacing, bounds }: BakeFlags): ProbeGridOptions | undefined {
  if (!counts && !spacing) return undefined;
  const box = bounds && { min: bounds.slice(0, 3) as Vec3, max: bounds.slice(3) as Vec3 };
  return { counts, spacing, bounds: box };
}

function traceOptionsOf(flags: BakeFlags, sky: TraceOptions["sky"]): TraceOptions & BackendOptions {
  const { bounces, direct, noise, seed, threads, backend, checkpoint = 5 } = flags;
  // A cube map and a grid are two bakes, which would say the same things.
  const said = new Set<string>();
  const onNote = (message: string): void => {
    if (!said.has(message)) note(message);
    said.add(message);
  };
  return {
    sky,
    bounces,
    direct,
    ...flags.matte && { materials: "matte" as const },
    causticBlur: flags["caustic-blur"],
    noise,
    seed,
    threads,
    backend,
    onNote,
    checkpointSeconds: checkpoint,
  };
}

/** The probes of a grid, which is refused here if it cannot be laid over the scene. */
function countProbes(grid: ProbeGridOptions, scene: Scene): number {
  try {
    return cellCount(gridFor(scene, grid));
  } catch (error) {
    throw new UsageError(`--${grid.counts ? "grid" : "spacing"}: ${messageOf(error)}`);
  }
}

/** The probes that this run traces, if not all. A shard without any repeats its neighbour's. */
function rangeOf(flags: BakeFlags, total: number): BakeFlags["range"] {
  checkRange(flags, total);
  if (!flags.shard) return flags.range;
  const { first, end } = shardRange(flags.shard, total);
  return { first, end: Math.max(end, first + 1) };
}

/** Bakes a scene's cube map, its probes, or both. `onLoaded` is awaited before anything is traced. */
export async function bakeScene(
  input: SceneInput,
  { flags, onLoaded }: { flags: BakeFlags; onLoaded(scene: Scene): Promise<void> },
): Promise<Baked> {
  const { size, samples, shard } = flags, grid = gridOf(flags);
  const at = flags["at-file"]
    ? (flags.at ?? []).concat(await readPositions(flags["at-file"]))
    : flags.at;
  if (at) checkInteger("The number of positions", at.length, [1, BAKE_LIMITS.probes]);
  if (at && !grid) checkRange(flags, at.length);
  const many = !!grid || (at?.length ?? 0) > 1;
  if (shard && !many) throw new UsageError("--shard splits several positions, and there is one");
  const { sky, sun } = await readLight(flags), options = traceOptionsOf(flags, sky);
  const scene = await input.load(loadOptions(flags));
  if (sun) scene.add(sun);
  const range = rangeOf(flags, grid ? countProbes(grid, scene) : at?.length ?? 1);
  await onLoaded(scene);
  prepareFolder(flags.out);
  const wantsCube = !flags["sh-only"] && (!range || shard?.index === 1);
  const checkpoints = ["cubemap", partName(flags) ?? "probes"]
    .map((job) => inFolder(flags.out, `${job}.checkpoint`));
  const files: Files = {}, made: string[] = [];
  let backend = "", position: Vec3 | undefined, part: PartTable | undefined;

  if (wantsCube) {
    const progress = tracking("Cube map", checkpoints[0]);
    const positions = await cubePositions(scene, { at, flags, options });
    const cube = await bake(scene, {
      ...options,
      ...progress,
      at: positions[0],
      size,
      samples,
      denoise: flags.denoise,
    });
    const more = await bakeFurtherReflections(scene, { positions, flags, options });
    const further = more.reflections;
    checkpoints.push(...more.checkpoints);
    Object.assign(
      files,
      await cubeOutputs({ ...cube, further }, flags),
      probeOutputs(cube.probes, flags),
    );
    const side = cube.cubeMap.size;
    made.push(
      `a ${side} × ${side} cube map (${cube.samples} samples${noiseText(cube.noise, flags)})`,
    );
    if (further.length) made.push(`${further.length} more for reflections`);
    ({ backend, position } = cube);
  }
  if (many || !wantsCube) {
    const side = Math.min(size ?? 128, many ? MANY_PROBES_SIZE : Infinity);
    const fromSamples = samples && 6 * side ** 2 * samples;
    const directions = flags.directions ??
      (fromSamples && Math.min(fromSamples, BAKE_LIMITS.directions));
    const progress = tracking("Probes", checkpoints[1]);
    const where = grid ? { grid } : { at };
    const baked = await bakeProbes(scene, { ...options, ...progress, ...where, directions, range });
    if (range) part = tableOfBake(baked);
    else Object.assign(files, probeOutputs(joinTables([tableOfBake(baked)]), flags));
    made.push(probesText(baked, flags));
    backend = baked.backend;
  }
  return {
    files,
    part,
    position,
    summary: `${made.join(" and ")} on ${backend}`,
    checkpoints: checkpoints.slice(wantsCube ? 0 : 1),
  };
}
