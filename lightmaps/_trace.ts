import type { Vec3 } from "../geometry/mesh.ts";
import { hostFor } from "../gpu/backend_host.ts";
import { withStage } from "../lighting/stage.ts";
import type { Scene } from "../scene/scene.ts";
import { fingerprint } from "../tracer/fingerprint.ts";
import { acceptLightmapOptions } from "./_accept_options.ts";
import { stillScene } from "./_choose_shapes.ts";
import { keepLight } from "./_finish.ts";
import { encodePart, mergeParts, tilesOf } from "./_parts.ts";
import { planSamples } from "./_plan_samples.ts";
import { runPilot } from "./_run_pilot.ts";
import { gatherSurfaces } from "./_surfaces.ts";
import { surveyTexels } from "./_survey_texels.ts";
import { Tally } from "./_tally.ts";
import { findTexels } from "./_texels.ts";
import { traceTexels } from "./_trace_texels.ts";
import type { LightmapLayout } from "./lightmap_layout.ts";
import type { TracedLightmaps, TraceLightmapsOptions } from "./lightmap_options.ts";

/** The share of the time that the survey takes, roughly. */
const SURVEY_SHARE = 0.2;

/** The middle of the lit shapes, where most of them are, and the size of their box. */
function extentOf({ shapes }: LightmapLayout): { origin: Vec3; span: Vec3 } {
  const boxes = shapes.map(({ shape }) => shape.bounds()), axes = [0, 1, 2];
  const origin = axes.map((k) =>
    Float64Array.from(boxes, ({ min, max }) => (min[k] + max[k]) / 2).sort()[boxes.length >> 1]
  );
  const span = axes.map((k) =>
    boxes.reduce((high, { max }) => Math.max(high, max[k]), -Infinity) -
    boxes.reduce((low, { min }) => Math.min(low, min[k]), Infinity)
  );
  return { origin: origin as Vec3, span: span as Vec3 };
}

function summaryOf(
  tally: Tally,
  { floor, target = Infinity }: { floor: number; target?: number },
): Pick<TracedLightmaps, "texels" | "samples" | "noise" | "missed"> {
  const { tiles } = tally, texels = tiles[tiles.length - 1] - tiles[0];
  const noises = Float32Array.from(tally.rounds, (_, tile) => tally.noiseOf(tile, floor));
  const meanOf = (value: (tile: number) => number) =>
    noises.reduce((sum, _, tile) => sum + value(tile) * (tiles[tile + 1] - tiles[tile]), 0) /
    (texels || 1);
  const noisy = noises.filter((noise) => noise > 0).sort();
  return {
    texels,
    samples: Math.round(meanOf((tile) => tally.samplesOf(tile))),
    noise: noisy[noisy.length >> 1] ?? 0,
    missed: meanOf((tile) => +(noises[tile] > Math.fround(target))),
  };
}

/** Does the work of `traceLightmaps`, which imports it on first use. */
export async function trace(scene: Scene, given: TraceLightmapsOptions): Promise<TracedLightmaps> {
  const options = acceptLightmapOptions(scene, given), { onProgress } = options;
  if (!given.layout?.shapes?.length) {
    throw new TypeError("The option layout must be what unwrapScene gave");
  }
  const { layout, shard, parts, samples, denoise = true, indirect = false, onNote } = options;
  const { origin, span } = extentOf(layout),
    texels = findTexels(layout, gatherSurfaces(layout, origin));
  const occlusion = options.occlusion === true
    ? Math.sqrt(texels.count) / layout.density / 10
    : options.occlusion || undefined;
  const still = stillScene(scene, new Set(layout.shapes.map(({ shape }) => shape)));
  const host = hostFor(parts ? { backend: "cpu" } : options);

  return await withStage(still, { origin, options, host, occlusion }, async (stage) => {
    const places = fingerprint(JSON.stringify(layout.pages), [texels.surfaces.places]);
    const bakeId = stage.identify(["lightmaps", places, samples, denoise, indirect]);
    const survey = await surveyTexels(stage, {
      texels,
      span,
      density: layout.density,
      onNote,
      onProgress: (fraction) => onProgress?.(SURVEY_SHARE * fraction),
    });
    const job = { survey, plan: planSamples(survey, options), options },
      pilot = await runPilot(stage, job);
    const [first, end] = tilesOf(shard ?? { index: 1, count: 1 }, texels.tiles.length - 1);
    const tally = new Tally(texels.tiles.subarray(first, end + 1), job.plan);
    if (parts) mergeParts(tally, { bake: bakeId(), parts });
    else {
      await traceTexels(stage, {
        ...job,
        tally,
        pilot,
        bakeId: () => `${bakeId()}-${first}-${end}`,
        onProgress: (fraction) => onProgress?.(SURVEY_SHARE + (1 - SURVEY_SHARE) * fraction),
      });
    }
    onProgress?.(1);
    const traced = {
      layout,
      backend: stage.name,
      ...summaryOf(tally, { floor: pilot.floor, target: options.noise }),
    };
    if (shard) return { ...traced, part: encodePart(tally, { bake: bakeId(), shard }) };
    if (tally.sums.every((sum) => sum === 0)) {
      onNote?.(
        "The lightmaps are black: no light reaches the fronts of the surfaces. " +
          "Add a sky, a sun or bounces, or see whether the lights are shut in",
      );
    }
    keepLight(traced, { survey, parts: job.plan.parts, means: tally.toMeans(), denoise });
    return traced;
  });
}
