// @internal Shared between modules; no part of the public API.
import type { Scene } from "../scene/scene.ts";
import { bakeCubeWith } from "./bake_cube.ts";
import { BAKE_LIMITS, checkInteger, checkPoint, checkTraceOptions } from "./check_bake_options.ts";
import { placeReflections } from "./place_reflections.ts";
import type { Reflection, ReflectionBakeOptions } from "./reflection.ts";
import { REFLECTION_SIZE, reflectionOf } from "./reflection_of.ts";
import type { BackendHost } from "./stage.ts";

/** Bakes reflections on the back end that `host` provides. */
export async function bakeReflectionsWith(
  scene: Scene,
  options: ReflectionBakeOptions,
  host: BackendHost,
): Promise<Reflection[]> {
  const { at: given, rooms = !given, signal, threads, onProgress } = options;
  checkTraceOptions(options);
  checkInteger("size", options.size, [1, REFLECTION_SIZE]);
  checkInteger("The number of positions", given?.length, [rooms ? 0 : 1, BAKE_LIMITS.reflections]);
  given?.forEach((point, i) => checkPoint(`at[${i}]`, point));
  const positions = rooms ? await placeReflections(scene, options) : given ?? [];
  const count = positions.length || 1, reflections: Reflection[] = [];
  for (let i = 0; i < count; i++) {
    const { cubeMap, position, room } = await bakeCubeWith(scene, {
      ...options,
      at: positions[i],
      onProgress: (fraction) => onProgress?.((i + fraction) / count),
    }, host);
    const glossy = await reflectionOf(cubeMap, { signal, threads });
    reflections.push({ position, ...room && { box: room }, cubeMap: glossy });
  }
  return reflections;
}
