import { orientRing } from "./_orient.ts";
import { badIndex } from "./points.ts";

/** Where the corners of faces come from. */
export interface CornerSource {
  positions: ArrayLike<number>;
  vertexCount: number;
  dimensions: number;
  /** The vertex of each corner; without it, corners are vertices. */
  indices: ArrayLike<number> | undefined;
}

// Beyond these magnitudes a face is scaled by a power of two, so that products stay in range.
const LARGE = 2 ** 100, SMALL = 2 ** -40;
// A face this far from its plane, relative to its coordinates, is more than rounded to 32 bits.
const WARP = 2 ** -20;

/** One face at a time, laid in a plane so that its outline runs counter-clockwise. */
export class FlatFace {
  /** Two numbers a corner. */
  readonly xy: Float64Array;
  /** Corners in all, and those of the outline. */
  count = 0;
  outlineCount = 0;
  /** The corners that are not finite, if any. They repeat a neighbour in `xy`. */
  notFinite: Set<number> | undefined;
  /** Whether the outline encloses a signed area. */
  hasArea = false;
  /** Whether y was negated to make the outline counter-clockwise. */
  mirrored = false;
  /** Whether the face was not planar, and so was projected along its normal. */
  warped = false;
  /** How far, on average, the corners are from the face's plane. */
  bumps = 0;
  /** How the dropped axis changes along x and y of `xy`; both 0 unless the face is tilted. */
  readonly slope = new Float64Array(2);
  /** The power of two that the coordinates were multiplied by. */
  scale = 1;
  /** Where each hole starts. */
  holes: ArrayLike<number> = [];
  readonly #xyz: Float64Array;
  readonly #normal = new Float64Array(3);
  #magnitude = 0;

  constructor(capacity: number) {
    this.xy = new Float64Array(2 * capacity);
    this.#xyz = new Float64Array(3 * capacity);
  }

  /** Takes the corners from `start` up to `end`. Set `holes` first. */
  load(source: CornerSource, start: number, end: number): void {
    const { positions, vertexCount, dimensions, indices } = source;
    const points = dimensions === 2 ? this.xy : this.#xyz;
    let total = 0;
    for (let i = start, at = 0; i < end; i++, at += dimensions) {
      const vertex = indices === undefined ? i : indices[i];
      if (vertex >>> 0 !== vertex || vertex >= vertexCount) throw badIndex(vertex, i, vertexCount);
      const from = dimensions * vertex;
      total += Math.abs(points[at] = positions[from]) +
        Math.abs(points[at + 1] = positions[from + 1]);
      if (dimensions === 3) total += Math.abs(points[at + 2] = positions[from + 2]);
    }
    this.count = end - start;
    this.outlineCount = this.holes.length > 0 ? this.holes[0] : this.count;
    this.notFinite = undefined;
    this.scale = 1;
    this.warped = false;
    this.#magnitude = total / this.count;
    if (!(total > SMALL && total < LARGE)) this.#tame(points, dimensions);
    if (dimensions === 3) this.project(true);
    else {
      this.bumps = this.slope[0] = this.slope[1] = 0;
      this.#turnCounterClockwise();
    }
  }

  /**
   * Lays a 3D face flat. Dropping an axis rounds nothing, so it is the way for planar faces; it
   * would shear the bumps of others, which go along their normal if `unwarp` allows.
   */
  project(unwarp: boolean): void {
    const xyz = this.#xyz, xy = this.xy, normal = this.#normal, count = this.count;
    this.#findNormal();
    const sizeX = Math.abs(normal[0]), sizeY = Math.abs(normal[1]), sizeZ = Math.abs(normal[2]);
    const dropped = sizeZ >= sizeX && sizeZ >= sizeY ? 2 : sizeY >= sizeX ? 1 : 0;
    const u = dropped === 2 ? 0 : dropped + 1, v = dropped === 0 ? 2 : dropped - 1;
    const nx = normal[0], ny = normal[1], nz = normal[2];
    const base = nx * xyz[0] + ny * xyz[1] + nz * xyz[2];
    let heights = 0;
    for (let i = 0, at = 0; i < count; i++, at += 3) {
      xy[2 * i] = xyz[at + u];
      xy[2 * i + 1] = xyz[at + v];
      heights += Math.abs(nx * xyz[at] + ny * xyz[at + 1] + nz * xyz[at + 2] - base);
    }
    this.warped = unwarp && heights > WARP * count * this.#magnitude * (sizeX + sizeY + sizeZ);
    if (this.warped) {
      const inverse = 1 / (nx * nx + ny * ny + nz * nz);
      for (let i = 0, at = 0; i < count; i++, at += 3) {
        const height = (nx * xyz[at] + ny * xyz[at + 1] + nz * xyz[at + 2] - base) * inverse;
        xy[2 * i] -= height * normal[u];
        xy[2 * i + 1] -= height * normal[v];
      }
    }
    this.#turnCounterClockwise();
    const inverse = 1 / normal[dropped];
    this.bumps = Math.abs(heights * inverse) / count || 0;
    this.slope[0] = -normal[u] * inverse || 0;
    this.slope[1] = (this.mirrored ? normal[v] : -normal[v]) * inverse || 0;
  }

  /** Whether the face lies in no plane of two axes. */
  get tilted(): boolean {
    return this.slope[0] !== 0 || this.slope[1] !== 0;
  }

  /** Where a ring ends; ring 0 is the outline. */
  ringEnd(ring: number): number {
    return ring < this.holes.length ? this.holes[ring] : this.count;
  }

  // Sums the outline's fan of triangles. Where they cancel, as in a bow tie, the largest one serves.
  #findNormal(): void {
    const xyz = this.#xyz, normal = this.#normal, x = xyz[0], y = xyz[1], z = xyz[2];
    let sumX = 0, sumY = 0, sumZ = 0, largest = 0;
    let ax = xyz[3] - x, ay = xyz[4] - y, az = xyz[5] - z;
    for (let at = 6, end = 3 * this.outlineCount; at < end; at += 3) {
      const bx = xyz[at] - x, by = xyz[at + 1] - y, bz = xyz[at + 2] - z;
      const nx = ay * bz - az * by, ny = az * bx - ax * bz, nz = ax * by - ay * bx;
      const size = Math.abs(nx) + Math.abs(ny) + Math.abs(nz);
      if (size > largest) {
        largest = size;
        normal[0] = nx, normal[1] = ny, normal[2] = nz;
      }
      sumX += nx, sumY += ny, sumZ += nz;
      ax = bx, ay = by, az = bz;
    }
    if (Math.abs(sumX) + Math.abs(sumY) + Math.abs(sumZ) >= 1e-9 * largest) {
      normal[0] = sumX, normal[1] = sumY, normal[2] = sumZ;
    }
  }

  #turnCounterClockwise(): void {
    const xy = this.xy, sign = orientRing(xy, 0, this.outlineCount);
    this.hasArea = sign !== 0;
    this.mirrored = sign < 0;
    if (sign < 0) { for (let at = 2 * this.count - 1; at > 0; at -= 2) xy[at] = -xy[at]; }
  }

  // Makes every coordinate finite, and brings the largest near 1.
  #tame(points: Float64Array, dimensions: number): void {
    const pointAt = (i: number) => points.subarray(dimensions * i, dimensions * (i + 1));
    const isFinite = (i: number) => pointAt(i).every(Number.isFinite);
    for (let ring = 0, start = 0; ring <= this.holes.length; start = this.ringEnd(ring++)) {
      const end = this.ringEnd(ring);
      let good = start;
      while (good < end && !isFinite(good)) good++;
      for (let i = start; i < end; i++) {
        if (isFinite(i)) good = i;
        else {
          (this.notFinite ??= new Set()).add(i);
          if (good < end) pointAt(i).set(pointAt(good));
          else if (i > 0) pointAt(i).set(pointAt(0));
          else pointAt(i).fill(0);
        }
      }
    }
    const used = points.subarray(0, dimensions * this.count);
    const largest = used.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    if (largest > 0) this.scale = 2 ** -Math.max(-1000, Math.round(Math.log2(largest)));
    for (let i = 0; i < used.length; i++) used[i] *= this.scale;
    this.#magnitude = 1;
  }
}
