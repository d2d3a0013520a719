import { type BvhInstance, InstanceBvh } from "../geometry/instance_bvh.ts";
import type { Ray, RaycastOptions, RayHit, Segment } from "../geometry/ray.ts";
import { raycast } from "../geometry/raycast.ts";
import { raycastAll } from "../geometry/raycast_all.ts";
import { normalMatrix } from "./_placement.ts";
import { triangleNormal } from "./_triangles.ts";
import type { NodeFilter } from "./scene_node.ts";
import type { Shape } from "./shape.ts";
import type { ShapeHit, ShapeRaycastOptions } from "./shape_hit.ts";

// A mask has one bit for each filter that a shape passes, since a query can only ask for any bit.
const FILTERS: NodeFilter[] = [
  {},
  { visible: true },
  { collidable: true },
  { visible: true, collidable: true },
];

/** The mask of a query that takes the shapes that pass this filter. */
export function queryMask({ visible, collidable }: NodeFilter): number {
  return 1 << ((visible ? 1 : 0) + (collidable ? 2 : 0));
}

// A shape as a member of a top-level tree.
function instanceOf(shape: Shape): BvhInstance {
  // As in the scene's bounds, a shape whose place is not finite is nowhere.
  if (!shape.worldMatrix.every(Number.isFinite)) return { bvh: shape.tree(), mask: 0 };
  let mask = 0;
  for (const filter of FILTERS) if (shape.matches(filter)) mask |= queryMask(filter);
  return { bvh: shape.tree(), matrix: shape.worldMatrix, mask };
}

/** A top-level tree that speaks of shapes in place of instance numbers. */
export class ShapeTree {
  /** The tree, whose instances are the shapes in order. */
  readonly tree: InstanceBvh;
  readonly #shapes: Shape[];
  readonly #numbers = new Map<object, number>();

  /** Builds the tree, and those of the shapes that have none. */
  constructor(shapes: Shape[]) {
    this.#shapes = shapes;
    shapes.forEach((shape, number) => this.#numbers.set(shape, number));
    this.tree = new InstanceBvh(shapes.map(instanceOf));
  }

  /** Takes over the present state of a shape. */
  update(shape: Shape): void {
    this.tree.update(this.#numbers.get(shape)!, instanceOf(shape));
  }

  /** The nearest hit, or any. */
  raycast(ray: Ray | Segment, options: ShapeRaycastOptions, mask?: number): ShapeHit | undefined {
    const hit = raycast(this.tree, ray, this.#translate(options, mask));
    return hit && this.#describe(hit);
  }

  /** Every hit, nearest first. */
  raycastAll(ray: Ray | Segment, options: ShapeRaycastOptions, mask?: number): ShapeHit[] {
    return raycastAll(this.tree, ray, this.#translate(options, mask))
      .map((hit) => this.#describe(hit));
  }

  #translate(options: ShapeRaycastOptions, mask: number | undefined): RaycastOptions {
    const { any, margin, maxDistance, cullBackFaces, ignore, filter } = options;
    const ignoreInstance = ignore && this.#numbers.get(ignore.shape);
    return {
      any,
      margin,
      maxDistance,
      cullBackFaces,
      mask,
      ignoreInstance,
      ignoreTriangle: ignoreInstance === undefined ? undefined : ignore?.triangle,
      filter: filter && ((hit) => filter(this.#describe(hit))),
    };
  }

  #describe({ instance, distance, point, triangle, u, v, frontFace }: RayHit): ShapeHit {
    const shape = this.#shapes[instance], mesh = shape.mesh(), { uvs, indices } = mesh;
    const normal = triangleNormal(mesh, triangle, normalMatrix(shape.worldMatrix));
    let uv: [number, number] | undefined;
    if (uvs) {
      const a = 2 * indices[3 * triangle], b = 2 * indices[3 * triangle + 1];
      const c = 2 * indices[3 * triangle + 2], w = 1 - u - v;
      uv = [w * uvs[a] + u * uvs[b] + v * uvs[c], w * uvs[a + 1] + u * uvs[b + 1] + v * uvs[c + 1]];
    }
    return { shape, distance, point, triangle, u, v, frontFace, normal, uv };
  }
}
