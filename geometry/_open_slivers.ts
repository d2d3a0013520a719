// Rounding to floats flattens or turns over a triangle that is thinner than their steps. This moves its
// corners by a few steps, until it has area the right way round.
import type { FlatCharts } from "./atlas.ts";

// The step of floats just below 1, and the heights at which a sliver is opened and to which.
const STEP = 2 ** -24, THIN = STEP, OPENED = 4 * STEP;
const MAX_SWEEPS = 32;

// Twice the area of a triangle.
function doubleArea(points: ArrayLike<number>, indices: Uint32Array, triangle: number): number {
  const a = 2 * indices[3 * triangle], b = 2 * indices[3 * triangle + 1];
  const c = 2 * indices[3 * triangle + 2];
  return (points[b] - points[a]) * (points[c + 1] - points[a + 1]) -
    (points[b + 1] - points[a + 1]) * (points[c] - points[a]);
}

/** Changes `uvs`, by no more than `reach` each. Charts keep the way that they turn in their points. */
export function openSlivers(
  uvs: Float32Array,
  { charts, reach }: { charts: FlatCharts; reach: number },
): void {
  const { indices, triangleCharts, points } = charts, facing = new Float64Array(charts.chartCount);
  let suspects: number[] = [], origins: Float32Array | undefined;
  for (let t = 0; t < triangleCharts.length; t++) {
    if (triangleCharts[t] < 0) continue;
    facing[triangleCharts[t]] += doubleArea(points, indices, t);
    suspects.push(t);
  }

  function open(triangle: number): boolean {
    const sign = Math.sign(facing[triangleCharts[triangle]]), first = 3 * triangle;
    const twice = sign * doubleArea(uvs, indices, triangle);
    let squares = 0;
    for (let k = 0; k < 3; k++) {
      const a = 2 * indices[first + k], b = 2 * indices[first + (k + 1) % 3];
      squares += (uvs[a] - uvs[b]) ** 2 + (uvs[a + 1] - uvs[b + 1]) ** 2;
    }
    const length = Math.sqrt(squares / 2);
    if (twice > THIN * length || length === 0) return false;
    origins ??= uvs.slice();
    // Each corner moves away from the opposite edge, in proportion to that edge's length.
    const corners = [0, 1, 2].map((k) => 2 * indices[first + k]);
    const step = sign * (OPENED * length - twice) / squares;
    corners.map((_, k) => [corners[(k + 1) % 3], corners[(k + 2) % 3]])
      .flatMap(([a, b]) => [uvs[a + 1] - uvs[b + 1], uvs[b] - uvs[a]])
      .forEach((away, i) => {
        const at = corners[i >> 1] + (i & 1), moved = uvs[at] + step * away;
        uvs[at] = Math.min(Math.max(moved, origins![at] - reach), origins![at] + reach);
      });
    return true;
  }

  for (let sweep = 0; sweep < MAX_SWEEPS && suspects.length > 0; sweep++) {
    const moved = new Set(suspects.filter(open).map((triangle) => triangleCharts[triangle]));
    suspects = moved.size ? suspects.filter((triangle) => moved.has(triangleCharts[triangle])) : [];
  }
}
