// @internal Shared between modules; no part of the public API.
// What both back ends decide before they filter a cube map.
import type { BrdfTableOptions } from "./brdf_table.ts";
import type { IrradianceMapOptions } from "./irradiance_map.ts";
import type { PrefilterGgxOptions } from "./prefilter_ggx.ts";
import { prefilterRoughness } from "./prefilter_roughness.ts";

/** The most leaves along a face of a light tree: 64 MB of cells. */
const MAX_LEAVES = 512;
/** The widest irradiance map or BRDF table. Both are far smoother than this can show. */
const MAX_TABLE_SIZE = 1024;
/** The samples in a texel of the BRDF table, over half of the symmetric lobe. */
export const BRDF_SAMPLES = 512;

/** One level to make. A roughness of 0 copies the source. */
export interface FilterLevel {
  size: number;
  roughness: number;
}

/**
 * The square of the distance from the normal at which a GGX lobe has fallen to a quarter, for a
 * perceptual roughness, whose square is GGX's α.
 */
export function squaredLobeWidth(roughness: number): number {
  const alpha2 = roughness ** 4;
  // At roughness 1 the width is infinite and only the cosine is left; 1e5 is as good.
  return Math.min(Math.max(4 * alpha2 / (1 - alpha2), 1e-6), 1e5);
}

/** The leaves along a face: the source's texels, unless they are far finer than every lobe. */
export function leavesFor(size: number, levels: FilterLevel[]): number {
  const rough = levels.filter(({ roughness }) => roughness > 0);
  const width = Math.sqrt(Math.min(...rough.map((level) => squaredLobeWidth(level.roughness))));
  const wanted = Math.min(size, Math.max(128, 32 / width), MAX_LEAVES);
  return Math.max(2, 2 ** Math.ceil(Math.log2(wanted)));
}

/** The levels of a GGX chain, checked. */
export function ggxLevels(size: number, options: PrefilterGgxOptions): FilterLevel[] {
  const { roughness: values = prefilterRoughness(size) } = options;
  const most = 32 - Math.clz32(size);
  if (!(values.length >= 1 && values.length <= most)) {
    throw new RangeError(
      `A cube map of size ${size} has 1 to ${most} levels, so not ${values.length} of roughness`,
    );
  }
  return values.map((roughness, level) => {
    if (!(roughness <= 1 && (level === 0 ? roughness >= 0 : roughness > 0))) {
      const least = level === 0 ? "at least" : "above";
      throw new RangeError(
        `The roughness of level ${level} must be ${least} 0 and at most 1, not ${roughness}`,
      );
    }
    return { size: size >> level, roughness };
  });
}

/** Refuses a size that is not a whole number within the limit. */
function checkTableSize(size: number): number {
  if (Number.isInteger(size) && size >= 1 && size <= MAX_TABLE_SIZE) return size;
  throw new RangeError(`size must be a whole number from 1 to ${MAX_TABLE_SIZE}, not ${size}`);
}

/** The one level of an irradiance map: at roughness 1, the GGX lobe is the cosine. */
export function irradianceLevels({ size = 32 }: IrradianceMapOptions): FilterLevel[] {
  return [{ size: checkTableSize(size), roughness: 1 }];
}

/** The size of a BRDF table, checked. */
export function brdfSize({ size = 128 }: BrdfTableOptions): number {
  return checkTableSize(size);
}

/**
 * A lattice on half of a spherical cap: all heights, then all cosines of the angle, then all
 * weights. It is denser near the rim, where the lobe has its long tail.
 */
export function brdfSamples(): Float32Array {
  const samples = new Float32Array(3 * BRDF_SAMPLES), golden = (Math.sqrt(5) - 1) / 2;
  for (let i = 0; i < BRDF_SAMPLES; i++) {
    const root = (i + 0.5) / BRDF_SAMPLES;
    samples[i] = root * root;
    samples[BRDF_SAMPLES + i] = Math.cos(2 * Math.PI * golden * i);
    samples[2 * BRDF_SAMPLES + i] = 2 * root / BRDF_SAMPLES;
  }
  return samples;
}
