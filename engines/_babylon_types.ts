// What we use of Babylon.js, which is no dependency.

export interface Matrix {
  clone(): Matrix;
  invertToRef(result: Matrix): unknown;
}

export interface Texture {
  wrapU: number;
  wrapV: number;
  dispose(): void;
}

export interface Material {
  /** Only PBR materials have this. */
  clearCoat?: object;
  subMaterials?: (Material | null)[];
  pluginManager?: { getPlugin(name: string): unknown };
  getClassName(): string;
  markDirty(force: boolean): void;
}

/** A transform node, a mesh or an instance. */
export interface Node {
  name: string;
  parent: Node | null;
  material?: Material | null;
  /** The mesh that an instance is drawn with. */
  sourceMesh?: Node;
  /** Where the glTF loader notes what a mesh was made from. */
  _internalMetadata?: { gltf?: { pointers?: string[] } };
  getScene(): Scene;
  getWorldMatrix(): Matrix;
  getChildMeshes(): Node[];
  getTotalVertices(): number;
  isVerticesDataPresent(kind: string): boolean;
}

export interface Scene {
  meshes: Node[];
  lights: { excludedMeshes: Node[]; getClassName(): string }[];
  useRightHandedSystem: boolean;
}

export interface SubMesh {
  effect: { setTexture(name: string, texture: Texture): void };
  getRenderingMesh(): Node;
}

export interface Namespace {
  Matrix: { Scaling(x: number, y: number, z: number): Matrix };
  RawTexture: new (data: Uint16Array, ...rest: unknown[]) => Texture;
  MaterialPluginBase: new (
    material: Material,
    name: string,
    priority: number,
    defines: object,
  ) => { registerForExtraEvents: boolean; doNotSerialize: boolean; _enable(on: boolean): void };
}
