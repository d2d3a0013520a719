// Counter-clockwise triangles whose inner edges can be flipped: swapped for the other diagonal of their
// two triangles. An edge is named by the corner at which it starts.

/** The plane of the triangles. */
export interface DelaunayPlane {
  xy: Float64Array;
  /** That of a `FlatFace`: circles are those of the tilted plane, not of `xy`. */
  slope: Float64Array;
}

// A point is in a circle only if it is beyond this bound on rounding, so that flipping ends.
const ERROR = 2 ** -47;

/** The next corner of a triangle. */
export function after(corner: number): number {
  return corner % 3 === 2 ? corner - 2 : corner + 1;
}

// Whether `d` is within the circle through the counter-clockwise `a`, `b` and `c`.
function inCircle({ xy, slope }: DelaunayPlane, a: number, b: number, c: number, d: number) {
  const x = xy[2 * d], y = xy[2 * d + 1], u = slope[0], v = slope[1];
  const ax = xy[2 * a] - x, ay = xy[2 * a + 1] - y, bx = xy[2 * b] - x, by = xy[2 * b + 1] - y;
  const cx = xy[2 * c] - x, cy = xy[2 * c + 1] - y;
  const az = u * ax + v * ay, bz = u * bx + v * by, cz = u * cx + v * cy;
  const aLift = ax * ax + ay * ay + az * az, bLift = bx * bx + by * by + bz * bz;
  const cLift = cx * cx + cy * cy + cz * cz;
  const depth = aLift * (bx * cy - by * cx) + bLift * (cx * ay - cy * ax) +
    cLift * (ax * by - ay * bx);
  if (depth <= 0) return false;
  const size = aLift * (Math.abs(bx * cy) + Math.abs(by * cx)) +
    bLift * (Math.abs(cx * ay) + Math.abs(cy * ax)) +
    cLift * (Math.abs(ax * by) + Math.abs(ay * bx));
  return depth > ERROR * size;
}

/** Triangles and their neighbours. */
export class FlipMesh {
  readonly triangles: Uint32Array;
  /** For each edge, the one that runs back along it, or −1 if it is not to be flipped. */
  readonly twins: Int32Array;
  /** For each point, an edge that starts there. Only flips keep it up to date. */
  readonly leaving: Int32Array;
  readonly #plane: DelaunayPlane;
  readonly #waiting: number[] = [];
  readonly #isWaiting: Uint8Array;

  constructor(triangles: Uint32Array, plane: DelaunayPlane) {
    this.triangles = triangles;
    this.twins = new Int32Array(triangles.length).fill(-1);
    this.leaving = new Int32Array(plane.xy.length / 2);
    this.#plane = plane;
    this.#isWaiting = new Uint8Array(triangles.length);
  }

  pair(edge: number, twin: number): void {
    this.twins[edge] = twin;
    if (twin >= 0) this.twins[twin] = edge;
  }

  /** The triangles a b c and b a d become d b c and c a d. The new edge is `after(after(ab))`. */
  flip(ab: number): void {
    const { triangles, twins, leaving } = this, ba = twins[ab];
    const bc = after(ab), ca = after(bc), ad = after(ba), db = after(ad);
    const beyondDb = twins[db], beyondCa = twins[ca];
    triangles[ab] = triangles[db], triangles[ba] = triangles[ca];
    this.pair(ab, beyondDb), this.pair(ba, beyondCa), this.pair(ca, db);
    leaving[triangles[ad]] = ad, leaving[triangles[bc]] = bc;
    leaving[triangles[ca]] = ca, leaving[triangles[db]] = db;
  }

  /** Has `settle` look at an edge. */
  doubt(edge: number): void {
    if (this.twins[edge] < 0 || this.#isWaiting[edge]) return;
    this.#isWaiting[edge] = 1;
    this.#waiting.push(edge);
  }

  /** Flips until no corner is in the circle of the triangle across an edge; false after `most` flips. */
  settle(most = Infinity): boolean {
    const { triangles, twins } = this, waiting = this.#waiting;
    while (waiting.length > 0) {
      if (most === 0) return false;
      const ab = waiting.pop()!, ba = twins[ab], bc = after(ab);
      this.#isWaiting[ab] = 0;
      if (ba < 0) continue;
      const ad = after(ba), c = triangles[after(bc)], d = triangles[after(ad)];
      if (!inCircle(this.#plane, triangles[ab], triangles[bc], c, d)) continue;
      this.flip(ab);
      this.doubt(ab), this.doubt(bc), this.doubt(ba), this.doubt(ad);
      most--;
    }
    return true;
  }
}
