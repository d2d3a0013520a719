import { buildNormalTree, sumNearNormals } from "./_normal_tree.ts";
import { readSurface, writeUnit } from "./_surface.ts";
import { type CornerWeights, weighCorners } from "./_weigh_corners.ts";
import { weldVertices } from "./_weld.ts";
import type { SmoothNormalsOptions } from "./smooth_normals.ts";

/** Options for {@linkcode creaseNormals}. */
export interface CreaseNormalsOptions extends SmoothNormalsOptions {
  /** Faces whose normals differ by less than this many radians blend. Default π/3. */
  creaseAngle?: number;
}

// Above this many faces at a vertex, a tree is quicker than comparing all pairs.
const MAX_PAIRWISE = 256;

// Sorts corners by vertex: those of vertex v end at ends[v], where those of the next begin.
function groupCorners(vertices: Int32Array, vertexCount: number) {
  const ends = new Int32Array(vertexCount), corners = new Int32Array(vertices.length);
  for (let i = 0; i < vertices.length; i++) if (vertices[i] >= 0) ends[vertices[i]]++;
  let largest = 0;
  for (let vertex = 0, total = 0; vertex < vertexCount; vertex++) {
    const count = ends[vertex];
    if (count > largest) largest = count;
    ends[vertex] = total;
    total += count;
  }
  for (let i = 0; i < vertices.length; i++) if (vertices[i] >= 0) corners[ends[vertices[i]]++] = i;
  return { ends, corners, largest };
}

// Blends the normals of the corners at one vertex after another.
class FanBlender {
  readonly result: Float32Array;
  readonly #weights: CornerWeights;
  readonly #corners: Int32Array;
  // The normal and weight of each corner at the current vertex.
  readonly #fan: Float64Array;
  readonly #sum = new Float64Array(3);
  readonly #limit: number;
  readonly #halfLimit: number;

  constructor(weights: CornerWeights, corners: Int32Array, largest: number, creaseAngle: number) {
    this.result = new Float32Array(3 * corners.length);
    this.#weights = weights;
    this.#corners = corners;
    this.#fan = new Float64Array(4 * largest);
    // The margin keeps faces at exactly the crease angle apart, however their normals were rounded.
    this.#limit = creaseAngle >= Math.PI ? -2 : Math.cos(creaseAngle) + 2e-7;
    this.#halfLimit = creaseAngle >= Math.PI ? -2 : Math.cos(creaseAngle / 2) + 1e-6;
  }

  blend(start: number, end: number): void {
    const { normals, faceOf, angles } = this.#weights, corners = this.#corners;
    const fan = this.#fan, mean = this.#sum, result = this.result, size = 4 * (end - start);
    let x = 0, y = 0, z = 0;
    for (let i = start, at = 0; i < end; i++, at += 4) {
      const from = 3 * faceOf[corners[i]], weight = fan[at + 3] = angles[corners[i]];
      x += weight * (fan[at] = normals[from]);
      y += weight * (fan[at + 1] = normals[from + 1]);
      z += weight * (fan[at + 2] = normals[from + 2]);
    }
    // Normals within half the angle of their mean are all within the angle of each other.
    let smooth = writeUnit(mean, 0, x, y, z);
    x = smooth ? mean[0] : 0, y = smooth ? mean[1] : 0, z = smooth ? mean[2] : 1;
    for (let at = 0; smooth && at < size; at += 4) {
      smooth = x * fan[at] + y * fan[at + 1] + z * fan[at + 2] > this.#halfLimit;
    }
    // Corners of faces without a normal keep the mean in any case.
    for (let i = start; i < end; i++) {
      const to = 3 * corners[i];
      result[to] = x, result[to + 1] = y, result[to + 2] = z;
    }
    if (smooth) return;
    if (end - start > MAX_PAIRWISE) this.#blendByTree(start, end);
    else this.#blendPairs(start, end);
  }

  #blendPairs(start: number, end: number): void {
    const fan = this.#fan, limit = this.#limit, size = 4 * (end - start);
    for (let i = start, own = 0; i < end; i++, own += 4) {
      const nx = fan[own], ny = fan[own + 1], nz = fan[own + 2];
      let x = 0, y = 0, z = 0;
      for (let at = 0; at < size; at += 4) {
        const weight = fan[at + 3] * +(nx * fan[at] + ny * fan[at + 1] + nz * fan[at + 2] > limit);
        x += weight * fan[at], y += weight * fan[at + 1], z += weight * fan[at + 2];
      }
      this.#write(i, own, x, y, z);
    }
  }

  #blendByTree(start: number, end: number): void {
    const fan = this.#fan, sum = this.#sum;
    const tree = buildNormalTree(fan, Array.from({ length: end - start }, (_, i) => 4 * i));
    for (let i = start, own = 0; i < end; i++, own += 4) {
      sumNearNormals(tree, fan, own, this.#limit, sum.fill(0));
      this.#write(i, own, sum[0], sum[1], sum[2]);
    }
  }

  // Writes a corner's blend; where that is empty or cancels, the face's own normal.
  #write(i: number, own: number, x: number, y: number, z: number): void {
    const fan = this.#fan, nx = fan[own], ny = fan[own + 1], nz = fan[own + 2];
    const usable = Math.abs(x) + Math.abs(y) + Math.abs(z) > 1e-5 * fan[own + 3] &&
      (nx !== 0 || ny !== 0 || nz !== 0);
    writeUnit(this.result, 3 * this.#corners[i], usable ? x : nx, usable ? y : ny, usable ? z : nz);
  }
}

/**
 * Finds one unit normal for each corner, smooth across shallow edges and sharp across creases.
 *
 * The result has three numbers for each entry of `indices` or `faces`; they are zero for a −1.
 *
 * @example
 * ```ts
 * import { boxMesh, creaseNormals } from "@cubelight/std/geometry";
 * import { assertEquals } from "@std/assert";
 *
 * const { positions, indices } = boxMesh();
 * const normals = creaseNormals(positions, { indices, creaseAngle: 0.5, weld: true });
 * assertEquals([...normals.subarray(0, 3)], [1, 0, 0]);
 * ```
 */
export function creaseNormals(
  positions: ArrayLike<number>,
  options: CreaseNormalsOptions = {},
): Float32Array {
  const { creaseAngle = Math.PI / 3, weld = !(options.indices ?? options.faces) } = options;
  if (!(creaseAngle >= 0)) {
    throw new RangeError(`creaseAngle must be 0 or more, not ${creaseAngle}`);
  }
  const surface = readSurface(positions, options), { vertices, vertexCount } = surface;
  const weights = weighCorners(surface);
  if (weld) {
    const welded = weldVertices(surface);
    for (let i = 0; i < vertices.length; i++) {
      if (vertices[i] >= 0) vertices[i] = welded[vertices[i]];
    }
  }
  const { ends, corners, largest } = groupCorners(vertices, vertexCount);
  const blender = new FanBlender(weights, corners, largest, creaseAngle);
  for (let vertex = 0, start = 0; vertex < vertexCount; start = ends[vertex++]) {
    if (ends[vertex] > start) blender.blend(start, ends[vertex]);
  }
  return blender.result;
}
