// Reading pages and textures between their texels, as a GPU does.
import type { FloatImage, Image } from "../images/image.ts";
import { imageFormatInfo, isFloatImage } from "../images/image_format.ts";
import { srgbToLinear } from "../images/srgb.ts";
import type { Material, TextureWrap } from "../scene/material.ts";
import { isSrgb } from "../scene/material_model.ts";

/** Writes linear RGBA at texture coordinates into `out`. */
export type Sampler = (u: number, v: number, out: Float32Array) => void;

function wrapped(index: number, size: number, wrap: TextureWrap): number {
  if (index >= 0 && index < size) return index;
  if (wrap === "clamp") return index < 0 ? 0 : size - 1;
  const period = wrap === "mirror" ? 2 * size : size, rest = (index % period + period) % period;
  return rest < size ? rest : period - 1 - rest;
}

let byteTables: [linear: Float32Array, srgb: Float32Array] | undefined;

function bilinear(
  image: Image,
  { wrapU, wrapV, srgb }: { wrapU: TextureWrap; wrapV: TextureWrap; srgb: boolean },
): Sampler {
  const { width, height, data } = image, { channels } = imageFormatInfo(image.format);
  const ramp = () => Float32Array.from({ length: 256 }, (_, byte) => byte / 255);
  byteTables ??= [ramp(), ramp().map(srgbToLinear)];
  const table = isFloatImage(image) ? undefined : byteTables[+srgb], step = channels < 3 ? 0 : 1;
  return (u, v, out) => {
    const x = u * width - 0.5, y = v * height - 0.5, left = Math.floor(x), top = Math.floor(y);
    out[0] =
      out[1] =
      out[2] =
      out[3] =
        0;
    for (let corner = 0; corner < 4; corner++) {
      const i = corner & 1, j = corner >> 1;
      const weight = (i ? x - left : 1 - x + left) * (j ? y - top : 1 - y + top);
      const at = (wrapped(top + j, height, wrapV) * width + wrapped(left + i, width, wrapU)) *
        channels;
      for (let k = 0; k < 3; k++) {
        out[k] += weight * (table ? table[data[at + k * step]] : data[at + k * step]);
      }
      out[3] += weight * (channels & 1 ? 1 : data[at + channels - 1] / (table ? 255 : 1));
    }
  };
}

/** Reads a page of light. */
export function pageSampler(page: FloatImage): Sampler {
  return bilinear(page, { wrapU: "clamp", wrapV: "clamp", srgb: false });
}

/** Reads a material's base colour and alpha, or its emission: the factor times the texture. */
export function colorSampler(material: Material, slot: "baseTexture" | "emissiveTexture"): Sampler {
  const { baseColor = [1, 1, 1], alpha = 1, emissive = [0, 0, 0] } = material,
    texture = material[slot];
  const factor = Float32Array.of(...slot === "baseTexture" ? baseColor : emissive, alpha);
  if (!texture) return (_u, _v, out) => out.set(factor);
  const { wrapU = "repeat", wrapV = "repeat", transform: [a, b, c, d, e, f] = [1, 0, 0, 1, 0, 0] } =
    texture;
  const read = bilinear(texture.image, { wrapU, wrapV, srgb: isSrgb(material, slot) });
  return (u, v, out) => {
    read(a * u + c * v + e || 0, b * u + d * v + f || 0, out);
    for (let k = 0; k < 4; k++) out[k] *= factor[k];
  };
}
