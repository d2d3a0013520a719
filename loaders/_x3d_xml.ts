import type { SceneNode } from "../scene/scene_node.ts";
import type { LoadContext } from "./_context.ts";
import { buildScene } from "./_x3d_build.ts";
import { Shapes } from "./_x3d_shapes.ts";
import { parseX3dXml } from "./_x3d_xml_parser.ts";

/** Reads the XML encoding of X3D. */
export function readX3dXml(bytes: Uint8Array, context: LoadContext): Promise<SceneNode> {
  const shapes = new Shapes();
  return buildScene(parseX3dXml(bytes, context, shapes), shapes);
}
