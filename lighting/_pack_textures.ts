import { convertImage } from "../images/convert_image.ts";
import type { Image } from "../images/image.ts";
import * as layout from "../kernels/_path_layout.as.ts";
import type { Texture } from "../scene/material.ts";
import type { Tables } from "./_tables.ts";

const WRAPS = { repeat: 0, clamp: layout.WRAP_CLAMP, mirror: layout.WRAP_MIRROR };

/** Gathers the textures of a scene; each texture and each image is stored once. */
export class TexturePacker {
  #tables: Tables;
  #rows = new Map<Texture, number>();
  #images = new Map<Image, { first: number; data: Uint8Array | Float32Array; mean?: number }>();
  #words = 0;

  constructor(tables: Tables) {
    this.#tables = tables;
  }

  #store(image: Image): { first: number; data: Uint8Array | Float32Array; mean?: number } {
    let stored = this.#images.get(image);
    if (!stored) {
      const format = image.data instanceof Float32Array ? "rgba32f" : "rgba8";
      const { data } = image.format === format ? image : convertImage(image, format);
      this.#images.set(image, stored = { first: this.#words, data });
      this.#words += data.byteLength / 4;
    }
    return stored;
  }

  /** Whether any image so far holds floats. */
  get hasFloats(): boolean {
    return [...this.#images.values()].some(({ data }) => data instanceof Float32Array);
  }

  /** The row of a texture, or 0 for none. */
  add(texture: Texture | undefined): number {
    if (!texture?.image.data.length) return 0;
    let row = this.#rows.get(texture);
    if (row) return row;
    const { image, wrapU = "repeat", wrapV = "repeat", transform = [1, 0, 0, 1, 0, 0] } = texture;
    const flags = WRAPS[wrapU] | WRAPS[wrapV] << 2 |
      (texture.filter === "nearest" ? layout.NEAREST : 0) |
      (texture.uvSet ? layout.SECOND_UV : 0) |
      (image.data instanceof Float32Array ? layout.FLOAT_TEXELS : 0);
    row = this.#tables.addWords([this.#store(image).first, image.width, image.height, flags]) / 4;
    this.#tables.addReals(transform);
    this.#rows.set(texture, row);
    return row;
  }

  /** The mean linear value of a texture's colours; 1 for none. */
  brightness(texture: Texture | undefined): number {
    if (!texture?.image.data.length) return 1;
    const stored = this.#store(texture.image), { data } = stored, { reals } = this.#tables;
    if (stored.mean === undefined) {
      const isFloat = data instanceof Float32Array;
      let total = 0;
      for (let i = 0; i < data.length; i++) {
        const value = isFloat ? data[i] : reals[layout.SRGB_TABLE + data[i]];
        if (i % 4 < 3 && value > 0 && value < Infinity) total += value;
      }
      stored.mean = total / (data.length * 0.75);
    }
    return stored.mean;
  }

  /** The texels of all the images, one after another. */
  finish(): Uint8Array {
    const bytes = new Uint8Array(this.#words * 4);
    for (const { first, data } of this.#images.values()) {
      bytes.set(new Uint8Array(data.buffer, data.byteOffset, data.byteLength), first * 4);
    }
    return bytes;
  }
}
