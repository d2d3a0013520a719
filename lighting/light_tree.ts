// @internal Shared between modules; no part of the public API.
// A cube map as a quadtree of point lights, so that a filter can sum all of its light: texel by
// texel where the filter changes fast, and in large cells where it changes slowly. Nothing is
// sampled at random, so there are no fireflies; all of it is done on the sphere, so no seams.
//
// A cell is eight floats:
//
//     x y z   the unit direction of the centre of its light, so that a lone sun stays in place
//     reach   nearer than this, a filter must take the cell's children instead; 0 for a leaf
//     r g b   its light: radiance times solid angle
//     area    its solid angle
//
// Cells 0 to 23 are the quarters of the faces, and the children of cell i start at 24 + 4i.
//
// A cell is made from its moments: for each of r, g, b and area, the sum of weight · (x, y, z, 1)
// over its texels. They give each channel's offset δ from the cell's direction, and its variance σ²
// about it. A GGX lobe falls as ρ⁻⁴, with ρ² the squared distance plus its squared width,
// so taking the cell as a point is wrong by at most 4δ/ρ + 10σ²/ρ² of its own share. `reach` is the
// ρ at which that equals the tolerance. All shares are positive, so their sum is within it too.
import { cubeSolidAngles, cubeTexelDirection } from "../images/cube_geometry.ts";
import type { FloatImage } from "../images/image.ts";
import { kernel } from "../kernels/light_tree.generated.ts";

export const CELL_BYTES = 32;
/** The bound on a cell's relative error. The bound is loose: errors are a fraction of it. */
export const TOLERANCE = 0.03;
/** The same for its solid angle, which only normalises the sum. */
export const AREA_TOLERANCE = 0.05;
/** Radiance is clamped to this, so that no sum overflows. */
export const MAX_RADIANCE = 1e24;

/** The number of cells in a tree with `side`² leaves on each face. */
export function cellCount(side: number): number {
  return 8 * (side * side - 1);
}

interface TreeKernel {
  prepare(texels: number, solidAngles: number, cells: number, size: number, side: number): void;
  buildFace(frame: number, maxRadiance: number): void;
}

/** The kernel's first bytes hold a face's frame and the moments of each level. */
const TEXELS_ADDRESS = 1024;

/** A face's outward, rightward and downward axes, and the tolerances, as four vectors of four. */
function frameOf(face: number): number[] {
  // The texels of a 2×2 face are one apart, at a distance of √1.5.
  const corner = cubeTexelDirection({ face, x: 0, y: 0 }, 2);
  const along = (x: number, y: number) =>
    cubeTexelDirection({ face, x, y }, 2).map((part, i) => (part - corner[i]) * Math.sqrt(1.5));
  const axes = [cubeTexelDirection({ face, x: 0, y: 0 }, 1), along(1, 0), along(0, 1)];
  return [...axes.flatMap((axis) => [...axis, 0]), TOLERANCE, TOLERANCE, TOLERANCE, AREA_TOLERANCE];
}

/** Builds the tree of finite RGB faces into `cells`. `side` is a power of two, at least 2. */
export function buildLightTree(faces: FloatImage, side: number, cells: Float32Array): void {
  const { width: size, data } = faces, count = size * size;
  const angles = TEXELS_ADDRESS + 12 * count, built = angles + 4 * count;
  const initial = Math.ceil((built + CELL_BYTES * cellCount(side) / 6) / 65536);
  const memory = new WebAssembly.Memory({ initial }), floats = new Float32Array(memory.buffer);
  const { exports } = new WebAssembly.Instance(kernel(), { env: { memory } });
  const { prepare, buildFace } = exports as unknown as TreeKernel;
  floats.set(cubeSolidAngles(size), angles / 4);
  prepare(TEXELS_ADDRESS, angles, built, size, side);
  for (let face = 0; face < 6; face++) {
    floats.set(frameOf(face));
    floats.set(data.subarray(3 * count * face, 3 * count * (face + 1)), TEXELS_ADDRESS / 4);
    buildFace(0, MAX_RADIANCE);
    // In the whole tree, each level has the cells of all six faces in turn.
    for (let across = 2, from = built / 4; across <= side; across *= 2) {
      const length = 8 * across * across;
      cells.set(floats.subarray(from, from + length), 8 * cellCount(across / 2) + face * length);
      from += length;
    }
  }
}
