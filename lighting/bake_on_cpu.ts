import type { Scene } from "../scene/scene.ts";
import type { BackendHost } from "./stage.ts";
import type { CubeBake, CubeBakeOptions, ProbeBake, ProbeBakeOptions } from "./bake_options.ts";
import type { Reflection, ReflectionBakeOptions } from "./reflection.ts";

const onCpu: BackendHost = (_, work) => work();

/**
 * Path traces a cube map and its spherical harmonics in WebAssembly, on all cores. One seed gives
 * the same bytes at any number of threads.
 *
 * @example
 * ```ts
 * import { bakeOnCpu } from "@cubelight/std/lighting";
 * import { Scene } from "@cubelight/std/scene";
 * import { assertAlmostEquals } from "@std/assert";
 *
 * const { cubeMap } = await bakeOnCpu(new Scene(), { size: 4, sky: [0.5, 0.7, 1] });
 * assertAlmostEquals(cubeMap.levels[0].data[0], 0.5, 1e-6);
 * ```
 */
export async function bakeOnCpu(scene: Scene, options: CubeBakeOptions = {}): Promise<CubeBake> {
  options = (await import("./accept_bake_options.ts")).acceptBakeOptions(scene, options);
  const { bakeCubeWith } = await import("./bake_cube.ts");
  return bakeCubeWith(scene, options, onCpu);
}

/**
 * Path traces probes straight into spherical harmonics in WebAssembly, on all cores.
 *
 * @example
 * ```ts
 * import { bakeProbesOnCpu } from "@cubelight/std/lighting";
 * import { Scene, Shape } from "@cubelight/std/scene";
 * import { assertEquals } from "@std/assert";
 *
 * const scene = new Scene();
 * scene.add(new Shape({ geometry: { type: "cone", radius: 1, height: 2 } }));
 * const { probes } = await bakeProbesOnCpu(scene, { grid: { counts: [2, 2, 2] }, directions: 256 });
 * assertEquals(probes?.probes.length, 8);
 * ```
 */
export async function bakeProbesOnCpu(
  scene: Scene,
  options: ProbeBakeOptions = {},
): Promise<ProbeBake> {
  options = (await import("./accept_bake_options.ts")).acceptBakeOptions(scene, options);
  const { bakeProbesWith } = await import("./bake_probes.ts");
  return bakeProbesWith(scene, options, onCpu);
}

/**
 * Path traces and prefilters a cube map for each room or position, in WebAssembly, on all cores.
 *
 * @example
 * ```ts
 * import { bakeReflectionsOnCpu } from "@cubelight/std/lighting";
 * import { Scene, Shape } from "@cubelight/std/scene";
 * import { assertEquals } from "@std/assert";
 *
 * const scene = new Scene().add(new Shape({ geometry: { type: "box", size: [4, 3, 6] } }));
 * const [{ box }] = await bakeReflectionsOnCpu(scene, { at: [[1, 0, 0]], size: 8, samples: 1 });
 * assertEquals(box, { min: [-2, -1.5, -3], max: [2, 1.5, 3] });
 * ```
 */
export async function bakeReflectionsOnCpu(
  scene: Scene,
  options: ReflectionBakeOptions = {},
): Promise<Reflection[]> {
  options = (await import("./accept_bake_options.ts")).acceptBakeOptions(scene, options);
  const { bakeReflectionsWith } = await import("./bake_reflections.ts");
  return bakeReflectionsWith(scene, options, onCpu);
}
