import {
  around,
  checkDivisions,
  checkLengths,
  DEFAULT_SLICES,
  joinPatches,
  type PrimitiveMesh,
  type RoundMeshOptions,
  sineAndCosine,
} from "./_primitive.ts";

/** Options for {@linkcode sphereMesh}. It has 24 stacks, or 48 if `fine`. */
export interface SphereMeshOptions extends RoundMeshOptions {
  /** Default 1. */
  radius?: number;
}

/**
 * Makes a sphere about the origin. A texture wraps it once, with the seam at −Z.
 *
 * @example
 * ```ts
 * import { boxFromPoints, sphereMesh } from "@cubelight/std/geometry";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(boxFromPoints(sphereMesh({ radius: 2 }).positions).max, [2, 2, 2]);
 * ```
 */
export function sphereMesh(options: SphereMeshOptions = {}): PrimitiveMesh {
  const { radius = 1, slices = DEFAULT_SLICES, stacks = options.fine ? 48 : 24 } = options;
  checkLengths({ radius });
  checkDivisions("slices", slices, 3);
  checkDivisions("stacks", stacks, 2);
  return joinPatches([{
    columns: slices,
    rows: stacks,
    pointedTop: true,
    pointedBottom: true,
    vertex(u, v) {
      const [reach, y] = sineAndCosine(v / 2);
      return {
        position: around(u, radius * reach, radius * y),
        normal: around(u, reach, y),
        uv: [u, v],
      };
    },
  }]);
}
