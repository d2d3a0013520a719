import type { FloatImage } from "../images/image.ts";
import { kernel } from "../kernels/brdf.generated.ts";
import { BRDF_SAMPLES, brdfSamples, brdfSize } from "./filter_plan.ts";

/** Options of {@linkcode brdfTable} and its GPU form. */
export interface BrdfTableOptions {
  /** The width and height, up to 1024. Default: 128. */
  size?: number;
}

/**
 * The table that completes a prefiltered cube map: a GGX surface reflects `f0 · red + f90 · green`
 * of the prefiltered light. Texel centres run from 0 to 1 in `n·v` rightwards, and in perceptual
 * roughness downwards. Shadowing is height-correlated Smith and Fresnel is Schlick's; blue is 0.
 *
 * @example
 * ```ts
 * import { brdfTable } from "@cubelight/std/lighting";
 * import { assertAlmostEquals } from "@std/assert";
 *
 * const [scale, bias] = brdfTable({ size: 32 }).data.subarray(3 * 31); // smooth, seen head-on
 * assertAlmostEquals(scale + bias, 1, 1e-3);
 * ```
 */
export function brdfTable(options: BrdfTableOptions = {}): FloatImage {
  const size = brdfSize(options), samples = brdfSamples(), table = samples.byteLength;
  const memory = new WebAssembly.Memory({ initial: Math.ceil((table + 12 * size ** 2) / 65536) });
  const { exports } = new WebAssembly.Instance(kernel(), { env: { memory } });
  const fillRow = exports.fillRow as (...args: number[]) => void;
  const floats = new Float32Array(memory.buffer);
  floats.set(samples);
  for (let y = 0; y < size; y++) fillRow(table + 12 * size * y, y, size, 0, BRDF_SAMPLES);
  const data = floats.slice(samples.length, samples.length + 3 * size ** 2);
  return { width: size, height: size, depth: 1, format: "rgb32f", data };
}
