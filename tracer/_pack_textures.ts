import { bytesOf } from "../images/bytes.ts";
import { convertImage } from "../images/convert_image.ts";
import type { Image } from "../images/image.ts";
import { srgbToLinear } from "../images/srgb.ts";
import type { Material, Texture } from "../scene/material.ts";
import { isSrgb, type TextureSlot } from "../scene/material_model.ts";
import type { Heap } from "./_heap.ts";
import * as C from "./constants.ts";
import { SCENE_RECORDS, viewRows, writeRecord } from "./records.ts";

const WRAPS = { repeat: 0, clamp: C.CLAMP_U, mirror: C.MIRROR_U };

/** A texture's colours, summed over their channels. */
export interface Brightness {
  mean: number;
  /** At some texture coordinates, roughly. */
  at(u: number, v: number): number;
}

/** Four bytes a texel, or four floats. */
function texelsOf(image: Image): Uint8Array | Float32Array {
  const format = image.data instanceof Float32Array ? "rgba32f" : "rgba8";
  return (image.format === format ? image : convertImage(image, format)).data;
}

function writeTexels(image: Image, target: Uint8Array): void {
  if (image.format !== "rgb8") return target.set(bytesOf(texelsOf(image)));
  const { data } = image, words = new Int32Array(target.buffer, target.byteOffset, data.length / 3);
  for (let from = 0, to = 0; to < words.length; from += 3) {
    words[to++] = data[from] | data[from + 1] << 8 | data[from + 2] << 16 | 255 << 24;
  }
}

/** The linear value of each sRGB byte. */
export function srgbTable(): Float32Array {
  return Float32Array.from({ length: 256 }, (_, byte) => srgbToLinear(byte / 255));
}

/** Gathers the textures of a scene; each texture and each image is stored once. */
export class TexturePacker {
  /** The `USES_` flags of those so far. */
  features = 0;
  #rows = [new Map<Texture, number>(), new Map<Texture, number>()];
  #images = new Map<Image, number>();
  #brightness = new Map<Texture, Brightness>();

  constructor(private readonly heap: Heap) {}

  #store(image: Image): number {
    if (!this.#images.has(image)) {
      const bytes = image.width * image.height * image.depth *
        (image.data instanceof Float32Array ? 16 : 4);
      this.#images.set(image, this.heap.addLater(bytes, (target) => writeTexels(image, target)));
    }
    return this.#images.get(image)!;
  }

  /** The row of the texture in a slot, or 0 for none. */
  add(material: Material, slot: TextureSlot): number {
    const texture = material[slot];
    if (!texture?.image.data.length) return 0;
    const srgb = isSrgb(material, slot), known = this.#rows[+srgb];
    if (known.has(texture)) return known.get(texture)!;
    const { image, wrapU = "repeat", wrapV = "repeat", transform } = texture;
    const isFloat = image.data instanceof Float32Array, rows = viewRows(SCENE_RECORDS.Texture.rows);
    this.features |= C.USES_TEXTURES | (isFloat ? C.USES_FLOAT_TEXELS : 0);
    writeRecord(SCENE_RECORDS.Texture, rows, 0, {
      texels: this.#store(image) * 4,
      width: image.width,
      height: image.height,
      flags: WRAPS[wrapU] | WRAPS[wrapV] << 2 | (texture.filter === "nearest" ? C.NEAREST : 0) |
        (texture.uvSet ? C.SECOND_UV : 0) | (isFloat ? C.FLOAT_TEXELS : srgb ? C.SRGB : 0) |
        (transform ? C.TRANSFORMED : 0),
      matrix: transform,
      shift: transform?.slice(4),
    });
    known.set(texture, this.heap.add(rows.words));
    return known.get(texture)!;
  }

  /** How bright the texture in a slot is, if there is one. */
  brightness(material: Material, slot: TextureSlot): Brightness | undefined {
    const texture = material[slot];
    if (!texture?.image.data.length) return undefined;
    if (this.#brightness.has(texture)) return this.#brightness.get(texture);
    const { image: { width, height }, transform: m = [1, 0, 0, 1, 0, 0] } = texture;
    const data = texelsOf(texture.image);
    const table = isSrgb(material, slot) ? srgbTable() : srgbTable().map((_, byte) => byte / 255);
    const texel = (at: number): number => {
      const value = data instanceof Float32Array
        ? data[at] + data[at + 1] + data[at + 2]
        : table[data[at]] + table[data[at + 1]] + table[data[at + 2]];
      return value > 0 && value < Infinity ? value : 0;
    };
    const index = (t: number, size: number, wrap: Texture["wrapU"]): number => {
      const folded = Math.abs(t - 2 * Math.round(t / 2));
      const within = wrap === "clamp" ? t : wrap === "mirror" ? folded : t - Math.floor(t);
      return Math.min(Math.max(Math.floor(within * size) || 0, 0), size - 1);
    };
    let total = 0;
    for (let at = 0; at < data.length; at += 4) total += texel(at);
    this.#brightness.set(texture, {
      mean: total / (data.length / 4),
      at(u, v) {
        const x = index(m[0] * u + m[2] * v + m[4], width, texture.wrapU);
        return texel((index(m[1] * u + m[3] * v + m[5], height, texture.wrapV) * width + x) * 4);
      },
    });
    return this.#brightness.get(texture);
  }
}
