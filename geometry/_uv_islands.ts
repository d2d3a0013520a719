// The charts that a mesh's second UV set already has.
import { joinParts } from "./_join_parts.ts";
import { areaAt } from "./_survey_instances.ts";
import type { FlatCharts } from "./atlas.ts";
import type { Mesh } from "./mesh.ts";

// For each vertex, the first with the same position and UV.
function weld({ positions, uvs1 }: Mesh): Int32Array {
  const count = positions.length / 3, keys = new Float32Array(5 * count);
  const bits = new Int32Array(keys.buffer), mask = 2 ** Math.ceil(Math.log2(2 * count + 1)) - 1;
  const table = new Int32Array(mask + 1).fill(-1);
  const same = (a: number, b: number) => [0, 1, 2, 3, 4].every((k) => bits[a + k] === bits[b + k]);
  return new Int32Array(count).map((_, vertex) => {
    let hash = 0;
    for (let k = 0; k < 5; k++) {
      // Adding 0 turns −0 into 0.
      keys[5 * vertex + k] = (k < 3 ? positions[3 * vertex + k] : uvs1![2 * vertex + k - 3]) + 0;
      hash = Math.imul(hash ^ bits[5 * vertex + k], 0x9e3779b1), hash ^= hash >>> 15;
    }
    for (let slot = hash & mask;; slot = slot + 1 & mask) {
      if (table[slot] < 0) return table[slot] = vertex;
      if (same(5 * table[slot], 5 * vertex)) return table[slot];
    }
  });
}

/** Triangles that meet both in space and in `uvs1` are one chart. Vertices keep their numbers. */
export function uvIslands(mesh: Mesh): FlatCharts {
  const { positions, indices } = mesh, parents = weld(mesh);
  const rootOf = (vertex: number): number => {
    while (parents[vertex] !== vertex) vertex = parents[vertex] = parents[parents[vertex]];
    return vertex;
  };
  const triangles = new Int32Array(indices.length / 3).map((_, t) => t);
  const solid = triangles.filter((t) => areaAt(positions, indices, 3 * t) > 0);
  for (const t of solid) {
    const root = rootOf(indices[3 * t]);
    for (let k = 1; k < 3; k++) parents[rootOf(indices[3 * t + k])] = root;
  }
  const numbers = new Int32Array(parents.length).fill(-1), triangleCharts = triangles.map(() => -1);
  let chartCount = 0;
  for (const t of solid) {
    const root = rootOf(indices[3 * t]);
    if (numbers[root] < 0) numbers[root] = chartCount++;
    triangleCharts[t] = numbers[root];
  }
  const sourceVertices = parents.map((_, vertex) => vertex), points = new Float64Array(mesh.uvs1!);
  return joinParts(mesh, [{
    triangles,
    triangleCharts,
    indices,
    sourceVertices,
    points,
    chartCount,
  }]);
}
