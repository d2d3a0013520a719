import type { FloatImage } from "../images/image.ts";
import type { Shape } from "../scene/shape.ts";
import { colorSampler, pageSampler } from "./_sample_image.ts";
import type { LightmappedShape } from "./lightmap_layout.ts";

/** A point of a shape: a triangle's first corner in the indices, and the weights of the other two. */
export interface SurfacePoint {
  corner: number;
  u: number;
  v: number;
}

/** What lights a shape: its page, or else one irradiance all over. */
export interface LookOptions {
  lit?: LightmappedShape;
  page?: FloatImage;
  irradiance?: number;
  /** Whether vertex colours count. */
  tinted: boolean;
}

function blend(
  values: Float32Array,
  indices: Uint32Array,
  point: SurfacePoint,
  k: number,
  width = 2,
): number {
  const { corner, u, v } = point;
  return values[indices[corner] * width + k] * (1 - u - v) +
    values[indices[corner + 1] * width + k] * u + values[indices[corner + 2] * width + k] * v;
}

/** Gives a function for the radiance and the alpha of a shape, were it matte. It reuses its result. */
export function surfaceLook(
  shape: Shape,
  { lit, page, irradiance = Math.PI, tinted }: LookOptions,
): (point: SurfacePoint) => Float32Array {
  const { material } = shape, { indices, uvs, uvs1, colors } = shape.mesh();
  const [base, glow] = (["baseTexture", "emissiveTexture"] as const).map((slot) => {
    const read = colorSampler(material, slot), out = new Float32Array(4);
    const set = material[slot] && (material[slot].uvSet && uvs1 || uvs);
    read(0, 0, out);
    return (point: SurfacePoint) => {
      if (set) read(blend(set, indices, point, 0), blend(set, indices, point, 1), out);
      return out;
    };
  });
  const light = new Float32Array(4).fill(material.unlit ? Math.PI : irradiance);
  const readPage = page && pageSampler(page), result = new Float32Array(4);
  return (point) => {
    if (lit && readPage) {
      const { uvs, charts } = lit;
      readPage(blend(uvs, charts.indices, point, 0), blend(uvs, charts.indices, point, 1), light);
    }
    const color = base(point), emitted = glow(point);
    for (let k = 0; k < 4; k++) {
      result[k] = color[k] * (tinted && colors ? blend(colors, indices, point, k, 4) : 1);
      if (k < 3) result[k] = result[k] * light[k] / Math.PI + emitted[k];
    }
    return result;
  };
}
