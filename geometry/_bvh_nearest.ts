/** Measures from one point to boxes and triangles. */
export class Nearest {
  readonly x: number;
  readonly y: number;
  readonly z: number;
  /** For the last triangle: the squared distance to its nearest point, and that point's weights. */
  square = Infinity;
  u = 0.5;
  v = 0.5;

  constructor(point: ArrayLike<number>) {
    if (point?.[2] === undefined) throw new TypeError("Expected a point of three numbers");
    this.x = point[0];
    this.y = point[1];
    this.z = point[2];
  }

  /** The squared distance to a box. */
  toBox(box: Float64Array): number {
    const x = Math.max(box[0] - this.x, this.x - box[3], 0);
    const y = Math.max(box[1] - this.y, this.y - box[4], 0);
    const z = Math.max(box[2] - this.z, this.z - box[5], 0);
    return x * x + y * y + z * z;
  }

  /** The squared distance to a triangle, which may have no area. */
  toTriangle(corners: Float64Array): number {
    const ax = corners[0], ay = corners[1], az = corners[2];
    const bx = corners[3] - ax, by = corners[4] - ay, bz = corners[5] - az;
    const cx = corners[6] - ax, cy = corners[7] - ay, cz = corners[8] - az;
    const px = this.x - ax, py = this.y - ay, pz = this.z - az;
    const nx = by * cz - bz * cy, ny = bz * cx - bx * cz, nz = bx * cy - by * cx;
    const area = nx * nx + ny * ny + nz * nz;
    const mx = ny * pz - nz * py, my = nz * px - nx * pz, mz = nx * py - ny * px;
    const u = (mx * cx + my * cy + mz * cz) / area, v = -(mx * bx + my * by + mz * bz) / area;
    this.square = Infinity;
    if (u >= 0 && v >= 0 && u + v <= 1) this.#consider(corners, u, v);
    // The nearest point is on an edge that the point is outside of. Without area, that is any.
    if (!(v >= 0)) this.#consider(corners, this.#along(corners, 0, 3), 0);
    if (!(u >= 0)) this.#consider(corners, 0, this.#along(corners, 0, 6));
    if (!(u + v <= 1)) {
      const share = this.#along(corners, 3, 6);
      this.#consider(corners, 1 - share, share);
    }
    return this.square;
  }

  /** How far along an edge, from 0 to 1, its nearest point lies. */
  #along(corners: Float64Array, from: number, to: number): number {
    const x = corners[from], y = corners[from + 1], z = corners[from + 2];
    const dx = corners[to] - x, dy = corners[to + 1] - y, dz = corners[to + 2] - z;
    const ahead = (this.x - x) * dx + (this.y - y) * dy + (this.z - z) * dz;
    return ahead > 0 ? Math.min(ahead / (dx * dx + dy * dy + dz * dz), 1) : 0;
  }

  /** Keeps the point with the given weights if it is the nearest so far. */
  #consider(corners: Float64Array, u: number, v: number): void {
    const x = weigh(corners, 0, u, v) - this.x, y = weigh(corners, 1, u, v) - this.y;
    const z = weigh(corners, 2, u, v) - this.z, square = x * x + y * y + z * z;
    if (!(square < this.square)) return;
    this.square = square;
    this.u = u;
    this.v = v;
  }
}

/** One coordinate of the point of a triangle with the given weights. */
export function weigh(corners: Float64Array, axis: number, u: number, v: number): number {
  const first = corners[axis];
  return first + u * (corners[3 + axis] - first) + v * (corners[6 + axis] - first);
}
