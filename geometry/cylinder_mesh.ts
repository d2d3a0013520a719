import {
  around,
  cap,
  checkDivisions,
  checkLengths,
  DEFAULT_SLICES,
  joinPatches,
  type Patch,
  type PrimitiveMesh,
  type RoundMeshOptions,
} from "./_primitive.ts";

/** Options for {@linkcode cylinderMesh}. Its side has 1 stack, or 16 if `fine`. */
export interface CylinderMeshOptions extends RoundMeshOptions {
  /** Default 1. */
  radius?: number;
  /** Default 2. */
  height?: number;
  /** Whether it has its side. Default `true`. */
  side?: boolean;
  /** Whether it has its top. Default `true`. */
  top?: boolean;
  /** Whether it has its bottom. Default `true`. */
  bottom?: boolean;
}

/**
 * Makes a cylinder along the Y axis, with the origin in its middle.
 *
 * @example
 * ```ts
 * import { cylinderMesh } from "@cubelight/std/geometry";
 * import { assertEquals } from "@std/assert";
 *
 * const tube = cylinderMesh({ slices: 8, top: false, bottom: false });
 * assertEquals(tube.indices.length / 3, 16);
 * ```
 */
export function cylinderMesh(options: CylinderMeshOptions = {}): PrimitiveMesh {
  const { radius = 1, height = 2, side = true, top = true, bottom = true } = options;
  const { slices = DEFAULT_SLICES, stacks = options.fine ? 16 : 1 } = options;
  checkLengths({ radius, height });
  checkDivisions("slices", slices, 3);
  checkDivisions("stacks", stacks, 1);
  const patches: Patch[] = [];
  if (side) {
    patches.push({
      columns: slices,
      rows: stacks,
      vertex: (u, v) => ({
        position: around(u, radius, height * (0.5 - v)),
        normal: around(u, 1, 0),
        uv: [u, v],
      }),
    });
  }
  if (top) patches.push(cap({ radius, y: height / 2, facing: 1, slices }));
  if (bottom) patches.push(cap({ radius, y: -height / 2, facing: -1, slices }));
  return joinPatches(patches);
}
