import type { Mesh } from "../geometry/mesh.ts";
import { normalMatrix } from "./_placement.ts";

// Rotations that were stored as 32-bit floats are this far from keeping angles.
const EVEN_ENOUGH = 1e-6;
const EVEN = [1, 1, 1, 0, 0, 0];

// Room for the area vectors of some triangles at a time.
let batch: Float64Array | undefined;

/** The area of a mesh under any affine matrix; matrices that stretch alike share one sum. */
export class AreaMeter {
  #mesh: Mesh;
  #evenArea: number | undefined;
  #unevenAreas: Map<string, number> | undefined;
  #sums = 0;
  #areaVectors: Float64Array | undefined;

  /** Measures this mesh, leaving out triangles that are not finite. */
  constructor(mesh: Mesh) {
    this.#mesh = mesh;
  }

  /** The area of the moved triangles. */
  area(matrix: Float64Array): number {
    // A triangle with area vector n gets the area √(nᵀGn), where G is made of these dot products.
    const n = normalMatrix(matrix);
    const xx = dot(n, 0, 0), yy = dot(n, 3, 3), zz = dot(n, 6, 6), scale = (xx + yy + zz) / 3;
    const xy = dot(n, 0, 3), xz = dot(n, 0, 6), yz = dot(n, 3, 6);
    if (!(scale > 0 && Number.isFinite(scale + matrix[12] + matrix[13] + matrix[14]))) return 0;
    const unevenness = Math.max(
      Math.abs(xx - yy),
      Math.abs(xx - zz),
      Math.abs(xy) + Math.abs(xz) + Math.abs(yz),
    );
    if (unevenness < EVEN_ENOUGH * scale) {
      return (this.#evenArea ??= this.#sum(EVEN)) * Math.sqrt(scale);
    }
    const form = [xx, yy, zz, 2 * xy, 2 * xz, 2 * yz].map((term) => term / scale);
    const areas = this.#unevenAreas ??= new Map<string, number>(), key = keyOf(form);
    let area = areas.get(key);
    if (area === undefined) areas.set(key, area = this.#sum(form));
    return area * Math.sqrt(scale);
  }

  // Adds up the triangles. Their area vectors are kept only once they are needed a second time.
  #sum(form: number[]): number {
    const count = this.#mesh.indices.length;
    if (this.#sums++ > 0) {
      this.#areaVectors ??= areaVectors(this.#mesh, 0, count, new Float64Array(count));
      return sumLengths(this.#areaVectors, count, form);
    }
    batch ??= new Float64Array(3 * 1024);
    let sum = 0;
    for (let start = 0; start < count; start += batch.length) {
      const length = Math.min(count - start, batch.length);
      sum += sumLengths(areaVectors(this.#mesh, start, length, batch), length, form);
    }
    return sum;
  }
}

// The dot product of the three numbers at `a` with those at `b`.
function dot(n: number[], a: number, b: number): number {
  return n[a] * n[b] + n[a + 1] * n[b + 1] + n[a + 2] * n[b + 2];
}

// The same text for forms that differ only by rounding. Each term is rounded against the size of
// its own axes, so that a very uneven scale loses nothing.
function keyOf([xx, yy, zz, xy, xz, yz]: number[]): string {
  const terms = [xx, yy, zz].map(Math.log);
  terms.push(xy / Math.sqrt(xx * yy), xz / Math.sqrt(xx * zz), yz / Math.sqrt(yy * zz));
  return terms.map((term) => Math.round(term * 1e10)).join();
}

// Writes the normals, each as long as its area, of the triangles in `length` indices from `start`.
function areaVectors(
  { positions: p, indices }: Mesh,
  start: number,
  length: number,
  out: Float64Array,
) {
  for (let at = 0; at < length; at += 3) {
    const a = 3 * indices[start + at], b = 3 * indices[start + at + 1];
    const c = 3 * indices[start + at + 2];
    const ux = p[b] - p[a], uy = p[b + 1] - p[a + 1], uz = p[b + 2] - p[a + 2];
    const vx = p[c] - p[a], vy = p[c + 1] - p[a + 1], vz = p[c + 2] - p[a + 2];
    out[at] = (uy * vz - uz * vy) / 2;
    out[at + 1] = (uz * vx - ux * vz) / 2;
    out[at + 2] = (ux * vy - uy * vx) / 2;
  }
  return out;
}

// The sum of the lengths of the vectors in the first `length` numbers, under a quadratic form.
function sumLengths(vectors: Float64Array, length: number, form: number[]): number {
  const xx = form[0], yy = form[1], zz = form[2], xy = form[3], xz = form[4], yz = form[5];
  let sum = 0;
  for (let at = 0; at < length; at += 3) {
    const x = vectors[at], y = vectors[at + 1], z = vectors[at + 2];
    const squared = x * (xx * x + xy * y + xz * z) + y * (yy * y + yz * z) + zz * z * z;
    if (squared > 0 && squared < Infinity) sum += Math.sqrt(squared);
  }
  return sum;
}
