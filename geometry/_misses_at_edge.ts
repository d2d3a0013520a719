// A box can be outside a frustum without being behind any one of its planes. It is then behind a
// weighted sum of them: of two, through their edge and along an axis, or of three, through their corner
// and along two axes. Those are all the separating planes that there can be.
import type { Box } from "./box.ts";

const sum = /* @__PURE__ */ new Float64Array(4);

// Whether the box is behind the plane in `sum`.
function isBehind({ min, max }: Box): boolean {
  let greatest = sum[3];
  for (let axis = 0; axis < 3; axis++) {
    if (sum[axis] !== 0) greatest += sum[axis] * (sum[axis] > 0 ? max : min)[axis];
  }
  return greatest < 0;
}

function missesPair(planes: Float64Array, a: number, b: number, box: Box): boolean {
  for (let axis = 0; axis < 3; axis++) {
    if (!(planes[a + axis] * planes[b + axis] < 0)) continue;
    const ofA = Math.abs(planes[b + axis]), ofB = Math.abs(planes[a + axis]);
    for (let k = 0; k < 4; k++) sum[k] = ofA * planes[a + k] + ofB * planes[b + k];
    if (isBehind(box)) return true;
  }
  return false;
}

function missesTriple(planes: Float64Array, a: number, b: number, c: number, box: Box): boolean {
  for (let u = 2, v = 0; v < 3; u = v++) {
    const ofA = planes[b + u] * planes[c + v] - planes[b + v] * planes[c + u];
    const ofB = planes[c + u] * planes[a + v] - planes[c + v] * planes[a + u];
    const ofC = planes[a + u] * planes[b + v] - planes[a + v] * planes[b + u];
    // Weights that are all but zero are rounding, as of three planes that run along one line.
    if (!(ofA * ofB > 0 && ofA * ofC > 0) || Math.abs(ofA + ofB + ofC) < 1e-12) continue;
    for (let k = 0; k < 4; k++) {
      sum[k] = Math.sign(ofA) * (ofA * planes[a + k] + ofB * planes[b + k] + ofC * planes[c + k]);
    }
    sum[u] = sum[v] = 0;
    if (isBehind(box)) return true;
  }
  return false;
}

/** `cutting` has a bit for each plane that passes through the box; the others do not matter. */
export function missesAtEdge(planes: Float64Array, cutting: number, box: Box): boolean {
  for (let a = 0; a < planes.length; a += 4) {
    for (let b = 0; cutting >> (a >> 2) & 1 && b < a; b += 4) {
      if (!(cutting >> (b >> 2) & 1)) continue;
      if (missesPair(planes, a, b, box)) return true;
      for (let c = 0; c < b; c += 4) {
        if (cutting >> (c >> 2) & 1 && missesTriple(planes, a, b, c, box)) return true;
      }
    }
  }
  return false;
}
