import { faceEnd, type Surface, writeFaceNormals } from "./_surface.ts";

/** What each corner adds to a smooth normal. */
export interface CornerWeights {
  /** The unit normal of each face, or zero. */
  normals: Float32Array;
  /** The face of each corner. */
  faceOf: Int32Array;
  /** The angle of each corner; as a weight, it makes no matter how a surface is cut into faces. */
  angles: Float32Array;
}

// The angle from 0 to 2π with a sine and cosine in this ratio, to 1e-7. It takes a third of the
// time of Math.atan2, and is the same in every engine.
function angleOf(sine: number, cosine: number): number {
  const y = Math.abs(sine), x = Math.abs(cosine);
  // The tangent of the difference from π/4, then of half of that, for which the series is short.
  const tangent = (y - x) / (y + x + Math.sqrt(2 * (x * x + y * y))), square = tangent * tangent;
  const series = 1 - square * (1 / 3 - square * (1 / 5 - square * (1 / 7 - square * (1 / 9 -
                    square * (1 / 11 - square * (1 / 13 - square / 17.25))))));
  const fromRightAngle = (Math.PI / 4 - 2 * tangent * series) * (2 * +(cosine < 0) - 1);
  const angle = Math.max(Math.PI / 2 + fromRightAngle, 1e-7);
  return sine < 0 ? 2 * Math.PI - angle : angle;
}

// The three angles of a triangle share one sine term: twice its area.
function weighTriangle(
  { positions, vertices }: Surface,
  start: number,
  angles: Float32Array,
): void {
  const a = 3 * vertices[start], b = 3 * vertices[start + 1], c = 3 * vertices[start + 2];
  const ux = positions[b] - positions[a], vx = positions[c] - positions[a];
  const uy = positions[b + 1] - positions[a + 1], vy = positions[c + 1] - positions[a + 1];
  const uz = positions[b + 2] - positions[a + 2], vz = positions[c + 2] - positions[a + 2];
  const sine = Math.sqrt(
    (uy * vz - uz * vy) ** 2 + (uz * vx - ux * vz) ** 2 + (ux * vy - uy * vx) ** 2,
  );
  const dot = ux * vx + uy * vy + uz * vz;
  const first = angleOf(sine, dot), second = angleOf(sine, ux * ux + uy * uy + uz * uz - dot);
  angles[start] = first;
  angles[start + 1] = second;
  angles[start + 2] = Math.max(Math.PI - first - second, 1e-7);
}

// Measures the inner angles of a polygon. Of corners in one place, the last gets the whole angle.
function weighPolygon(surface: Surface, start: number, end: number, weights: CornerWeights): void {
  const { positions, vertices, facing } = surface, { normals, faceOf, angles } = weights;
  const normal = 3 * faceOf[start];
  let ax = 0, ay = 0, az = 0, firstEdge = -1;
  for (let corner = start;; corner = corner + 1 < end ? corner + 1 : start) {
    const here = 3 * vertices[corner], next = 3 * vertices[corner + 1 < end ? corner + 1 : start];
    const bx = positions[next] - positions[here], by = positions[next + 1] - positions[here + 1];
    const bz = positions[next + 2] - positions[here + 2];
    if (bx === 0 && by === 0 && bz === 0) continue;
    if (firstEdge >= 0) {
      const nx = ay * bz - az * by, ny = az * bx - ax * bz, nz = ax * by - ay * bx;
      const turn = facing *
        (nx * normals[normal] + ny * normals[normal + 1] + nz * normals[normal + 2]);
      const sine = Math.sqrt(nx * nx + ny * ny + nz * nz);
      angles[corner] = angleOf(turn < 0 ? -sine : sine, -(ax * bx + ay * by + az * bz)) || 0;
      if (corner === firstEdge) return;
    } else firstEdge = corner;
    ax = bx, ay = by, az = bz;
  }
}

/** Finds the normal and angle at each corner. Corners of faces without a normal weigh nothing. */
export function weighCorners(surface: Surface): CornerWeights {
  const { faceCount, vertices } = surface, gap = surface.polygons ? 1 : 0;
  const normals = new Float32Array(3 * faceCount);
  const faceOf = new Int32Array(vertices.length), angles = new Float32Array(vertices.length);
  const weights = { normals, faceOf, angles };
  writeFaceNormals(surface, normals);
  for (let face = 0, start = 0, end = 0; face < faceCount; face++, start = end + gap) {
    end = faceEnd(surface, start);
    for (let corner = start; corner < end; corner++) faceOf[corner] = face;
    if (normals[3 * face] === 0 && normals[3 * face + 1] === 0 && normals[3 * face + 2] === 0) {
      continue;
    }
    if (end - start === 3) weighTriangle(surface, start, angles);
    else weighPolygon(surface, start, end, weights);
  }
  return weights;
}
