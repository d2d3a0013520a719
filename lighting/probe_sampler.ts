import type { Vec3 } from "../geometry/mesh.ts";
import { fencedBlend } from "./_fenced_blend.ts";
import { gridBlend, type ProbeBlend } from "./probe_blend.ts";
import { probeCoefficients } from "./probe_coefficients.ts";
import { checkProbeSet } from "./probe_problems.ts";
import { scatteredBlend } from "./_scattered_blend.ts";
import type { ProbeSet } from "./probe_set.ts";
import type { Sh } from "./sh.ts";

// The constants of the basis polynomials, times what the clamped cosine does to each band.
const CONSTANT = 0.886226925452758, LINEAR = 1.0233267079464885;
const PRODUCT = 0.8580855308097834, ZONAL = 0.2477079561003757;

/** Options for {@linkcode ProbeSampler}. */
export interface ProbeSamplerOptions {
  /**
   * How far along the normal a grid is read, in cells; 0 reads at the point itself. Default 0 for a
   * grid with visibility. Else 0.5, as in three.js, which keeps some light from behind a wall off it.
   */
  normalBias?: number;
}

/**
 * Gives the light anywhere among baked probes, in a grid or scattered, favouring the valid ones.
 * A grid's visibility keeps each probe's light on its own side of the walls.
 *
 * @example
 * ```ts
 * import { bakeProbesOnCpu, ProbeSampler } from "@cubelight/std/lighting";
 * import { Scene } from "@cubelight/std/scene";
 * import { assertAlmostEquals } from "@std/assert";
 *
 * const { probes } = await bakeProbesOnCpu(new Scene(), { sky: [1, 1, 1], directions: 1024 });
 * const [red] = new ProbeSampler(probes!).irradiance([0, 0, 0], [0, 1, 0]);
 * assertAlmostEquals(red, Math.PI, 0.05);
 * ```
 */
export class ProbeSampler {
  readonly #coefficients: Float32Array;
  readonly #blend: ProbeBlend;
  readonly #normalBias: number;

  /** Copies what it needs of the probes, and indexes scattered ones. */
  constructor(set: ProbeSet, options: ProbeSamplerOptions = {}) {
    checkProbeSet(set);
    const fenced = set.grid && set.visibility, { normalBias = fenced ? 0 : 0.5 } = options;
    if (!Number.isFinite(normalBias)) {
      throw new RangeError(`normalBias must be a finite number, not ${normalBias}`);
    }
    this.#coefficients = probeCoefficients(set.probes);
    this.#blend = fenced
      ? fencedBlend(set, normalBias)
      : set.grid
      ? gridBlend(set.grid, set.probes)
      : scatteredBlend(set.probes);
    this.#normalBias = fenced ? 0 : normalBias;
  }

  /**
   * The irradiance `E` on a surface, never negative. A matte one shows `albedo · E / π`. The normal
   * may have any length but zero.
   */
  irradiance(point: ArrayLike<number>, normal: ArrayLike<number>): Vec3 {
    const length = Math.sqrt(normal[0] ** 2 + normal[1] ** 2 + normal[2] ** 2);
    if (!(length > 0 && length < Infinity)) {
      throw new RangeError(`The normal must be finite and not zero, not ${Array.from(normal)}`);
    }
    const x = normal[0] / length, y = normal[1] / length, z = normal[2] / length;
    const { indices, weights, step } = this.#blend, bias = this.#normalBias;
    const count = this.#choose(
      point[0] + x * step[0] * bias,
      point[1] + y * step[1] * bias,
      point[2] + z * step[2] * bias,
      [x, y, z],
    );
    const b1 = LINEAR * y, b2 = LINEAR * z, b3 = LINEAR * x, b4 = PRODUCT * x * y;
    const b5 = PRODUCT * y * z, b6 = ZONAL * (3 * z * z - 1), b7 = PRODUCT * x * z;
    const b8 = PRODUCT / 2 * (x * x - y * y), c = this.#coefficients;
    const result: Vec3 = [0, 0, 0];
    for (let channel = 0; channel < 3; channel++) {
      let sum = 0;
      for (let i = 0; i < count; i++) {
        const at = indices[i] * 27 + channel;
        sum += weights[i] * (
          c[at] * CONSTANT + c[at + 3] * b1 + c[at + 6] * b2 + c[at + 9] * b3 + c[at + 12] * b4 +
          c[at + 15] * b5 + c[at + 18] * b6 + c[at + 21] * b7 + c[at + 24] * b8
        );
      }
      result[channel] = Math.max(sum, 0);
    }
    return result;
  }

  /** The radiance at a point as three bands of RGB, such as to light a thing that moves. */
  sh(point: ArrayLike<number>): Sh {
    const count = this.#choose(point[0], point[1], point[2]), { indices, weights } = this.#blend;
    const data = new Float32Array(27);
    for (let k = 0; k < 27; k++) {
      let sum = 0;
      for (let i = 0; i < count; i++) sum += weights[i] * this.#coefficients[indices[i] * 27 + k];
      data[k] = sum;
    }
    return { bands: 3, channels: 3, data };
  }

  /** Chooses the probes of a point, with weights that add up to 1, and gives how many. */
  #choose(x: number, y: number, z: number, normal?: Vec3): number {
    if (!Number.isFinite(x * x + y * y + z * z)) {
      throw new RangeError(`The point must be three finite numbers, not ${[x, y, z]}`);
    }
    const count = this.#blend.choose(x, y, z, normal), { weights } = this.#blend;
    let total = 0;
    for (let i = 0; i < count; i++) total += weights[i];
    for (let i = 0; i < count; i++) weights[i] /= total;
    return count;
  }
}
