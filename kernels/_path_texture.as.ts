// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// Texture lookups, filtered in linear light.
import {
  FLOAT_TEXELS,
  NEAREST,
  SECOND_UV,
  SRGB_TABLE,
  WRAP_CLAMP,
  WRAP_MIRROR,
} from "./_path_layout.as.ts";
import { mix, wOf, xOf, yOf, zOf } from "./_path_math.as.ts";
import { field, real, row, texels } from "./_path_tables.as.ts";

/** Brings a texture coordinate into 0..1, and NaN to 0. */
// @inline
function wrap(t: f32, mode: u32): f32 {
  if (mode == WRAP_MIRROR) t = abs<f32>(t - 2 * nearest<f32>(t * 0.5));
  else if (mode != WRAP_CLAMP) t -= floor<f32>(t);
  return t > 0 ? (t < 1 ? t : 1) : 0;
}

/** The texel that stands for one just past an edge. */
// @inline
function inside(index: i32, size: i32, mode: u32): i32 {
  if (<u32> index < <u32> size) return index;
  return (index < 0) == (mode == 0) ? size - 1 : 0;
}

// @inline
function texel(first: usize, index: i32, flags: u32): v128 {
  if (flags & FLOAT_TEXELS) return v128.load(first + (index << 4));
  const bytes = load<u32>(first + (index << 2));
  return f32x4(
    real(SRGB_TABLE + (bytes & 255)),
    real(SRGB_TABLE + ((bytes >> 8) & 255)),
    real(SRGB_TABLE + ((bytes >> 16) & 255)),
    <f32> <i32> (bytes >> 24) / 255,
  );
}

/** The colour and alpha of a texture, given a point's two pairs of coordinates. */
export function sampleTexture(texture: u32, uvs: v128): v128 {
  const first = texels + (field(texture, 0) << 2), flags = field(texture, 3);
  const width = <i32> field(texture, 1), height = <i32> field(texture, 2);
  const u = flags & SECOND_UV ? zOf(uvs) : xOf(uvs), v = flags & SECOND_UV ? wOf(uvs) : yOf(uvs);
  const matrix = row(texture + 1), shift = row(texture + 2);
  const wrapU = flags & 3, wrapV = (flags >> 2) & 3;
  const x = wrap(xOf(matrix) * u + zOf(matrix) * v + xOf(shift), wrapU) * <f32> width;
  const y = wrap(yOf(matrix) * u + wOf(matrix) * v + yOf(shift), wrapV) * <f32> height;
  if (flags & NEAREST) {
    return texel(first, min(<i32> y, height - 1) * width + min(<i32> x, width - 1), flags);
  }
  const left = floor<f32>(x - 0.5), top = floor<f32>(y - 0.5);
  const x0 = inside(<i32> left, width, wrapU), x1 = inside(<i32> left + 1, width, wrapU);
  const y0 = inside(<i32> top, height, wrapV) * width;
  const y1 = inside(<i32> top + 1, height, wrapV) * width;
  return mix(
    mix(texel(first, y0 + x0, flags), texel(first, y0 + x1, flags), x - 0.5 - left),
    mix(texel(first, y1 + x0, flags), texel(first, y1 + x1, flags), x - 0.5 - left),
    y - 0.5 - top,
  );
}
