// What we use of PlayCanvas, which is no dependency.
import type { Gltf } from "./_contents.ts";

export interface Mat4 {
  data: Float32Array;
  copy(from: Mat4): Mat4;
  invert(): Mat4;
  mul2(left: Mat4, right: Mat4): Mat4;
}

export interface Texture {
  destroy(): void;
}

export interface ShaderOptions {
  litOptions: { reflectionSource: string; lightMapWithoutAmbient: boolean };
}

export interface Material {
  /** Undefined unless it is a `StandardMaterial`. */
  useLighting?: boolean;
  useSkybox: boolean;
  ambient: { set(r: number, g: number, b: number): void };
  onUpdateShader?: (options: ShaderOptions) => ShaderOptions;
  getShaderChunks(language: string): Map<string, string>;
  setParameter(name: string, value: unknown): void;
  clone(): Material;
  update(): void;
  destroy(): void;
}

export interface GraphNode {
  getWorldTransform(): Mat4;
}

export interface MeshInstance {
  mesh: object;
  material: Material;
  node: GraphNode;
}

/** What a container asset keeps of its glTF. Lists are in the file's order. */
export interface Container {
  gltf: Gltf;
  nodes: GraphNode[];
  renders: { meshes: object[] }[];
}

export interface App {
  graphicsDevice: object;
  assets: { list(): { type: string; resource?: { data?: Container } }[] };
  on(event: string, listener: () => void): { off(): void };
}

export interface Entity extends GraphNode {
  _app: App;
  findComponents(type: string): { meshInstances?: MeshInstance[] }[];
}

export interface Namespace {
  Mat4: new () => Mat4;
  Texture: new (device: object, options: object) => Texture;
}
