import type {
  CubeBake,
  CubeBakeOptions,
  ProbeBake,
  ProbeBakeOptions,
} from "../lighting/bake_options.ts";
import type { Reflection, ReflectionBakeOptions } from "../lighting/reflection.ts";
import type { Scene } from "../scene/scene.ts";
import type { BackendOptions } from "./choose_device.ts";

export type { BackendOptions };

/**
 * Path traces a cube map and its spherical harmonics, on the GPU or on the CPU.
 *
 * @example
 * ```ts
 * import { bake } from "@cubelight/std/gpu";
 * import { Scene, Shape } from "@cubelight/std/scene";
 * import { assertAlmostEquals } from "@std/assert";
 *
 * // A closed room that glows with 1 and reflects half is twice as bright.
 * const scene = new Scene();
 * scene.add(new Shape({
 *   geometry: { type: "box", size: [4, 3, 4] },
 *   material: { baseColor: [0.5, 0.5, 0.5], emissive: [1, 1, 1] },
 * }));
 * const { sh } = await bake(scene, { at: [0, 0, 0], size: 8 });
 * assertAlmostEquals(sh.data[0] / Math.sqrt(4 * Math.PI), 2, 0.02);
 * ```
 */
export async function bake(
  scene: Scene,
  options: CubeBakeOptions & BackendOptions = {},
): Promise<CubeBake> {
  options = (await import("../lighting/accept_bake_options.ts")).acceptBakeOptions(scene, options);
  const { bakeCubeWith } = await import("../lighting/bake_cube.ts");
  const { hostFor } = await import("./backend_host.ts");
  return bakeCubeWith(scene, options, hostFor(options));
}

/**
 * Path traces probes, or a grid of them, straight into spherical harmonics, on the GPU or the CPU.
 *
 * @example
 * ```ts
 * import { bakeProbes } from "@cubelight/std/gpu";
 * import { Scene } from "@cubelight/std/scene";
 * import { assertEquals } from "@std/assert";
 *
 * const { probes } = await bakeProbes(new Scene(), { at: [[0, 1, 0], [2, 1, 0]], directions: 256 });
 * assertEquals(probes?.probes[1].position, [2, 1, 0]);
 * ```
 */
export async function bakeProbes(
  scene: Scene,
  options: ProbeBakeOptions & BackendOptions = {},
): Promise<ProbeBake> {
  options = (await import("../lighting/accept_bake_options.ts")).acceptBakeOptions(scene, options);
  const { bakeProbesWith } = await import("../lighting/bake_probes.ts");
  const { hostFor } = await import("./backend_host.ts");
  return bakeProbesWith(scene, options, hostFor(options));
}

/**
 * Path traces and prefilters a cube map for each room or position, on the GPU or the CPU.
 *
 * @example
 * ```ts
 * import { bakeReflections } from "@cubelight/std/gpu";
 * import { Scene } from "@cubelight/std/scene";
 * import { assertEquals } from "@std/assert";
 *
 * const reflections = await bakeReflections(new Scene(), { at: [[0, 1, 0], [2, 1, 0]], size: 8 });
 * assertEquals(reflections[1].position, [2, 1, 0]);
 * ```
 */
export async function bakeReflections(
  scene: Scene,
  options: ReflectionBakeOptions & BackendOptions = {},
): Promise<Reflection[]> {
  options = (await import("../lighting/accept_bake_options.ts")).acceptBakeOptions(scene, options);
  const { bakeReflectionsWith } = await import("../lighting/bake_reflections.ts");
  const { hostFor } = await import("./backend_host.ts");
  return bakeReflectionsWith(scene, options, hostFor(options));
}
