// What surrounds any bake: packing the scene, choosing its sky, and opening and closing a back end.
import type { Vec3 } from "../geometry/mesh.ts";
import { convertImage } from "../images/convert_image.ts";
import { cubeMapToPanorama } from "../images/cube_map_to_panorama.ts";
import type { CubeMap, FloatImage } from "../images/image.ts";
import { replaceNonFinite } from "../images/replace_non_finite.ts";
import { toLinearImage } from "../images/srgb.ts";
import * as layout from "../kernels/_path_layout.as.ts";
import type { Scene } from "../scene/scene.ts";
import { CpuTracer } from "./_cpu_tracer.ts";
import { fingerprint } from "./_fingerprint.ts";
import { type PackedScene, packScene } from "./_pack_scene.ts";
import { boundedLight, MOST_LIGHT } from "./_tables.ts";
import type { Tracer, TraceSettings } from "./_tracer.ts";
import type { TraceOptions } from "./bake_options.ts";
import { projectSh } from "./project_sh.ts";
import type { Sh } from "./sh.ts";

/** A back end that is ready to trace one scene. */
export interface Backend {
  name: "cpu" | "gpu";
  tracer: Tracer;
  project(cube: CubeMap): Sh | Promise<Sh>;
}

/** Runs `work` on a back end of its choosing; with none, `work` uses the CPU. */
export type BackendHost = <T>(
  job: { packed: PackedScene; settings: TraceSettings },
  work: (backend?: Backend) => Promise<T>,
) => Promise<T>;

/** All that a bake works with. */
export interface Stage extends Backend {
  /** Casts the few rays that place probes and find direct light, whatever the back end. */
  cpu: CpuTracer;
  /** From the world to the coordinates of the tracers. */
  local(point: Vec3): Vec3;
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

function blackHint({ tables }: PackedScene, skyShines: boolean, options: TraceOptions): string {
  if (!skyShines && !tables[layout.EMITTER_COUNT]) {
    if (!tables[layout.LIGHT_COUNT]) return "nothing in the scene gives light, so set a sky";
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
  setup: { origin: Vec3; smallLight: number; options: TraceOptions; host: BackendHost },
  work: (stage: Stage) => Promise<T>,
): Promise<T> {
  const { origin, smallLight, options, host } = setup;
  const { bounces = 64, seed = 0, direct = false, noise, signal, onNote } = options;
  signal?.throwIfAborted();
  const sky = skyOf(scene, options);
  let skyShines = hasSky(sky);
  const packed = packScene(scene, { origin, sky: skyShines ? sky : [0, 0, 0] });
  const { tables } = packed;
  if (!options.sky && !skyShines && !tables[layout.LIGHT_COUNT] && !tables[layout.EMITTER_COUNT]) {
    onNote?.("The scene has no light at all, so it is lit by a white sky");
    new Float32Array(tables.buffer).set([1, 1, 1], layout.SKY_COLOR);
    skyShines = true;
  }
  const settings = { bounces, smallLight };
  return await host({ packed, settings }, async (backend) => {
    const cpu = new CpuTracer(packed, { ...settings, threads: backend ? 1 : options.threads });
    const abort = (): void => cpu.close(signal?.reason);
    signal?.addEventListener("abort", abort);
    try {
      return await work({
        ...backend ?? { name: "cpu", tracer: cpu, project: projectSh },
        cpu,
        local: (point) => point.map((value, axis) => value - origin[axis]) as Vec3,
        identify(details) {
          const text = (): string =>
            JSON.stringify([settings, origin, seed, direct, noise, details]);
          let id: string | undefined;
          return () => id ??= fingerprint(text(), [tables, packed.texels, packed.sky]);
        },
        explainBlack: () =>
          onNote?.(`The result is black: ${blackHint(packed, skyShines, options)}`),
      });
    } finally {
      signal?.removeEventListener("abort", abort);
      cpu.close();
    }
  });
}
