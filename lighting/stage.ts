// @internal Shared between modules; no part of the public API.
// What surrounds any bake: packing the scene, choosing its sky, and opening and closing a back end.
import type { Vec3 } from "../geometry/mesh.ts";
import { convertImage } from "../images/convert_image.ts";
import { cubeMapToPanorama } from "../images/cube_map_to_panorama.ts";
import type { FloatImage } from "../images/image.ts";
import { replaceNonFinite } from "../images/replace_non_finite.ts";
import { toLinearImage } from "../images/srgb.ts";
import type { Scene } from "../scene/scene.ts";
import { boundedLight, MOST_LIGHT } from "../tracer/bounded_light.ts";
import { USES_EMITTERS, USES_SKY } from "../tracer/constants.ts";
import { CpuTracer } from "../tracer/cpu_tracer.ts";
import { type PackedScene, packScene } from "../tracer/pack_scene.ts";
import type { Batch, Tracer } from "../tracer/tracer.ts";
import type { TraceOptions } from "./bake_options.ts";

/** A mirror spreads a small light over about this many of a probe's paths, and no wider than that. */
const GLINT_PATHS = 256, WIDEST_GLINT = 0.35;

/** A back end that is ready to trace one scene. */
export interface Backend {
  /** It changes if the GPU fails and the CPU takes over. */
  name: "cpu" | "gpu";
  tracer: Tracer;
}

/** Runs `work` on a back end of its choosing; with none, `work` uses the CPU. */
export type BackendHost = <T>(
  cpu: CpuTracer,
  work: (backend?: Backend) => Promise<T>,
) => Promise<T>;

/** What a bake tells the stage. */
export interface StageSetup {
  /** The point of the world near which rays are most precise. */
  origin: Vec3;
  options: TraceOptions;
  host: BackendHost;
  /** The sampling density, per steradian, above which a probe aims at a light. Default: never. */
  smallLight?: number;
  /** How many paths go round one point: the more, the sharper a mirror may show small lights. */
  spherePaths?: number;
  /** For ambient occlusion: a white sky is all the light, and nothing further than this hides it. */
  occlusion?: number;
}

/** All that a bake works with. */
export interface Stage extends Readonly<Backend> {
  /** Casts the few rays that place probes and find direct light, whatever the back end. */
  cpu: CpuTracer;
  /** From the world to the coordinates of the tracers. */
  local(point: Vec3): Vec3;
  /** Call it once before tracing: see `CpuTracer.learn`. */
  learn(batch: Batch, paths: number): Promise<void>;
  /** A hash of the scene, the settings and the details given. It is worked out once, when asked. */
  identify(details: unknown): () => string;
  /** Gives the note that goes with a black result. */
  explainBlack(): void;
}

function skyOf(scene: Scene, { sky = scene.background, onNote }: TraceOptions): Vec3 | FloatImage {
  if (!sky || Array.isArray(sky)) return sky ?? [0, 0, 0];
  const image = "levels" in sky ? cubeMapToPanorama(sky, { width: sky.size * 4 }) : sky;
  if (image.format === "rgb32f" && image.data.every((value) => Math.abs(value) <= MOST_LIGHT)) {
    return image;
  }
  const copy = convertImage(toLinearImage(image), "rgb32f");
  const replaced = replaceNonFinite(copy);
  if (replaced) onNote?.(`${replaced} pixels of the sky were NaN or infinite, and were replaced`);
  copy.data.set(copy.data.map(boundedLight));
  return copy;
}

function hasSky(sky: Vec3 | FloatImage): boolean {
  return (Array.isArray(sky) ? sky : sky.data).some((value) => value > 0);
}

function blackHint({ world, lightCount }: PackedScene, options: TraceOptions): string {
  if (!(world.features & (USES_SKY | USES_EMITTERS))) {
    if (!lightCount) return "nothing in the scene gives light, so set a sky";
    if (!options.direct && options.bounces === 0) {
      return "point, spot and directional lights need at least one bounce, or the direct option";
    }
  }
  return "no light reaches the probe. It may be inside a solid, or in a closed room with the " +
    "lights outside; try another position, more bounces or a sky";
}

/** Sets the stage for `work`, and clears it afterwards. */
export async function withStage<T>(
  scene: Scene,
  setup: StageSetup,
  work: (stage: Stage) => Promise<T>,
): Promise<T> {
  const { origin, options, host, smallLight = 1e30, spherePaths = 0, occlusion } = setup;
  const { bounces = 64, seed = 0, direct = false, causticBlur = 0.15, noise, signal, onNote } =
    options;
  signal?.throwIfAborted();
  const dark = occlusion !== undefined;
  const packed = await packScene(scene, {
    origin,
    matte: options.materials === "matte",
    dark,
    signal,
    sky(hasLight) {
      const sky = dark ? [1, 1, 1] as Vec3 : skyOf(scene, options);
      if (hasSky(sky)) return sky;
      if (options.sky || hasLight) return [0, 0, 0];
      onNote?.("The scene has no light at all, so it is lit by a white sky");
      return [1, 1, 1];
    },
  });
  const cpu = new CpuTracer(packed, {
    bounces: dark ? 0 : bounces,
    reach: Math.min(occlusion ?? Infinity, 1e30),
    smallLight,
    probeBlur: causticBlur && Math.min(Math.sqrt(4 * GLINT_PATHS / spherePaths), WIDEST_GLINT),
    causticBlur,
  }, options);
  const abort = (): void => cpu.close(signal?.reason);
  signal?.addEventListener("abort", abort);
  try {
    return await host(cpu, (backend = { name: "cpu", tracer: cpu }) =>
      work({
        get name() {
          return backend.name;
        },
        tracer: backend.tracer,
        cpu,
        local: (point) => point.map((value, axis) => value - origin[axis]) as Vec3,
        learn: (batch, paths) => cpu.learn(batch, dark ? 0 : paths),
        identify(details) {
          let id: string | undefined;
          return () => id ??= cpu.identify(JSON.stringify([origin, seed, direct, noise, details]));
        },
        explainBlack: () => onNote?.(`The result is black: ${blackHint(packed, options)}`),
      }));
  } finally {
    signal?.removeEventListener("abort", abort);
    cpu.close();
  }
}
