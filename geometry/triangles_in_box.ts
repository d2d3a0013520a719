import { listOverlaps, type Region } from "./_bvh_overlap.ts";
import type { Box } from "./box.ts";
import type { Bvh } from "./bvh.ts";
import type { InstanceBvh } from "./instance_bvh.ts";
import type { OverlapOptions, TriangleList } from "./triangle_list.ts";

/** A solid box, tested against triangles by separating axes. */
class BoxRegion implements Region {
  #box: Box;
  /** The part of the box within the triangle's own, from its first corner. That is never endless. */
  #low = [0.5, 0.5, 0.5];
  #high = [0.5, 0.5, 0.5];
  /** The corners, from the first. */
  #corners = [0.5, 0, 0, 0, 0, 0, 0, 0, 0];

  constructor(box: Box) {
    this.#box = box;
  }

  meetsBox(box: Float64Array): boolean {
    const { min, max } = this.#box;
    return min[0] <= box[3] && min[1] <= box[4] && min[2] <= box[5] &&
      max[0] >= box[0] && max[1] >= box[1] && max[2] >= box[2];
  }

  meetsTriangle(corners: Float64Array): boolean {
    const { min, max } = this.#box, own = this.#corners;
    for (let axis = 0; axis < 3; axis++) {
      const a = corners[axis], b = corners[3 + axis], c = corners[6 + axis];
      this.#low[axis] = Math.max(min[axis], Math.min(a, b, c)) - a;
      this.#high[axis] = Math.min(max[axis], Math.max(a, b, c)) - a;
      if (!(this.#low[axis] <= this.#high[axis])) return false;
      own[axis] = 0;
      own[3 + axis] = b - a;
      own[6 + axis] = c - a;
    }
    for (let from = 0; from < 9; from += 3) {
      const to = (from + 3) % 9;
      const x = own[to] - own[from],
        y = own[to + 1] - own[from + 1],
        z = own[to + 2] - own[from + 2];
      if (this.#separates(0, z, -y) || this.#separates(-z, 0, x) || this.#separates(y, -x, 0)) {
        return false;
      }
    }
    const [, , , bx, by, bz, cx, cy, cz] = own;
    return !this.#separates(by * cz - bz * cy, bz * cx - bx * cz, bx * cy - by * cx);
  }

  /** Whether the shadows of the box and the triangle on a line lie apart. */
  #separates(x: number, y: number, z: number): boolean {
    const low = this.#low, high = this.#high, own = this.#corners;
    const b = x * own[3] + y * own[4] + z * own[5], c = x * own[6] + y * own[7] + z * own[8];
    const least = x * (x > 0 ? low : high)[0] + y * (y > 0 ? low : high)[1] +
      z * (z > 0 ? low : high)[2];
    const most = x * (x > 0 ? high : low)[0] + y * (y > 0 ? high : low)[1] +
      z * (z > 0 ? high : low)[2];
    return least > Math.max(0, b, c) || most < Math.min(0, b, c);
  }
}

/**
 * Lists the triangles that touch a solid box or lie in it.
 *
 * @example
 * ```ts
 * import { boxMesh, buildBvh, trianglesInBox } from "@cubelight/std/geometry";
 * import { assertEquals } from "@std/assert";
 *
 * const { positions, indices } = boxMesh({ size: [2, 2, 2] });
 * using bvh = buildBvh(positions, { indices });
 * const top = trianglesInBox(bvh, { min: [-0.5, 0, -0.5], max: [0.5, 1, 0.5] });
 * assertEquals(top.triangle.length, 2);
 * ```
 */
export function trianglesInBox(
  target: Bvh | InstanceBvh,
  box: Box,
  options: OverlapOptions = {},
): TriangleList {
  return listOverlaps(target, new BoxRegion(box), options);
}
