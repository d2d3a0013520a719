import { Light } from "../scene/light.ts";
import { SceneNode } from "../scene/scene_node.ts";
import { Shape } from "../scene/shape.ts";
import { Viewpoint } from "../scene/viewpoint.ts";

/** Copies a node without its children. */
function copyNode(node: SceneNode): SceneNode {
  // Each class has its options as properties of the same names.
  if (node instanceof Light) return new Light(node);
  if (node instanceof Viewpoint) return new Viewpoint(node);
  const { name, active, visible, collidable } = node;
  // Most nodes have the identity, which takes no memory if it is not given.
  const moves = node.matrix.some((value, at) => value !== (at % 5 === 0 ? 1 : 0));
  const matrix = moves ? node.matrix : undefined;
  if (!(node instanceof Shape)) return new SceneNode({ name, active, visible, collidable, matrix });
  const { geometry, material, shadowCaster } = node;
  return new Shape({ name, active, visible, collidable, matrix, geometry, material, shadowCaster });
}

/** Copies a tree that a reader made. The copy shares its geometry and materials. */
export function copyTree(node: SceneNode): SceneNode {
  const copy = copyNode(node);
  for (const child of node.children) copy.add(copyTree(child));
  return copy;
}
