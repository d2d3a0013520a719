// @internal Shared between modules; no part of the public API.
// What `keepDocument` keeps of a glTF file, so that it can be written again with changes.
import type { SceneNode } from "../scene/scene_node.ts";

/** Where in a glTF document a shape, a light or a viewpoint came from. */
export interface GltfPlace {
  node: number;
  /** For a shape: its number in the node's mesh. */
  primitive?: number;
  /** For a shape of EXT_mesh_gpu_instancing: which of the node's instances it is. */
  instance?: number;
}

/** A glTF file and all that it names. */
export interface GltfSource {
  file: string | undefined;
  json: unknown;
  /** The bytes of each buffer view, unpacked if they were in meshopt's form. */
  views: Uint8Array[];
  /** The bytes of each image, but for those that could not be read. */
  images: (Uint8Array | undefined)[];
  /** The node that holds what was read. */
  tree: SceneNode;
  places: Map<SceneNode, GltfPlace>;
}

const sources = /* @__PURE__ */ new WeakMap<SceneNode, GltfSource>();

/** Keeps a source for as long as its tree lives. */
export function keepGltfSource(source: GltfSource): void {
  sources.set(source.tree, source);
}

/** The glTF file that a scene was loaded from, if it was kept. */
export function gltfSourceOf(scene: SceneNode): GltfSource | undefined {
  for (const node of scene.traverse()) if (sources.has(node)) return sources.get(node);
}
