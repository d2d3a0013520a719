import type { Surface } from "./_surface.ts";

/** For each vertex, the first one that is in exactly the same place. */
export function weldVertices({ positions, vertexCount }: Surface): Int32Array {
  const point = new Float64Array(3), words = new Int32Array(point.buffer);
  const shift = Math.clz32(vertexCount + (vertexCount >> 2) + 1);
  // Each slot holds a vertex plus one.
  const table = new Int32Array(2 ** (32 - shift)), mask = table.length - 1;
  const first = new Int32Array(vertexCount);
  // The result does not depend on the seed; it keeps a file from being made to collide.
  const seed = Math.random() * 2 ** 32 | 0;
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    // Adding 0 turns −0 into 0.
    const x = point[0] = positions[3 * vertex] + 0, y = point[1] = positions[3 * vertex + 1] + 0;
    const z = point[2] = positions[3 * vertex + 2] + 0;
    first[vertex] = vertex;
    if (x !== x || y !== y || z !== z) continue;
    let hash = seed;
    for (let i = 0; i < 6; i++) hash = Math.imul(hash ^ hash >>> 15 ^ words[i], 0x9e3779b1);
    for (let slot = hash >>> shift;; slot = slot + 1 & mask) {
      const other = table[slot] - 1, at = 3 * other;
      if (other < 0) table[slot] = vertex + 1;
      else if (positions[at] === x && positions[at + 1] === y && positions[at + 2] === z) {
        first[vertex] = other;
      } else continue;
      break;
    }
  }
  return first;
}
