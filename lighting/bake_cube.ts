// @internal Shared between modules; no part of the public API.
import type { Vec3 } from "../geometry/mesh.ts";
import type { CubeMap } from "../images/image.ts";
import type { Scene } from "../scene/scene.ts";
import { BAKE_LIMITS, checkInteger, checkPoint, checkTraceOptions } from "./check_bake_options.ts";
import { trackState } from "./checkpoint.ts";
import { siteProbe } from "./_default_position.ts";
import { hash } from "../tracer/fingerprint.ts";
import { addToCube, addToSh } from "./_light_records.ts";
import { type BackendHost, type Stage, withStage } from "./stage.ts";
import { type Pane, pixelItems } from "../tracer/items.ts";
import { HALVES_RESULTS, traceAll } from "../tracer/tracer.ts";
import { projectSh } from "./project_sh.ts";
import { toTriples } from "./triples.ts";
import type { CubeBake, CubeBakeOptions } from "./bake_options.ts";
import { roomAround } from "./_room_around.ts";

/** A light that covers fewer texels than this is aimed at rather than left to the texels' rays. */
const SMALL_LIGHT_TEXELS = 64;
const MOST_GLANCES = 2 ** 18;

const FACES: Pane[] = [
  { corner: [1, 1, 1], across: [0, 0, -2], down: [0, -2, 0] },
  { corner: [-1, 1, -1], across: [0, 0, 2], down: [0, -2, 0] },
  { corner: [-1, 1, -1], across: [2, 0, 0], down: [0, 0, 2] },
  { corner: [-1, -1, 1], across: [2, 0, 0], down: [0, 0, -2] },
  { corner: [-1, 1, 1], across: [2, 0, 0], down: [0, -2, 0] },
  { corner: [1, 1, -1], across: [-2, 0, 0], down: [0, -2, 0] },
];

/** Four floats a texel, for each half of the samples. Their difference shows the noise. */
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
): Promise<Pick<CubeBake, "samples" | "noise"> & { halves: Halves }> {
  const { size, samples, seed, noise: target, signal, onProgress } = options;
  const texels = 6 * size * size;
  const perPass = Math.min(samples, target ? 16 : 64);
  const passes = Math.ceil(samples / perPass);
  const halves: Halves = [new Float32Array(texels * 4), new Float32Array(texels * 4)];
  // An item is one pass over one texel.
  const done = new Float64Array(1);
  const save = trackState([done, ...halves], stage.identify([point, size, samples]), options);

  const faces = { point, seed, panes: FACES, width: size, height: size };
  const coarse = { ...faces, width: 32, height: 32 };
  const items = pixelItems(coarse, { first: 0, count: 6 * 32 * 32, firstSample: 0, samples: 1 });
  await stage.learn(
    { kind: "views", items, samples: 1 },
    texels * Math.min(samples, target ? 256 : Infinity),
  );

  let expected = passes;
  for (let goal = target ? 1 : passes;; goal = Math.min(goal * 2, passes)) {
    if (done[0] > goal * texels) continue;
    await traceAll(stage.tracer, {
      first: done[0],
      end: goal * texels,
      boundary: texels,
      pathsPerItem: perPass,
      resultsPerItem: HALVES_RESULTS,
      signal,
      trace(first, count) {
        const firstSample = Math.floor(first / texels) * perPass;
        const range = {
          first: first % texels,
          count,
          firstSample,
          samples: Math.min(perPass, samples - firstSample),
        };
        return stage.tracer.trace({
          kind: "views",
          items: pixelItems(faces, range),
          samples: range.samples,
        });
      },
      commit(first, results) {
        const [even, odd] = halves, start = first % texels * 4;
        for (let from = 0, to = start; from < results.length; from += HALVES_RESULTS, to += 4) {
          for (let k = 0; k < 4; k++) {
            even[to + k] += results[from + k];
            odd[to + k] += results[from + 4 + k];
          }
        }
        done[0] = first + results.length / HALVES_RESULTS;
        onProgress?.(done[0] / (Math.max(expected, goal) * texels));
        return save();
      },
    });
    const noise = noiseOf(halves);
    if (!target || goal === passes || noise <= target) {
      return { halves, samples: Math.min(goal * perPass, samples), noise };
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
  const spherePaths = 6 * size * size * Math.min(samples, 64);
  const { origin, find } = siteProbe(scene, at, options);

  const setup = { origin, smallLight, spherePaths, options, host };
  return await withStage(scene, setup, async (stage) => {
    const position = await find(stage), point = stage.local(position);
    const { halves, ...traced } = await traceCube(stage, point, {
      ...options,
      size,
      samples,
      seed,
    });
    const raw = cubeOf(halves, size), paths = 6 * size * size * traced.samples;
    const glances = Math.min(Math.max(2 ** Math.ceil(Math.log2(paths)), 2 ** 14), MOST_GLANCES);
    const cubeMap = options.denoise
      ? await (await import("./_denoise_sums.ts")).denoiseSums(stage, {
        ...options,
        halves,
        point,
        size,
      })
      : raw;
    const small = await stage.cpu.traceGlances(point, seed, glances);
    for (const cube of new Set([raw, cubeMap])) addToCube(cube, small, 1 / glances);
    // The coefficients stay unbiased.
    const sh = projectSh(raw);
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
    return {
      ...traced,
      cubeMap,
      sh,
      probes: { version: 1, probes },
      ...place,
      backend: stage.name,
    };
  });
}
