import type { Vec3 } from "../geometry/mesh.ts";
import { clampedHalves } from "./_clamped_halves.ts";
import { probeCoefficients } from "./probe_coefficients.ts";
import { checkProbeSet } from "./probe_problems.ts";
import type { ProbeSet } from "./probe_set.ts";

/** The RGBA texels that hold a probe's 27 coefficients. */
const TEXELS = 7;

/** Options for {@linkcode threeProbeGrid} and {@linkcode threeCubeFaces}. */
export interface ThreeTextureOptions {
  /** Multiplies the light, which half floats hold only up to 65,504. Default 1. */
  scale?: number;
}

/** What three.js's `LightProbeGrid` is made of. */
export interface ThreeProbeGrid {
  /** The width, height and depth of its box: the constructor's first three arguments. */
  size: Vec3;
  /** The probes along each axis: the constructor's other three. */
  counts: Vec3;
  /** Its `position`. */
  center: Vec3;
  /** The RGBA half floats of its `texture`. */
  atlas: Uint16Array;
  /** The width, height and depth of that texture. */
  atlasSize: Vec3;
}

/**
 * Lays a baked grid out as three.js's `LightProbeGrid` holds it, with no use of three.js.
 *
 * @example
 * ```ts
 * import { bakeProbesOnCpu, type ProbeGridOptions, threeProbeGrid } from "@cubelight/std/lighting";
 * import { Scene } from "@cubelight/std/scene";
 * import { assertEquals } from "@std/assert";
 *
 * const grid: ProbeGridOptions = { spacing: 1, bounds: { min: [0, 0, 0], max: [4, 2, 1] } };
 * const { probes } = await bakeProbesOnCpu(new Scene(), { grid, directions: 64 });
 * const { center, atlasSize } = threeProbeGrid(probes!);
 * assertEquals([center, atlasSize], [[2, 1, 0.5], [4, 2, 21]]);
 * ```
 *
 * @throws {TypeError} If the probes are not a grid.
 */
export function threeProbeGrid(set: ProbeSet, options: ThreeTextureOptions = {}): ThreeProbeGrid {
  checkProbeSet(set);
  if (!set.grid) throw new TypeError("These probes are not a grid: bake them with one");
  const { min, max, counts: [nx, ny, nz] } = set.grid, layer = nx * ny;
  const halves = clampedHalves(probeCoefficients(set.probes, TEXELS * 4), options.scale ?? 1);
  const atlas = new Uint16Array(layer * (nz + 2) * TEXELS * 4);
  // Seven volumes are stacked along z. Each repeats its end slices, so that filtering stays in it.
  for (let texel = 0, to = 0; texel < TEXELS; texel++) {
    for (let slice = -1; slice <= nz; slice++) {
      const first = Math.max(0, Math.min(slice, nz - 1)) * layer;
      for (let probe = first; probe < first + layer; probe++) {
        for (let i = 0; i < 4; i++) atlas[to++] = halves[(probe * TEXELS + texel) * 4 + i];
      }
    }
  }
  return {
    size: max.map((high, axis) => high - min[axis]) as Vec3,
    counts: [nx, ny, nz],
    center: max.map((high, axis) => (high + min[axis]) / 2) as Vec3,
    atlas,
    atlasSize: [nx, ny, (nz + 2) * TEXELS],
  };
}
