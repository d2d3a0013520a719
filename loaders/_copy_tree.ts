import { Light } from "../scene/light.ts";
import { SceneNode } from "../scene/scene_node.ts";
import { Shape } from "../scene/shape.ts";
import { Viewpoint } from "../scene/viewpoint.ts";

/** Copies a tree that a reader made. The copy shares its geometry and materials. */
export function copyTree(node: SceneNode): SceneNode {
  // Each class has its options as properties of the same names.
  const copy = node instanceof Shape
    ? new Shape(node)
    : node instanceof Light
    ? new Light(node)
    : node instanceof Viewpoint
    ? new Viewpoint(node)
    : new SceneNode(node);
  for (const child of node.children) copy.add(copyTree(child));
  return copy;
}
