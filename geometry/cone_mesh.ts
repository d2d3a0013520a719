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

/** Options for {@linkcode coneMesh}. Its side has 1 stack, or 16 if `fine`. */
export interface ConeMeshOptions extends RoundMeshOptions {
  /** Default 1. */
  bottomRadius?: number;
  /** Default 2. */
  height?: number;
  /** Whether it has its side. Default `true`. */
  side?: boolean;
  /** Whether it has its bottom. Default `true`. */
  bottom?: boolean;
}

/**
 * Makes a cone that points to +Y, with the origin at half its height.
 *
 * @example
 * ```ts
 * import { coneMesh } from "@cubelight/std/geometry";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(coneMesh({ slices: 8, bottom: false }).indices.length / 3, 8);
 * ```
 */
export function coneMesh(options: ConeMeshOptions = {}): PrimitiveMesh {
  const { bottomRadius = 1, height = 2, side = true, bottom = true } = options;
  const { slices = DEFAULT_SLICES, stacks = options.fine ? 16 : 1 } = options;
  checkLengths({ bottomRadius, height });
  checkDivisions("slices", slices, 3);
  checkDivisions("stacks", stacks, 1);
  const slope = Math.atan2(bottomRadius, height);
  const patches: Patch[] = [];
  if (side) {
    patches.push({
      columns: slices,
      rows: stacks,
      pointedTop: true,
      vertex(u, v) {
        // Each triangle at the tip has a vertex of its own, which belongs in the middle of its slice.
        const turns = v === 0 ? Math.min(1, u + 0.5 / slices) : u;
        return {
          position: around(u, bottomRadius * v, height * (0.5 - v)),
          normal: around(turns, Math.cos(slope), Math.sin(slope)),
          uv: [turns, v],
        };
      },
    });
  }
  if (bottom) patches.push(cap({ radius: bottomRadius, y: -height / 2, facing: -1, slices }));
  return joinPatches(patches);
}
