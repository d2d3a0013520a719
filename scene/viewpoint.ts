import type { Vec3 } from "../geometry/mesh.ts";
import { worldForward, worldOrigin } from "./_placement.ts";
import { SceneNode } from "./scene_node.ts";

/**
 * A place to look from: its node's origin, looking along local −Z with +Y up.
 *
 * @example
 * ```ts
 * import { composeMatrix } from "@cubelight/std/geometry";
 * import { Viewpoint } from "@cubelight/std/scene";
 * import { assertEquals } from "@std/assert";
 *
 * const door = new Viewpoint({ matrix: composeMatrix({ translation: [0, 2, 5] }) });
 * assertEquals(door.worldPosition, [0, 2, 5]);
 * ```
 */
export class Viewpoint extends SceneNode {
  /** The name of the class in saved trees. */
  static override readonly typeName: string = "Viewpoint";

  /** Where it is in the world. */
  get worldPosition(): Vec3 {
    return worldOrigin(this.worldMatrix);
  }

  /** The unit direction that it looks in, in the world. */
  get worldDirection(): Vec3 {
    return worldForward(this.worldMatrix);
  }
}
