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
// about it. A GGX lobe falls as ρ⁻⁴, where ρ² is the squared distance plus the lobe's squared width,
// so taking the cell as a point is wrong by at most 4δ/ρ + 10σ²/ρ² of its own share. `reach` is the
// ρ at which that equals the tolerance. All shares are positive, so their sum is within it too.
import { cubeSolidAngles, cubeTexelDirection } from "../images/cube_geometry.ts";
import type { FloatImage } from "../images/image.ts";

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

/** Fills a cell, but for its reach, from the sixteen moments at `from`. */
function placeCell(cells: Float32Array, at: number, moments: Float64Array, from: number): void {
  const red = moments[from + 3], green = moments[from + 7], blue = moments[from + 11];
  // The trace of area places a cell that has no light.
  const x = moments[from] + moments[from + 4] + moments[from + 8] + 1e-30 * moments[from + 12];
  const y = moments[from + 1] + moments[from + 5] + moments[from + 9] + 1e-30 * moments[from + 13];
  const z = moments[from + 2] + moments[from + 6] + moments[from + 10] + 1e-30 * moments[from + 14];
  const scale = 1 / (Math.sqrt(x * x + y * y + z * z) || 1);
  cells[at] = x * scale;
  cells[at + 1] = y * scale;
  cells[at + 2] = z * scale;
  cells[at + 4] = red;
  cells[at + 5] = green;
  cells[at + 6] = blue;
  cells[at + 7] = moments[from + 15];
}

/** The reach of the cell at `at`: the largest that any of its channels needs. */
function reachOf(cells: Float32Array, at: number, moments: Float64Array, from: number): number {
  let reach = 0;
  for (let channel = 0; channel < 4; channel++) {
    const sums = from + 4 * channel, weight = moments[sums + 3];
    if (weight === 0) continue;
    const dx = moments[sums] / weight - cells[at];
    const dy = moments[sums + 1] / weight - cells[at + 1];
    const dz = moments[sums + 2] / weight - cells[at + 2];
    const offset = Math.sqrt(dx * dx + dy * dy + dz * dz);
    const variance = Math.max(0, -2 * (dx * cells[at] + dy * cells[at + 1] + dz * cells[at + 2]));
    const tolerance = channel === 3 ? AREA_TOLERANCE : TOLERANCE;
    const root = Math.sqrt(4 * offset * offset + 10 * variance * tolerance);
    reach = Math.max(reach, (2 * offset + root) / tolerance);
  }
  return reach;
}

/** Builds the tree of finite RGB faces into `cells`. `side` is a power of two, at least 2. */
export function buildLightTree(faces: FloatImage, side: number, cells: Float32Array): void {
  const { width: size, data } = faces;
  const solidAngles = cubeSolidAngles(size);
  const moments = new Float64Array(16 * Math.log2(2 * side));
  /** Where each leaf starts. If the size is not a power of two, some leaves are empty. */
  const starts = Int32Array.from({ length: side + 1 }, (_, i) => i * size / side);
  let face = 0;

  /** Adds the moments of the texels under a leaf to those at `into`. */
  function sumLeaf(column: number, row: number, into: number): void {
    for (let y = starts[row]; y < starts[row + 1]; y++) {
      for (let x = starts[column]; x < starts[column + 1]; x++) {
        const area = solidAngles[y * size + x], texel = 3 * ((face * size + y) * size + x);
        const direction = cubeTexelDirection({ face, x, y }, size);
        for (let channel = 0, at = into; channel < 4; channel++, at += 4) {
          const radiance = channel === 3 ? 1 : data[texel + channel];
          const weight = radiance > 0 ? area * Math.min(radiance, MAX_RADIANCE) : 0;
          moments[at] += weight * direction[0];
          moments[at + 1] += weight * direction[1];
          moments[at + 2] += weight * direction[2];
          moments[at + 3] += weight;
        }
      }
    }
  }

  /** Builds four siblings, and adds their moments to those of their parent at `depth`. */
  function buildChildren(first: number, column: number, row: number, depth: number): void {
    const parent = 16 * depth, own = parent + 16, leaves = 2 << depth === side;
    for (let child = 0; child < 4; child++) {
      const cell = first + child, x = 2 * column + (child & 1), y = 2 * row + (child >> 1);
      if (leaves) sumLeaf(x, y, own);
      else buildChildren(24 + 4 * cell, x, y, depth + 1);
      placeCell(cells, 8 * cell, moments, own);
      cells[8 * cell + 3] = leaves ? 0 : reachOf(cells, 8 * cell, moments, own);
      for (let i = 0; i < 16; i++) {
        moments[parent + i] += moments[own + i];
        moments[own + i] = 0;
      }
    }
  }

  for (; face < 6; face++) buildChildren(4 * face, 0, 0, 0);
}
