// @internal Shared between modules; no part of the public API.
// About a panorama's own axis, a basis function is a wave along the row times a function of the
// row. So a row is reduced to a few Fourier sums, whatever its width, and the result is turned from
// that axis to the world's at the end. Both factors are integrated over each pixel, not sampled at
// its middle, so a panorama of any size is projected exactly.
import { fillBasis } from "./basis.ts";
import { gaussLegendre, type QuadraturePoint } from "./_gauss_legendre.ts";
import { rotateCoefficients } from "./_rotate.ts";

/** The panorama's pole is the world's y, and the basis has its pole at z. */
const SWAP_Y_AND_Z = [1, 0, 0, 0, 0, 1, 0, 1, 0];

/** The integrals of cos mφ and sin mφ over the pixels of column `x`. */
export function pixelWave(m: number, x: number, width: number): [number, number] {
  const step = 2 * Math.PI / width, angle = m * ((x + 0.5) * step - Math.PI);
  const gain = m === 0 ? step : 2 * Math.sin(m * step / 2) / m;
  return [gain * Math.cos(angle), gain * Math.sin(angle)];
}

/** The waves of a whole row, each at `2 · (m · width + x)`. */
export function rowWaves(width: number, bands: number): Float32Array {
  const waves = new Float32Array(2 * bands * width);
  for (let i = 0; i < bands * width; i++) {
    const wave = pixelWave(Math.floor(i / width), i % width, width);
    waves[2 * i] = wave[0];
    waves[2 * i + 1] = wave[1];
  }
  return waves;
}

/** Gathers the Fourier sums of a panorama's rows, in any order, into RGB coefficients. */
export class PanoramaProjector {
  #bands: number;
  #rowAngle: number;
  #points: QuadraturePoint[];
  #basis: Float64Array;
  #sums: Float64Array;

  constructor(height: number, bands: number) {
    this.#bands = bands;
    this.#rowAngle = Math.PI / height;
    this.#points = gaussLegendre(2 + Math.round(this.#rowAngle * (bands + 2)));
    this.#basis = new Float64Array(bands * bands);
    this.#sums = new Float64Array(3 * bands * bands);
  }

  /** Adds row `y`. For each m, `fourier` has RGB against the cosine, a gap, the sine and a gap. */
  addRow(y: number, fourier: ArrayLike<number>): void {
    const bands = this.#bands, basis = this.#basis, sums = this.#sums;
    for (const { at, weight } of this.#points) {
      const polar = (y + 0.5 + at / 2) * this.#rowAngle, radius = Math.sin(polar);
      fillBasis(basis, bands, radius, 0, Math.cos(polar));
      for (let l = 0; l < bands; l++) {
        const center = l * (l + 1);
        for (let m = 0; m <= l; m++) {
          const factor = basis[center + m] * radius * weight * this.#rowAngle / 2;
          for (let c = 0; c < 3; c++) {
            sums[3 * (center + m) + c] += factor * fourier[8 * m + c];
            if (m > 0) sums[3 * (center - m) + c] += factor * fourier[8 * m + 4 + c];
          }
        }
      }
    }
  }

  /** The coefficients of the rows so far, in world axes. */
  sums(): Float64Array {
    const bands = this.#bands;
    return rotateCoefficients(this.#sums, { bands, channels: 3, matrix: SWAP_Y_AND_Z });
  }
}
