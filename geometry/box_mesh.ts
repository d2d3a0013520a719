import {
  checkDivisions,
  checkLengths,
  joinPatches,
  type PrimitiveMesh,
  type PrimitiveMeshOptions,
} from "./_primitive.ts";
import type { Vec3 } from "./mesh.ts";

/** Options for {@linkcode boxMesh}. Each side is a grid of 1 by 1 stacks, or 4 by 4 if `fine`. */
export interface BoxMeshOptions extends PrimitiveMeshOptions {
  /** Width, height and depth. Default `[2, 2, 2]`. */
  size?: ArrayLike<number>;
}

// The normal of each side, and where its texture runs to the right and down.
const SIDES: [normal: Vec3, right: Vec3, down: Vec3][] = [
  [[1, 0, 0], [0, 0, -1], [0, -1, 0]],
  [[-1, 0, 0], [0, 0, 1], [0, -1, 0]],
  [[0, 1, 0], [1, 0, 0], [0, 0, 1]],
  [[0, -1, 0], [1, 0, 0], [0, 0, -1]],
  [[0, 0, 1], [1, 0, 0], [0, -1, 0]],
  [[0, 0, -1], [-1, 0, 0], [0, -1, 0]],
];

/**
 * Makes a box about the origin. Each side shows the whole of a texture.
 *
 * @example
 * ```ts
 * import { boxFromPoints, boxMesh } from "@cubelight/std/geometry";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(boxFromPoints(boxMesh({ size: [2, 4, 6] }).positions).max, [1, 2, 3]);
 * ```
 */
export function boxMesh(options: BoxMeshOptions = {}): PrimitiveMesh {
  const { size = [2, 2, 2], stacks = options.fine ? 4 : 1 } = options;
  checkLengths({ "size[0]": size[0], "size[1]": size[1], "size[2]": size[2] });
  checkDivisions("stacks", stacks, 1);
  return joinPatches(SIDES.map(([normal, right, down]) => ({
    columns: stacks,
    rows: stacks,
    vertex: (u, v) => ({
      position: normal.map((out, axis) =>
        size[axis] * (out / 2 + right[axis] * (u - 0.5) + down[axis] * (v - 0.5))
      ) as Vec3,
      normal,
      uv: [u, v],
    }),
  })));
}
