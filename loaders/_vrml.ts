import type { SceneNode } from "../scene/scene_node.ts";
import type { LoadContext } from "./_context.ts";
import { parseVrml } from "./_vrml_parser.ts";
import { buildScene } from "./_x3d_build.ts";
import { Shapes } from "./_x3d_shapes.ts";

/** Reads VRML 1.0, VRML97 or the classic encoding of X3D, as the first line says. */
export function readVrml(bytes: Uint8Array, context: LoadContext): Promise<SceneNode> {
  const shapes = new Shapes();
  return buildScene(parseVrml(bytes, context, shapes), shapes);
}
