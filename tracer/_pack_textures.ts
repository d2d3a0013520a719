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

interface Stored {
  first: number;
  data: Uint8Array | Float32Array;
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
  #images = new Map<Image, Stored>();
  #brightness = new Map<Texture, Brightness>();

  constructor(private readonly heap: Heap) {}

  #store(image: Image): Stored {
    let stored = this.#images.get(image);
    if (!stored) {
      const format = image.data instanceof Float32Array ? "rgba32f" : "rgba8";
      const { data } = image.format === format ? image : convertImage(image, format);
      this.#images.set(image, stored = { first: this.heap.add(data), data });
    }
    return stored;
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
      texels: this.#store(image).first * 4,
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
    const { data } = this.#store(texture.image);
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
