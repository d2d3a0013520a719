// three.js, which only the page runs, and the parts of its API that the page uses. Its own type
// package needs the "dom" library, which `_dom.ts` does without.
import type { Vec3 } from "../../geometry/mesh.ts";

export interface Vector {
  set(...values: number[]): Vector;
  toArray(): Vec3;
}

export interface Matrix {
  elements: number[];
  fromArray(values: ArrayLike<number>): Matrix;
}

export interface Disposable {
  dispose(): void;
}

export interface Texture extends Disposable {
  isTexture: true;
}

export interface Attribute extends Record<"getX" | "getY" | "getZ", (index: number) => number> {
  count: number;
}

export interface Geometry extends Disposable {
  index: Attribute | null;
  attributes: Record<string, Attribute | undefined>;
  userData: { lightmap?: { page: number; texCoord: number } };
  setAttribute(name: string, attribute: Attribute): Geometry;
}

export type Uniforms = Record<string, { value: unknown }>;

export interface Material extends Disposable {
  name: string;
  side: number;
  transparent: boolean;
  transmission?: number;
  emissive?: Vector;
  isMeshBasicMaterial?: true;
  isMeshStandardMaterial?: true;
  uniforms: Uniforms;
  onBeforeCompile(shader: { uniforms: Uniforms; fragmentShader: string }): void;
}

export interface Node
  extends
    Record<"visible" | "castShadow" | "receiveShadow" | "frustumCulled", boolean>,
    Partial<Record<"isMesh" | "isLight" | "isCamera" | "isSkinnedMesh", true>> {
  name: string;
  parent: Node | null;
  userData: { name?: string };
  position: Vector;
  matrix: Matrix;
  matrixWorld: Matrix;
  matrixAutoUpdate: boolean;
  add(...children: Node[]): Node;
  traverse(visit: (node: Node) => void): void;
  updateMatrixWorld(force?: boolean): void;
}

export interface Mesh extends Node {
  geometry: Geometry;
  material: Material;
  /** With `count`, of an `InstancedMesh`. */
  instanceMatrix?: { array: Float32Array };
  count: number;
  morphTargetInfluences?: number[];
  getVertexPosition(index: number, target: Vector): Vector;
}

export interface Camera extends Node {
  rotation: { set(x: number, y: number, z: number, order: string): void };
  updateProjectionMatrix(): void;
}

export interface Light extends Node, Partial<Record<"angle" | "penumbra" | "decay", number>> {
  type: "PointLight" | "SpotLight" | "DirectionalLight";
  color: Vector;
  intensity: number;
  distance?: number;
  target?: Node;
  shadow: Disposable & { camera: Camera; mapSize: Vector };
}

export interface Renderer
  extends Record<"setViewport" | "setScissor", (...rectangle: number[]) => void> {
  toneMapping: number;
  toneMappingExposure: number;
  clippingPlanes: unknown[];
  shadowMap: { enabled: boolean };
  capabilities: { maxTextures: number };
  getSize(target: Vector): Vector;
  setSize(width: number, height: number, updateStyle: false): void;
  setScissorTest(on: boolean): void;
  render(scene: Node, camera: Camera): void;
}

type Makes<Names extends string, T> = Record<Names, new (...args: unknown[]) => T>;

type Three =
  & Makes<"Vector2" | "Vector3" | "Color" | "Plane", Vector>
  & Makes<"Scene" | "Group", Node>
  & Makes<"Mesh" | "InstancedMesh" | "Box3Helper", Mesh>
  & Makes<`${"Buffer" | "InstancedBuffer" | "Plane" | "Sphere"}Geometry`, Geometry>
  & Makes<"BufferAttribute", Attribute>
  & Makes<"MeshStandardMaterial" | "ShaderMaterial", Material>
  & Makes<"DataTexture" | "CubeTexture", Texture>
  & Makes<"PerspectiveCamera", Camera>
  & Makes<Light["type"], Light>
  & Makes<"WebGLRenderer", Renderer>
  & Makes<"Box3", unknown>
  & Record<`${string}${"Filter" | "Format" | "Side" | "ToneMapping" | "Type"}`, number>;

/** The namespace. Its version is also named in `_view_code.ts`. */
export const THREE = await import("npm:three@0.187.0") as unknown as Three;

/** The meshes below a node. */
export function meshesOf(root: Node): Mesh[] {
  const meshes: Mesh[] = [];
  root.traverse((node) => node.isMesh && meshes.push(node as Mesh));
  return meshes;
}

/** The lights below a node. */
export function lightsOf(root: Node): Light[] {
  const lights: Light[] = [];
  root.traverse((node) => node.isLight && lights.push(node as Light));
  return lights;
}

/** Frees all that the GPU holds for a node and what is below it. */
export function dispose(root: Node): void {
  root.traverse((node) => {
    const { geometry, material, shadow } = node as Partial<Mesh & Light>;
    const uniforms = Object.values(material?.uniforms ?? {}).map(({ value }) => value);
    const textures = [...Object.values(material ?? {}), ...uniforms].filter((it) => it?.isTexture);
    for (const held of [geometry, material, shadow, ...textures]) held?.dispose();
  });
}
