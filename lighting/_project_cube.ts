// A cube's texels come in sets of eight mirror images, and a mirror changes at most the sign of a
// basis function. So the basis is evaluated once for each set, against the sum of its eight colours
// under that function's own signs.
import { cubeSolidAngles } from "../images/cube_geometry.ts";
import type { FloatImage } from "../images/image.ts";
import { fillBasis } from "./basis.ts";

/** For each axis: the world axes along which a face's columns and rows run. */
const PLANES = [[2, 1], [0, 2], [0, 1]];
/** For each face: whether its columns, then its rows, run against their world axis. */
const REVERSED = [[1, 1], [0, 1], [0, 0], [0, 1], [0, 1], [1, 1]];

/** For each coefficient, a bit for each axis whose mirror changes its sign. */
function oddAxes(bands: number): Uint8Array {
  const odd = new Uint8Array(bands * bands);
  for (let l = 0; l < bands; l++) {
    for (let m = -l; m <= l; m++) {
      const inY = m < 0 ? 1 : 0;
      odd[l * (l + 1) + m] = ((m + inY) & 1) | inY << 1 | ((l + m) & 1) << 2;
    }
  }
  return odd;
}

/** Replaces eight colours by their sums under each choice of signs (Walsh–Hadamard). */
function sumWithSigns(colors: Float64Array): void {
  for (let span = 3; span < 24; span *= 2) {
    for (let start = 0; start < 24; start += 2 * span) {
      for (let i = start; i < start + span; i++) {
        const positive = colors[i], negative = colors[i + span];
        colors[i] = positive + negative;
        colors[i + span] = positive - negative;
      }
    }
  }
}

/** The RGB coefficients of six faces, and how many texels were not finite. */
export function projectCube(
  { width: size, data }: FloatImage,
  bands: number,
): { sums: Float64Array; badPixels: number } {
  const stride = data.length / (6 * size * size), channelStep = stride === 1 ? 0 : 1;
  const sums = new Float64Array(3 * bands * bands), basis = new Float64Array(bands * bands);
  const colors = new Float64Array(24), direction = new Float64Array(3);
  const odd = oddAxes(bands), solidAngles = cubeSolidAngles(size);
  const middle = size >> 1;
  let badPixels = 0;
  for (let axis = 0; axis < 3; axis++) {
    const [columnAxis, rowAxis] = PLANES[axis];
    for (let row = middle; row < size; row++) {
      for (let column = middle; column < size; column++) {
        const u = (2 * column + 1) / size - 1, v = (2 * row + 1) / size - 1;
        // The middle row and column of an odd size are their own mirror images.
        const share = (u === 0 ? 0.5 : 1) * (v === 0 ? 0.5 : 1);
        for (let mirror = 0; mirror < 8; mirror++) {
          const face = 2 * axis + (mirror >> axis & 1);
          const x = (mirror >> columnAxis & 1) ^ REVERSED[face][0] ? size - 1 - column : column;
          const y = (mirror >> rowAxis & 1) ^ REVERSED[face][1] ? size - 1 - row : row;
          const at = ((face * size + y) * size + x) * stride;
          let finite = true;
          for (let c = 0; c < 3; c++) {
            const value = data[at + c * channelStep];
            colors[3 * mirror + c] = value - value === 0 ? value : (finite = false, 0);
          }
          if (!finite) badPixels += share;
        }
        sumWithSigns(colors);
        const inverseLength = 1 / Math.sqrt(1 + u * u + v * v);
        direction[axis] = inverseLength;
        direction[columnAxis] = u * inverseLength;
        direction[rowAxis] = v * inverseLength;
        fillBasis(basis, bands, direction[0], direction[1], direction[2]);
        const weight = share * solidAngles[row * size + column];
        for (let i = 0; i < basis.length; i++) {
          const factor = weight * basis[i], from = 3 * odd[i];
          sums[3 * i] += factor * colors[from];
          sums[3 * i + 1] += factor * colors[from + 1];
          sums[3 * i + 2] += factor * colors[from + 2];
        }
      }
    }
  }
  return { sums, badPixels };
}
