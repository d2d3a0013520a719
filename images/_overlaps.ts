import { kernel } from "../kernels/overlap.generated.ts";
import { borrowWorkspace, viewAs, type Workspace } from "./_workspace.ts";

type Exports = Record<"prepare" | "trace" | "gatherRgbe", (...args: number[]) => number>;

/**
 * Receives a texel of the upper half of a cube, its mirror image in the lower half, and the count
 * of pixels under the first. `columns` turns the columns of those into the panorama's.
 */
export type OverlapVisitor = (
  count: number,
  columns: Int32Array,
  upper: number,
  lower: number,
) => void;

/** The overlaps of a cube's texels with a panorama's pixels. */
export class Overlaps {
  /** Of pixel `i` under a texel, the column is at `4i` and the row at `4i + 1`. */
  readonly places: Int32Array;
  /** Its solid angle is at `2i + 1`. */
  readonly solidAngles: Float64Array;
  readonly space: Workspace<Exports, "tops" | "steps" | "found" | "columns" | "sums" | "pixels">;
  readonly #size: number;
  readonly #quadrants: Int32Array[];

  /** `pixelBytes` is room for a panorama that the kernel itself is to read. */
  constructor(size: number, panorama: { width: number; height: number }, pixelBytes = 0) {
    // Mirroring x maps columns onto columns only if their number is even, so odd ones are halved.
    const split = 1 + panorama.width % 2, width = panorama.width * split, half = width / 2;
    // A texel at the pole spans all columns of the octant, and none spans over √8 / size radians.
    const { height } = panorama, rows = Math.ceil(height * Math.min(0.5, 1 / size)) + 3;
    const cells = (Math.ceil(width / 4) + 3) * rows;
    const { kernel: run, areas } = this.space = borrowWorkspace(kernel, {
      tops: 8 * (height + 1),
      steps: 8 * cells,
      found: 16 * cells,
      columns: 16 * half,
      sums: 64,
      pixels: pixelBytes,
    });
    areas.steps.fill(0);
    run.prepare(
      width,
      height,
      areas.tops.byteOffset,
      areas.steps.byteOffset,
      areas.found.byteOffset,
    );
    this.places = viewAs(Int32Array, areas.found);
    this.solidAngles = viewAs(Float64Array, areas.found);
    this.#size = size;
    this.#quadrants = [0, 1, 2, 3].map((quadrant) => {
      const columns = viewAs(Int32Array, areas.columns).subarray(quadrant * half);
      for (let column = 0; column < half; column++) {
        const turned = quadrant & 2 ? half - 1 - column : column;
        columns[column] = (quadrant & 1 ? half - 1 - turned : half + turned) / split;
      }
      return columns;
    });
  }

  /**
   * Visits them all, once. One octant is traced and the other seven mirror it. A texel that lies
   * across a mirror is visited once for each of its parts.
   */
  forEach(visit: OverlapVisitor): void {
    for (let axis = 0; axis < 3; axis++) {
      for (let j = this.#size >> 1; j < this.#size; j++) this.#visitRow(axis, j, visit);
    }
    this.space.release();
  }

  #visitRow(axis: number, j: number, visit: OverlapVisitor): void {
    const size = this.#size, last = size - 1, { trace } = this.space.kernel;
    for (let i = size >> 1; i < size; i++) {
      const count = trace(size, axis, i, j);
      for (let quadrant = 0; quadrant < 4; quadrant++) {
        const negativeX = quadrant >> 1, negativeZ = quadrant & 1;
        const face = axis === 0 ? negativeX : axis === 1 ? 2 : 4 + negativeZ;
        const isMirrored = axis === 1 ? negativeX : negativeX ^ negativeZ ^ (axis === 0 ? 1 : 0);
        const x = isMirrored ? last - i : i, y = axis === 1 && !negativeZ ? j : last - j;
        const lower = ((axis === 1 ? 3 : face) * size + last - y) * size + x;
        visit(count, this.#quadrants[quadrant], (face * size + y) * size + x, lower);
      }
    }
  }
}
