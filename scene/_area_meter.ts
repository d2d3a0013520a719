import type { Mesh } from "../geometry/mesh.ts";
import { normalMatrix } from "./_placement.ts";

// Rotations that were stored as 32-bit floats are this far from keeping angles.
const EVEN_ENOUGH = 1e-6;
const EVEN = [1, 1, 1, 0, 0, 0];

/** The area of a mesh under any affine matrix; matrices that stretch alike share one sum. */
export class AreaMeter {
  #mesh: Mesh;
  #areas = new Map<string, number>();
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
    const form = unevenness < EVEN_ENOUGH * scale
      ? EVEN
      : [xx, yy, zz, 2 * xy, 2 * xz, 2 * yz].map((term) => term / scale);
    const key = form === EVEN ? "" : keyOf(form);
    let area = this.#areas.get(key);
    if (area === undefined) this.#areas.set(key, area = this.#sum(form));
    return area * Math.sqrt(scale);
  }

  // Adds up the triangles. Their area vectors are kept only once they are needed a second time.
  #sum(form: number[]): number {
    const count = this.#mesh.indices.length;
    if (this.#areas.size > 0) {
      this.#areaVectors ??= areaVectors(this.#mesh, 0, new Float64Array(count));
      return sumLengths(this.#areaVectors, form);
    }
    const batch = new Float64Array(Math.min(count, 3 * 1024));
    let sum = 0;
    for (let start = 0; start < count; start += batch.length) {
      const part = count - start < batch.length ? batch.subarray(0, count - start) : batch;
      sum += sumLengths(areaVectors(this.#mesh, start, part), form);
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

// Fills `out` with the normals, each as long as its area, of the triangles from index `start` on.
function areaVectors({ positions: p, indices }: Mesh, start: number, out: Float64Array) {
  for (let at = 0; at < out.length; at += 3) {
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

// The sum of the vectors' lengths under a quadratic form.
function sumLengths(vectors: Float64Array, [xx, yy, zz, xy, xz, yz]: number[]): number {
  let sum = 0;
  for (let at = 0; at < vectors.length; at += 3) {
    const x = vectors[at], y = vectors[at + 1], z = vectors[at + 2];
    const squared = x * (xx * x + xy * y + xz * z) + y * (yy * y + yz * z) + zz * z * z;
    if (squared > 0 && squared < Infinity) sum += Math.sqrt(squared);
  }
  return sum;
}
