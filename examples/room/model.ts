// Collects shapes, materials and lights, and writes them as a binary glTF.
import type { Shape, Vec3 } from "./shapes.ts";

/** A material. Colours are linear. */
export interface Finish {
  color?: Vec3;
  /** A PNG file. */
  picture?: Uint8Array;
  roughness?: number;
  metal?: boolean;
  /** Clear glass of this thickness; 0 is a thin sheet. */
  glass?: number;
  /** Its own radiance. */
  glow?: Vec3;
  /** No gloss at all. */
  matte?: boolean;
  bothSides?: boolean;
  /** Any more extensions of the material. */
  more?: object;
}

/** Where a thing stands. It is tilted about X, then turned about Y, by degrees. */
export interface Pose {
  at?: Vec3;
  turn?: number;
  tilt?: number;
  scale?: Vec3;
}

/** A glTF node, which may be given children. */
export type Node = Record<string, unknown> & { children?: number[] };

/** How a shape is added. */
export interface Part extends Pose {
  finish: Finish;
  parent?: Node;
  /** Those of its primitive. */
  extras?: object;
  /** Gives it a morph target. */
  swells?: true;
}

type List = "nodes" | "meshes" | "materials" | "accessors" | "bufferViews" | "images" | "textures";

/** A glTF in the making. */
export class Model {
  readonly #json: Partial<Record<List, object[]>> = {};
  readonly #roots: number[] = [];
  readonly #lights: object[] = [];
  readonly #chunks: Uint8Array[] = [];
  readonly #known = new Map<object, unknown>();
  #length = 0;

  #push(list: List, item: object): number {
    return (this.#json[list] ??= []).push(item) - 1;
  }

  #once<T>(key: object, make: () => T): T {
    if (!this.#known.has(key)) this.#known.set(key, make());
    return this.#known.get(key) as T;
  }

  #view({ buffer, byteOffset, byteLength }: ArrayBufferView): number {
    const padded = new Uint8Array(byteLength + 3 & ~3), start = this.#length;
    padded.set(new Uint8Array(buffer, byteOffset, byteLength));
    this.#chunks.push(padded);
    this.#length += padded.length;
    return this.#push("bufferViews", { buffer: 0, byteOffset: start, byteLength });
  }

  #floats(values: number[], width: number): number {
    return this.#once(values, () => {
      const floats = Float32Array.from(values);
      const [min, max] = [Math.min, Math.max].map((pick) =>
        [0, 1, 2].slice(0, width).map((k) => pick(...floats.filter((_, i) => i % width === k)))
      );
      const bufferView = this.#view(floats), count = values.length / width;
      return this.#push("accessors", {
        bufferView,
        componentType: 5126,
        type: `VEC${width}`,
        count,
        min,
        max,
      });
    });
  }

  #material(
    { color = [1, 1, 1], picture, roughness = 0.9, metal, glass, glow, matte, bothSides, more }:
      Finish,
  ): number {
    const source = picture &&
      this.#push("images", { bufferView: this.#view(picture), mimeType: "image/png" });
    const emissiveStrength = glow && Math.max(...glow);
    return this.#push("materials", {
      pbrMetallicRoughness: {
        baseColorFactor: [...color, 1],
        baseColorTexture: picture && { index: this.#push("textures", { source }) },
        metallicFactor: metal ? 1 : 0,
        roughnessFactor: roughness,
      },
      emissiveFactor: glow?.map((value) => value / emissiveStrength!),
      doubleSided: bothSides,
      extensions: {
        ...glow && { KHR_materials_emissive_strength: { emissiveStrength } },
        ...matte && { KHR_materials_specular: { specularFactor: 0 } },
        ...glass !== undefined && { KHR_materials_transmission: { transmissionFactor: 1 } },
        ...glass && { KHR_materials_volume: { thicknessFactor: glass } },
        ...more,
      },
    });
  }

  /** Adds a node, under another or at the top. */
  group({ at, turn = 0, tilt = 0, scale }: Pose, parent?: Node): Node {
    const [y, x] = [turn, tilt].map((degrees) => degrees * Math.PI / 360), { sin, cos } = Math;
    const rotation = [cos(y) * sin(x), sin(y) * cos(x), -sin(y) * sin(x), cos(y) * cos(x)];
    const node = { translation: at, rotation: turn || tilt ? rotation : undefined, scale };
    (parent ? parent.children ??= [] : this.#roots).push(this.#push("nodes", node));
    return node;
  }

  /** Adds a shape. The same shape or finish is stored once. */
  add(
    shape: Shape,
    { finish, parent, extras, swells, ...pose }: Part,
  ): Node {
    const { positions, normals, uvs, indices } = shape;
    const sets = finish.picture || extras ? uvs : [];
    const primitive = {
      attributes: {
        POSITION: this.#floats(positions, 3),
        NORMAL: this.#floats(normals, 3),
        ...Object.fromEntries(sets.map((set, i) => [`TEXCOORD_${i}`, this.#floats(set, 2)])),
      },
      indices: this.#once(indices, () => {
        const bufferView = this.#view(Uint16Array.from(indices)), count = indices.length;
        return this.#push("accessors", { bufferView, componentType: 5123, type: "SCALAR", count });
      }),
      material: this.#once(finish, () => this.#material(finish)),
      extras,
      targets: swells && [{ POSITION: this.#floats(normals, 3) }],
    };
    return Object.assign(this.group(pose, parent), {
      mesh: this.#push("meshes", { primitives: [primitive] }),
    });
  }

  /** Adds a light of `KHR_lights_punctual`. It shines along its −Z. */
  light(light: { type: string; intensity: number; color?: Vec3 }, pose: Pose): void {
    this.group(pose).extensions = { KHR_lights_punctual: { light: this.#lights.push(light) - 1 } };
  }

  /** The file, with any more top-level fields. */
  async toGlb(more: object = {}): Promise<Uint8Array<ArrayBuffer>> {
    const lights = this.#lights,
      body = {
        asset: { version: "2.0" },
        scene: 0,
        scenes: [{ nodes: this.#roots }],
        ...this.#json,
        buffers: [{ byteLength: this.#length }],
        extensions: lights.length ? { KHR_lights_punctual: { lights } } : undefined,
        ...more,
      };
    const used = [...new Set(JSON.stringify(body).match(/KHR_\w+/g))];
    const text = JSON.stringify({ ...body, extensionsUsed: used.length ? used : undefined });
    const json = text.padEnd(text.length + 3 & ~3), total = 28 + json.length + this.#length;
    const head = ["glTF", Uint32Array.of(2, total, json.length), "JSON", json];
    const parts = [...head, Uint32Array.of(this.#length), "BIN\0", ...this.#chunks];
    return new Uint8Array(await new Blob(parts as BlobPart[]).arrayBuffer());
  }
}
