import { encodeCompactHdr } from "../images/encode_compact_hdr.ts";
import { prefilterRoughness } from "./prefilter_roughness.ts";
import type { Reflection } from "./reflection.ts";
import type { ReflectionManifest } from "./reflection_manifest.ts";

/**
 * The files that a page loads reflections from, by name: `reflections.json`, and a compact
 * `reflection-N.chdr` for each.
 *
 * @example
 * ```ts
 * import { bakeReflectionsOnCpu, encodeReflections } from "@cubelight/std/lighting";
 * import { Scene } from "@cubelight/std/scene";
 * import { assertEquals } from "@std/assert";
 *
 * const files = encodeReflections(await bakeReflectionsOnCpu(new Scene(), { size: 8 }));
 * assertEquals(Object.keys(files), ["reflection-0.chdr", "reflections.json"]);
 * ```
 *
 * @throws {RangeError} If there are none, or they are not all prefiltered and of one size.
 */
export function encodeReflections(reflections: Reflection[]): Record<string, Uint8Array> {
  if (!reflections.length) throw new RangeError("There are no reflections to encode");
  const { size } = reflections[0].cubeMap, roughness = prefilterRoughness(size);
  const files: Record<string, Uint8Array> = {};
  const cubes = reflections.map(({ cubeMap, position, box }, i) => {
    if (cubeMap.size !== size || cubeMap.levels.length !== roughness.length) {
      throw new RangeError(
        `Reflection ${i} must have the size ${size} and the ${roughness.length} levels of prefilterGgx`,
      );
    }
    const file = `reflection-${i}.chdr`;
    files[file] = encodeCompactHdr(cubeMap);
    return { file, position, box };
  });
  const manifest: ReflectionManifest = { version: 1, roughness, cubes };
  return {
    ...files,
    "reflections.json": new TextEncoder().encode(`${JSON.stringify(manifest)}\n`),
  };
}
