import type { Vec3 } from "../geometry/mesh.ts";
import type { RaycastOptions, RayHit } from "../geometry/ray.ts";
import type { Shape } from "./shape.ts";

/** Where a ray or a segment meets a shape, in world space. `triangle` is one of the coarse mesh. */
export interface ShapeHit extends Omit<RayHit, "instance"> {
  /** The shape that was hit. */
  shape: Shape;
  /** The unit normal of the triangle's front, whichever side was hit. */
  normal: Vec3;
  /** The texture coordinates at the point, if the mesh has them. */
  uv: [number, number] | undefined;
}

/** Options for casting a ray or a segment at shapes. */
export interface ShapeRaycastOptions
  extends Pick<RaycastOptions, "any" | "margin" | "maxDistance" | "cullBackFaces"> {
  /** A triangle to pass through, such as an earlier hit; without `triangle`, the whole shape. */
  ignore?: { shape: Shape; triangle?: number };
  /** Decides whether a hit counts. It may cast rays of its own, but must not edit the scene. */
  filter?: (hit: ShapeHit) => boolean;
}
