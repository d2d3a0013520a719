import type { Scene } from "../../scene/scene.ts";
import { loadFiles } from "./_files.ts";

type Json = Record<string, unknown>;
type Numbers = Int8Array | Uint8Array | Int16Array | Uint16Array | Uint32Array | Float32Array;

const COMPONENT_TYPES = [
  Int8Array,
  Uint8Array,
  Int16Array,
  Uint16Array,
  Int32Array,
  Uint32Array,
  Float32Array,
];

/** Writes glTF with any JSON, valid or not. Accessor 0 is a triangle of area 1 that faces +Z. */
export class GltfBuilder {
  bytes: number[] = [];
  bufferViews: Json[] = [];
  accessors: Json[] = [];

  constructor() {
    this.floats("VEC3", 0, 0, 0, 2, 0, 0, 0, 1, 0);
  }

  view(values: Numbers, more: Json = {}): number {
    const byteOffset = this.bytes.length;
    this.bytes.push(...new Uint8Array(values.buffer, values.byteOffset, values.byteLength));
    return this.bufferViews.push({
      buffer: 0,
      byteOffset,
      byteLength: values.byteLength,
      ...more,
    }) - 1;
  }

  accessor(type: string, values: Numbers, more: Json = {}): number {
    const width = type === "SCALAR" ? 1 : type === "MAT4" ? 16 : Number(type[3]);
    const componentType = 5120 + COMPONENT_TYPES.findIndex((array) => values instanceof array);
    return this.accessors.push({
      bufferView: this.view(values),
      type,
      componentType,
      count: values.length / width,
      ...more,
    }) - 1;
  }

  floats(type: string, ...values: number[]): number {
    return this.accessor(type, Float32Array.from(values));
  }

  /** The file's JSON: one node with one primitive, unless `more` says otherwise. */
  json(primitive: Json = {}, more: Json = {}): Json {
    const uri = `data:application/octet-stream;base64,${btoa(String.fromCharCode(...this.bytes))}`;
    return {
      asset: { version: "2.0" },
      buffers: [{ uri, byteLength: this.bytes.length }],
      bufferViews: this.bufferViews,
      accessors: this.accessors,
      meshes: [{ primitives: [{ attributes: { POSITION: 0 }, ...primitive }] }],
      nodes: [{ mesh: 0 }],
      ...more,
    };
  }

  load(primitive: Json = {}, more: Json = {}): Promise<Scene> {
    return loadFiles({ "a.gltf": JSON.stringify(this.json(primitive, more)) });
  }
}
