import { type Box, emptyBox } from "../geometry/box.ts";
import type { Mesh, Vec3 } from "../geometry/mesh.ts";
import type { FloatImage } from "../images/image.ts";
import { AreaMeter } from "./_area_meter.ts";
import type { PropertyDeclarations } from "./component.ts";
import { Light } from "./light.ts";
import { type NodeFilter, SceneNode } from "./scene_node.ts";
import { Shape } from "./shape.ts";
import { Viewpoint } from "./viewpoint.ts";

/** The size of a scene in the world. The box is its triangles'; if it has none, that of the rest. */
export interface SceneStats extends Box {
  /** How many shapes there are; each instance counts. */
  shapes: number;
  /** How many triangles their coarse meshes have. */
  triangles: number;
  /** The area of those triangles. */
  area: number;
}

const SHOWN: NodeFilter = { active: true, visible: true };

// The smallest world box around shapes.
function boundsOf(shapes: Shape[]): Box {
  const { min, max } = emptyBox();
  for (const shape of shapes) {
    const box = shape.bounds();
    for (let axis = 0; axis < 3; axis++) {
      min[axis] = Math.min(min[axis], box.min[axis]);
      max[axis] = Math.max(max[axis], box.max[axis]);
    }
  }
  return { min, max };
}

/**
 * The root of a tree of nodes, which answers questions about all its shapes at once.
 *
 * @example
 * ```ts
 * import { Scene, Shape } from "@cubelight/std/scene";
 * import { assertEquals } from "@std/assert";
 *
 * const scene = new Scene().add(new Shape({ geometry: { type: "box", size: [2, 2, 2] } }));
 * assertEquals(scene.stats().area, 24);
 * ```
 */
export class Scene extends SceneNode {
  /** The name of the class in saved trees. */
  static override readonly typeName: string = "Scene";
  /** The properties that it adds to a node's. */
  static override readonly properties: PropertyDeclarations = {
    background: { section: "basic" },
    warnings: {},
  };

  /** What its loader had to pass over or guess. */
  warnings: string[] = [];
  /** The light from far away: a linear colour or a panorama. */
  background: Vec3 | FloatImage | undefined = undefined;

  /** Its shapes, in order. Default: all. */
  shapes(filter: NodeFilter = {}): Shape[] {
    return this.#collect(Shape, filter);
  }

  /** Its lights, in order. Default: the active ones. */
  lights(filter: NodeFilter = { active: true }): Light[] {
    return this.#collect(Light, filter);
  }

  /** Its viewpoints, in order. Default: the active ones. */
  viewpoints(filter: NodeFilter = { active: true }): Viewpoint[] {
    return this.#collect(Viewpoint, filter);
  }

  /** The smallest world box around its shapes. Default: the active and visible ones. */
  bounds(filter: NodeFilter = SHOWN): Box {
    return boundsOf(this.shapes(filter));
  }

  /** Counts and measures its shapes in the world. Default: the active and visible ones. */
  stats(filter: NodeFilter = SHOWN): SceneStats {
    const shapes = this.shapes(filter), instances = new Map<Mesh, Shape[]>();
    for (const shape of shapes) {
      const mesh = shape.mesh();
      if (!instances.get(mesh)?.push(shape)) instances.set(mesh, [shape]);
    }
    let triangles = 0, area = 0;
    for (const [mesh, group] of instances) {
      const meter = new AreaMeter(mesh);
      triangles += group.length * mesh.indices.length / 3;
      for (const shape of group) area += meter.area(shape.worldMatrix);
    }
    const measured = triangles > 0
      ? shapes.filter((shape) => shape.mesh().indices.length > 0)
      : shapes;
    return { shapes: shapes.length, triangles, area, ...boundsOf(measured) };
  }

  #collect<T>(type: new (...args: never[]) => T, filter: NodeFilter): T[] {
    const found: T[] = [];
    for (const node of this.traverse(filter)) if (node instanceof type) found.push(node);
    return found;
  }
}
