// What we use of three.js, which is no dependency.
import type { Place } from "./_contents.ts";
import type { Prepared, Surface } from "./_prepare.ts";

export interface Matrix4 {
  clone(): Matrix4;
  copy(from: Matrix4): Matrix4;
  invert(): Matrix4;
  identity(): Matrix4;
}

export interface Texture {
  dispose(): void;
}

/** A shader of `WebGLRenderer`, before it is compiled. */
export interface Shader {
  fragmentShader: string;
  uniforms: Record<string, { value: unknown }>;
}

export interface Material {
  /** Undefined in a material that has no such slot. */
  lightMap?: Texture | null;
  defines?: object;
  isMeshBasicMaterial?: boolean;
  isMeshBasicNodeMaterial?: boolean;
  clone(): Material;
  dispose(): void;
  onBeforeCompile(shader: Shader, renderer: unknown): void;
  customProgramCacheKey(): string;
}

export interface Object3D {
  isMesh?: boolean;
  matrixWorld: Matrix4;
  material: Material | Material[];
  geometry: { userData: { lightmap?: Place }; attributes: Record<string, unknown> };
  traverse(visit: (object: Object3D) => void): void;
}

/** What a renderer's patch needs to light a material. */
export interface Lighting {
  bake: Prepared<Texture>;
  surface: Surface<Texture>;
  /** The matrix from the world to the bake's space, as things stand now. */
  toBake(): Matrix4;
}
