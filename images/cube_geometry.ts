// A point of a face has coordinates s (rightwards) and t (downwards) from −1 to 1, laid out as
// WebGPU, Vulkan and OpenGL sample a cube texture.
import { gridSolidAngles } from "./_grid_solid_angles.ts";

/** A place on a cube map, in texels from the top left corner of a face. */
export interface CubeTexel {
  /** From 0 to 5, for +X −X +Y −Y +Z −Z. */
  face: number;
  /** The column. */
  x: number;
  /** The row. */
  y: number;
}

/**
 * The unit direction through the centre of a texel.
 *
 * @example
 * ```ts
 * import { cubeTexelDirection } from "@cubelight/std/images";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(cubeTexelDirection({ face: 4, x: 1, y: 1 }, 3), [0, 0, 1]);
 * ```
 */
export function cubeTexelDirection(texel: CubeTexel, size: number): [number, number, number] {
  const s = (2 * texel.x + 1) / size - 1, t = (2 * texel.y + 1) / size - 1;
  const major = 1 / Math.sqrt(1 + s * s + t * t);
  // Subtracting from zero, unlike negating, never gives −0.
  const right = s * major, left = 0 - right, down = t * major, up = 0 - down;
  switch (texel.face) {
    case 0:
      return [major, up, left];
    case 1:
      return [-major, up, right];
    case 2:
      return [right, major, down];
    case 3:
      return [right, -major, up];
    case 4:
      return [right, up, major];
    case 5:
      return [left, up, -major];
  }
  throw new RangeError(`A cube's faces are numbered from 0 to 5, not ${texel.face}`);
}

/**
 * The texel that a direction points at. The direction need not be of unit length.
 *
 * @example
 * ```ts
 * import { cubeTexelAt } from "@cubelight/std/images";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(cubeTexelAt([0, -2, 0], 3), { face: 3, x: 1, y: 1 });
 * ```
 */
export function cubeTexelAt(direction: ArrayLike<number>, size: number): CubeTexel {
  const x = direction[0], y = direction[1], z = direction[2];
  const major = Math.max(Math.abs(x), Math.abs(y), Math.abs(z));
  if (!(major > 0 && major < Infinity)) throw new RangeError(`[${x}, ${y}, ${z}] is no direction`);
  const index = (along: number) => Math.min(size - 1, Math.floor((along / major + 1) * size / 2));
  if (major === Math.abs(x)) return { face: x > 0 ? 0 : 1, x: index(x > 0 ? -z : z), y: index(-y) };
  if (major === Math.abs(y)) return { face: y > 0 ? 2 : 3, x: index(x), y: index(y > 0 ? z : -z) };
  return { face: z > 0 ? 4 : 5, x: index(z > 0 ? x : -x), y: index(-y) };
}

/**
 * The exact solid angle of each texel of a face, row by row. It is the same for all six faces.
 *
 * @example
 * ```ts
 * import { cubeSolidAngles } from "@cubelight/std/images";
 * import { assertAlmostEquals } from "@std/assert";
 *
 * assertAlmostEquals(6 * cubeSolidAngles(8).reduce((sum, angle) => sum + angle), 4 * Math.PI);
 * ```
 */
export function cubeSolidAngles(size: number): Float64Array {
  return gridSolidAngles(Float64Array.from({ length: size + 1 }, (_, i) => 2 * i / size - 1));
}
