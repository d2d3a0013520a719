import { multiplyMatrices } from "../geometry/matrix.ts";
import { SceneNode } from "../scene/scene_node.ts";
import { Shape } from "../scene/shape.ts";
import { Viewpoint } from "../scene/viewpoint.ts";
import { cached } from "./_cached.ts";
import type { LoadContext } from "./_context.ts";
import { Accessors } from "./_gltf_accessors.ts";
import { loadBuffers } from "./_gltf_buffers.ts";
import { openGltf } from "./_gltf_container.ts";
import { readSkin, type Skin } from "./_gltf_deform.ts";
import { keepDocument } from "./_gltf_keep.ts";
import { loadMeshes } from "./_gltf_meshes.ts";
import {
  findParents,
  instanceMatrices,
  localMatrix,
  readLight,
  worldMatrices,
} from "./_gltf_nodes.ts";
import type { GltfObject } from "./_gltf_object.ts";
import type { GltfPlace } from "./gltf_source.ts";

/** The top nodes of the default scene, or of the first; without scenes, all that have no parent. */
function topNodes(root: GltfObject, parents: Map<GltfObject, GltfObject>): GltfObject[] {
  const scenes = root.objects("scenes");
  if (scenes.length === 0) return root.objects("nodes").filter((node) => !parents.has(node));
  return (root.link("scene", "scenes") ?? scenes[0]).links("nodes", "nodes");
}

/**
 * Refuses cycles, deep nesting and too many instances before a single node is made. Gives the nodes
 * that are in the scene.
 */
function checkHierarchy(root: GltfObject, tops: GltfObject[]): GltfObject[] {
  const { context } = root,
    measured = new Map<GltfObject, { count: number; height: number } | "open">();
  const measure = (node: GltfObject, depth: number) => {
    let size = measured.get(node);
    if (size === "open") throw context.refusal(`${node.path} is in a cycle of nodes`);
    if (depth + (size?.height ?? 1) > context.maxDepth) {
      throw context.refusal(`nodes are nested more than ${context.maxDepth} deep (maxDepth)`);
    }
    if (size) return size;
    measured.set(node, "open");
    size = { count: 1, height: 1 };
    for (const child of node.links("children", "nodes")) {
      const { count, height } = measure(child, depth + 1);
      size.count += count;
      size.height = Math.max(size.height, height + 1);
    }
    measured.set(node, size);
    return size;
  };
  // Each node that is written has been counted once already.
  const placed = tops.reduce((sum, node) => sum + measure(node, 0).count, 0);
  context.spendNodes(Math.max(placed - root.count("nodes"), 0));
  const inScene = [...measured.keys()];
  for (const node of root.objects("nodes")) measure(node, 0);
  return inScene;
}

/** Reads the default scene of a `.gltf` or `.glb` file. */
export async function readGltf(bytes: Uint8Array, context: LoadContext): Promise<SceneNode> {
  const { root, json, binary } = openGltf(bytes, context);
  context.spendNodes(root.count("nodes"));
  const parents = findParents(root), tops = topNodes(root, parents);
  const nodes = checkHierarchy(root, tops);
  const accessors = new Accessors(await loadBuffers(root, binary));
  const partsOf = await loadMeshes(root, { nodes, accessors });
  const lights = root.extension("KHR_lights_punctual"), worldMatrix = worldMatrices(parents);
  const skins = new Map<GltfObject, Skin>();
  const scene = new SceneNode(), places = new Map<SceneNode, GltfPlace>();
  const numbers = context.keepsDocument && new Map(root.objects("nodes").map((one, i) => [one, i]));

  const build = (source: GltfObject, shown: boolean): SceneNode => {
    context.signal?.throwIfAborted();
    const name = source.string("name");
    const visible = shown && (source.extension("KHR_node_visibility")?.boolean("visible") ?? true);
    const node = new SceneNode({ name, matrix: localMatrix(source), visible });
    const placed = (made: SceneNode, place?: Omit<GltfPlace, "node">): SceneNode => {
      if (numbers) places.set(made, { node: numbers.get(source)!, ...place });
      return made;
    };
    const rig = source.link("skin", "skins");
    const skin = rig && cached(skins, rig, () => readSkin(rig, accessors, worldMatrix));
    const parts = partsOf(source, skin?.joints);
    const matrices = instanceMatrices(source, accessors) ?? [undefined];
    // The node, or each instance, was counted, and that stands for its first shape.
    context.spendNodes(matrices.length * Math.max(parts.length - 1, 0));
    for (const [i, own] of matrices.entries()) {
      // Joints alone place a skinned mesh; the transform of its own node does not count.
      const matrix = own && skin?.matrix ? multiplyMatrices(skin.matrix, own) : own ?? skin?.matrix;
      for (const { primitive, ...part } of parts) {
        const shape = new Shape({ ...part, matrix, visible });
        (skin ? scene : node).add(placed(shape, { primitive, instance: own && i }));
      }
    }
    const light = visible && readLight(source, lights);
    if (light) node.add(placed(light));
    const camera = source.link("camera", "cameras");
    if (camera) node.add(new Viewpoint({ name: camera.string("name") ?? name }));
    for (const child of source.links("children", "nodes")) node.add(build(child, visible));
    return node;
  };
  for (const top of tops) scene.add(build(top, true));
  if (numbers) {
    await keepDocument(root, { json, tree: scene, places, readView: accessors.readView });
  }
  return scene;
}
