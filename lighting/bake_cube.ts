// @internal Shared between modules; no part of the public API.
import type { Vec3 } from "../geometry/mesh.ts";
import type { CubeMap } from "../images/image.ts";
import type { Scene } from "../scene/scene.ts";
import { BAKE_LIMITS, checkInteger, checkPoint, checkTraceOptions } from "./check_bake_options.ts";
import { trackState } from "./_checkpoint.ts";
import { siteProbe } from "./_default_position.ts";
import { hash } from "./_fingerprint.ts";
import { addToCube, addToSh } from "./_light_records.ts";
import { type BackendHost, type Stage, withStage } from "./_stage.ts";
import { traceAll } from "./_tracer.ts";
import { toTriples } from "./triples.ts";
import type { CubeBake, CubeBakeOptions } from "./bake_options.ts";
import { roomAround } from "./_room_around.ts";

/** A light that covers fewer texels than this is aimed at rather than left to the texels' rays. */
const SMALL_LIGHT_TEXELS = 64;
const MOST_GLANCES = 2 ** 18;

/** Four floats a texel, for the even and for the odd passes. Their difference shows the noise. */
type Halves = [Float32Array, Float32Array];

function brightness(half: Float32Array, at: number): number {
  return half[at] + half[at + 1] + half[at + 2];
}

/** The root mean square of each texel's standard error over its own and the mean brightness. */
function noiseOf([even, odd]: Halves): number {
  const texels = even.length / 4;
  const value = (at: number): number =>
    (brightness(even, at) + brightness(odd, at)) / (even[at + 3] + odd[at + 3]);
  let mean = 0, squares = 0;
  for (let at = 0; at < even.length; at += 4) mean += value(at) / texels;
  if (mean === 0) return 0;
  for (let at = 0; at < even.length; at += 4) {
    const a = even[at + 3], b = odd[at + 3];
    const difference = brightness(even, at) / a - brightness(odd, at) / b;
    squares += (difference / (a + b) / ((value(at) + mean) / 2)) ** 2 * a * b;
  }
  return Math.sqrt(squares / texels);
}

function cubeOf([even, odd]: Halves, size: number): CubeMap {
  const data = new Float32Array(6 * size * size * 3);
  for (let at = 0, to = 0; at < even.length; at += 4) {
    const weight = even[at + 3] + odd[at + 3];
    for (let i = at; i < at + 3; i++) data[to++] = (even[i] + odd[i]) / weight;
  }
  return { size, levels: [{ width: size, height: size, depth: 6, format: "rgb32f", data }] };
}

/** Traces passes over all the texels until the samples are spent or the noise is low enough. */
async function traceCube(
  stage: Stage,
  point: Vec3,
  options: CubeBakeOptions & { size: number; samples: number; seed: number },
): Promise<Pick<CubeBake, "cubeMap" | "samples" | "noise">> {
  const { size, samples, seed, noise: target, signal, onProgress } = options;
  const texels = 6 * size * size;
  const perPass = Math.min(2 ** Math.floor(Math.log2(Math.max(samples / 2, 1))), target ? 8 : 64);
  const passes = Math.ceil(samples / perPass);
  const halves: Halves = [new Float32Array(texels * 4), new Float32Array(texels * 4)];
  // An item is one pass over one texel.
  const done = new Float64Array(1);
  const save = trackState([done, ...halves], stage.identify([point, size, samples]), options);

  let expected = passes;
  for (let goal = target ? Math.min(2, passes) : passes;; goal = Math.min(goal * 2, passes)) {
    if (done[0] > goal * texels) continue;
    await traceAll(stage.tracer, {
      first: done[0],
      end: goal * texels,
      boundary: texels,
      pathsPerItem: perPass,
      resultsPerItem: 4,
      signal,
      trace(first, count) {
        const firstSample = Math.floor(first / texels) * perPass;
        const batch = { firstTexel: first % texels, texels: count, firstSample };
        return stage.tracer.traceTexels({
          point,
          seed,
          size,
          ...batch,
          samples: Math.min(perPass, samples - firstSample),
        });
      },
      commit(first, results) {
        const sums = halves[Math.floor(first / texels) % 2].subarray(first % texels * 4);
        for (let i = 0; i < results.length; i++) sums[i] += results[i];
        done[0] = first + results.length / 4;
        onProgress?.(done[0] / (Math.max(expected, goal) * texels));
        return save();
      },
    });
    const noise = noiseOf(halves);
    if (!target || goal === passes || noise <= target) {
      return { cubeMap: cubeOf(halves, size), samples: Math.min(goal * perPass, samples), noise };
    }
    expected = Math.min(goal * 2 ** Math.ceil(Math.log2((noise / target) ** 2)), passes);
  }
}

/** Bakes a cube map on the back end that `host` provides. */
export async function bakeCubeWith(
  scene: Scene,
  options: CubeBakeOptions,
  host: BackendHost,
): Promise<CubeBake> {
  const { size = 128, samples = options.noise ? 16384 : 64, at } = options;
  checkTraceOptions(options);
  checkInteger("size", size, [1, BAKE_LIMITS.size]);
  checkInteger("samples", samples, [1, BAKE_LIMITS.samples]);
  if (at) checkPoint("at", at);
  const seed = hash((options.seed ?? 0) + 1);
  const smallLight = Math.max(6 * size * size / (4 * Math.PI) / SMALL_LIGHT_TEXELS, 2);
  const { origin, find } = siteProbe(scene, at, options);

  return await withStage(scene, { origin, smallLight, options, host }, async (stage) => {
    const position = await find(stage), point = stage.local(position);
    const traced = await traceCube(stage, point, { ...options, size, samples, seed });
    const { cubeMap } = traced, paths = 6 * size * size * traced.samples;
    const glances = Math.min(Math.max(2 ** Math.ceil(Math.log2(paths)), 2 ** 14), MOST_GLANCES);
    addToCube(cubeMap, await stage.cpu.traceGlances(point, seed, glances), 1 / glances);
    const sh = await stage.project(cubeMap);
    if (options.direct) {
      // Added to both apart, a light keeps its exact direction in the coefficients.
      const records = await stage.cpu.traceLights(point);
      addToCube(cubeMap, records, 1);
      addToSh(sh.data, records);
    }
    if (sh.data.every((value) => value === 0)) stage.explainBlack();
    options.onProgress?.(1);
    const probes = [{ position, valid: true, sh: toTriples(sh.data) }];
    const room = await roomAround(stage, position), place = { position, ...room && { room } };
    return { ...traced, sh, probes: { version: 1, probes }, ...place, backend: stage.name };
  });
}
