import type { CubeMap } from "../images/image.ts";

/** What each texel of a cube map sees, best as a mean over the texel, and how the work is done. */
export interface DenoiseCubeOptions {
  /** Three floats a texel: the share of light that the surface reflects; 1 for the sky. */
  albedo: Float32Array;
  /** Three floats a texel: the surface's normal; zeros for the sky. */
  normal: Float32Array;
  /** One float a texel; `Infinity` for the sky. */
  distance: Float32Array;
  /** Default: one a core. The result does not depend on it. */
  threads?: number;
  /** Stops the work. */
  signal?: AbortSignal;
}

/**
 * Denoises a path-traced cube map, across its edges too. It takes two estimates, each from half of
 * the samples, whose difference shows the noise. Textures, outlines and sharp shadows stay.
 *
 * @example
 * ```ts
 * import { createImage } from "@cubelight/std/images";
 * import { denoiseCube } from "@cubelight/std/lighting";
 * import { assertAlmostEquals } from "@std/assert";
 *
 * const texels = 6 * 16 * 16;
 * const noisy = () => {
 *   const data = new Float32Array(3 * texels).map(() => 2 * Math.random());
 *   return { size: 16, levels: [createImage({ width: 16, height: 16, depth: 6, format: "rgb32f", data })] };
 * };
 * const { levels } = await denoiseCube([noisy(), noisy()], {
 *   albedo: new Float32Array(3 * texels).fill(1),
 *   normal: new Float32Array(3 * texels),
 *   distance: new Float32Array(texels).fill(Infinity),
 * });
 * assertAlmostEquals(levels[0].data[0], 1, 0.3);
 * ```
 */
export async function denoiseCube(
  halves: [CubeMap, CubeMap],
  options: DenoiseCubeOptions,
): Promise<CubeMap> {
  return await (await import("./_denoise_cube.ts")).denoise(halves, options);
}
