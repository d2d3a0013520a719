// Measures what triangles cover of the plane along evenly spaced lines, exactly along each.

/** Areas, in the square of the points' unit. */
export interface Scan {
  /** What at least one triangle covers. */
  covered: number;
  /** What is covered again, as often as it is. */
  overlap: number;
}

// Lines pass this far between their bounds, where no tidy coordinate lies.
const PHASE = 0.4713;

/** `corners` has six numbers a triangle. The scan stops once `overlap` exceeds `enough`. */
export function scanUvs(
  corners: Float64Array,
  { lines, enough = Infinity }: { lines: number; enough?: number },
): Scan {
  let top = Infinity, bottom = -Infinity;
  for (let at = 1; at < corners.length; at += 2) {
    top = Math.min(top, corners[at]), bottom = Math.max(bottom, corners[at]);
  }
  const step = (bottom - top) / lines,
    count = corners.length / 6,
    scan = { covered: 0, overlap: 0 };
  if (!(step > 0 && step < Infinity)) return scan;
  // For each line, a list of the triangles that start at it.
  const heads = new Int32Array(lines + 1).fill(-1), links = new Int32Array(count);
  for (let t = 0; t < count; t++) {
    const least = Math.min(corners[6 * t + 1], corners[6 * t + 3], corners[6 * t + 5]);
    const line = Math.ceil((least - top) / step - PHASE);
    links[t] = heads[line], heads[line] = t;
  }
  const active = new Int32Array(count), lefts = new Float64Array(count), rights = lefts.slice();
  for (let line = 0, size = 0; line < lines && scan.overlap <= enough; line++) {
    for (let t = heads[line]; t >= 0; t = links[t]) active[size++] = t;
    const y = top + (line + PHASE) * step, before = size;
    size = 0;
    for (let i = 0; i < before; i++) {
      let left = Infinity, right = -Infinity;
      for (let first = 6 * active[i], a = first + 4, b = first; b < first + 6; a = b, b += 2) {
        const from = corners[a + 1] - y, to = corners[b + 1] - y;
        if (from > 0 === to > 0) continue;
        const x = (corners[a] * to - corners[b] * from) / (to - from);
        left = Math.min(left, x), right = Math.max(right, x);
      }
      if (left <= right) lefts[size] = left, rights[size] = right, active[size++] = active[i];
    }
    // Sorting starts and ends apart changes no point's number of layers.
    lefts.subarray(0, size).sort(), rights.subarray(0, size).sort();
    for (let i = 0; i < size; i++) {
      const from = i > 0 ? Math.max(lefts[i], rights[i - 1]) : lefts[i];
      scan.covered += (rights[i] - from) * step, scan.overlap += (from - lefts[i]) * step;
    }
  }
  return scan;
}

/** Twice the area of the triangle at `at`; above 0 if it runs counter-clockwise with v down. */
export function doubleUvArea(corners: Float64Array, at: number): number {
  return (corners[at + 3] - corners[at + 1]) * (corners[at + 4] - corners[at]) -
    (corners[at + 2] - corners[at]) * (corners[at + 5] - corners[at + 1]);
}

/** The two numbers of each corner. */
export function cornerUvs(uvs: Float32Array, indices: Uint32Array): Float64Array {
  const corners = new Float64Array(2 * indices.length);
  for (let i = 0; i < indices.length; i++) {
    corners[2 * i] = uvs[2 * indices[i]], corners[2 * i + 1] = uvs[2 * indices[i] + 1];
  }
  return corners;
}
