import type { Mesh } from "../geometry/mesh.ts";
import { normalMatrix } from "./_placement.ts";

// Rotations that were stored as 32-bit floats are this far from keeping angles.
const SAME_SHAPE = 1e-6;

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
    const dot = (a: number, b: number) => n[a] * n[b] + n[a + 1] * n[b + 1] + n[a + 2] * n[b + 2];
    const xx = dot(0, 0), yy = dot(3, 3), zz = dot(6, 6), scale = (xx + yy + zz) / 3;
    if (!(scale > 0 && scale < Infinity && Number.isFinite(matrix[12] + matrix[13] + matrix[14]))) {
      return 0;
    }
    // Each term is rounded against its own size, so that a very uneven scale loses nothing.
    const cosine = (a: number, b: number) => dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b)) || 0;
    const shape = [Math.log(xx / scale), Math.log(yy / scale), Math.log(zz / scale)];
    shape.push(cosine(0, 3), cosine(0, 6), cosine(3, 6));
    const even = shape.every((term) => Math.abs(term) < SAME_SHAPE);
    const key = even ? "" : shape.map((term) => Math.round(term / SAME_SHAPE ** 2 / 100)).join();
    let area = this.#areas.get(key);
    if (area === undefined) {
      const form = [xx, yy, zz, 2 * dot(0, 3), 2 * dot(0, 6), 2 * dot(3, 6)];
      area = this.#sum(even ? [1, 1, 1, 0, 0, 0] : form.map((term) => term / scale));
      this.#areas.set(key, area);
    }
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
