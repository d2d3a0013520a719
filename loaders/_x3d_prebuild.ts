// Builds shapes and plain groups as soon as they are read. They are most of a large file, and their
// parsed nodes, if kept to the end, would take more memory than the scene.
import { SceneNode } from "../scene/scene_node.ts";
import { Shape } from "../scene/shape.ts";
import { copyTree } from "./_copy_tree.ts";
import { getBool, getNodes } from "./_x3d_fields.ts";
import type { Fields, Prebuilt, X3dNode } from "./_x3d_node.ts";
import type { Shapes } from "./_x3d_shapes.ts";
import { chain, nodeMatrix } from "./_x3d_transform.ts";

const NO_FIELDS: Fields = /* @__PURE__ */ Object.freeze({});

// Room for the matrix of a group, which its scene node copies.
let room: Float64Array | undefined;

const isUnclaimed = ({ prebuilt }: X3dNode) => prebuilt !== undefined && !prebuilt.reused;

/** A Shape node's scene node; nothing if it has no geometry. */
function prebuildShape(node: X3dNode, shapes: Shapes): Prebuilt | undefined {
  const parts = shapes.describe(node, true);
  node.fields = NO_FIELDS;
  if (!parts) return undefined;
  const { geometry, material, shadowCaster, visible, matrix } = parts;
  const tree = new Shape({ geometry, material, shadowCaster, visible, matrix, name: node.name });
  return { tree, nodes: 1, height: 1, reused: false };
}

/** A group's scene node, if it can take over those of its children. Copies must wait to be counted. */
function prebuildGroup(node: X3dNode): Prebuilt | undefined {
  const children = getNodes(node, "children");
  if (children.length === 0 || !children.every(isUnclaimed)) return undefined;
  const matrix = nodeMatrix(node, room ??= new Float64Array(16));
  const tree = new SceneNode({ name: node.name, matrix, visible: getBool(node, "visible") });
  let nodes = 1, height = 1;
  for (const { prebuilt } of children) {
    tree.add(prebuilt!.tree);
    nodes += prebuilt!.nodes;
    height = Math.max(height, prebuilt!.height + 1);
  }
  node.fields = NO_FIELDS;
  return { tree, nodes, height, reused: false };
}

/** Builds a node that waits for no file or prototype, if its surroundings cannot change it. */
export function prebuild(node: X3dNode, shapes: Shapes): void {
  const { name } = node.type;
  if (name === "Shape") node.prebuilt = prebuildShape(node, shapes);
  else if (name === "Transform" || name === "Group") node.prebuilt = prebuildGroup(node);
}

/** The tree of a prebuilt node for one more place, under the matrix that VRML 1.0 may put on it. */
export function placePrebuilt(node: X3dNode, matrix: Float64Array | undefined): SceneNode {
  // An instance of a prototype has its own name.
  const { tree } = node.prebuilt!, { name = "" } = node;
  if (!tree.parent && !matrix && tree.name === name) return tree;
  const copy = copyTree(tree);
  copy.name = name;
  if (matrix) copy.matrix = chain(matrix, copy.matrix)!;
  return copy;
}
