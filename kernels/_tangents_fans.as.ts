// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// deno-lint-ignore-file verbatim-module-syntax
// Which corners lie side by side around a vertex, once equal vertices count as one.
import {
  Floats,
  Ints,
  mark,
  mixVector,
  nextCorner,
  previousCorner,
  release,
  slotsFor,
  take,
  takeFilled,
} from "./_list.as.ts";
import { load3, same } from "./_vector3.as.ts";

// @inline
function withCoordinate(list: Floats, vertex: i32, coordinate: f32): v128 {
  return f32x4.replace_lane(load3(list, vertex), 3, coordinate == 0 ? 0 : coordinate);
}

/** For each vertex, the first with its position, normal and texture coordinates. */
export function weld(positions: Floats, normals: Floats, uvs: Floats, count: i32): Ints {
  const firsts = take<i32>(count), marked = mark();
  const mask = slotsFor(count) - 1, table = takeFilled<i32>(mask + 1, 255);
  for (let vertex = 0; vertex < count; vertex++) {
    const head = withCoordinate(positions, vertex, uvs[2 * vertex]);
    const tail = withCoordinate(normals, vertex, uvs[2 * vertex + 1]);
    let slot = i32(mixVector(mixVector(0, head), tail) >> 32) & mask, other = table[slot];
    for (; other >= 0; slot = slot + 1 & mask, other = table[slot]) {
      if (!same(head, withCoordinate(positions, other, uvs[2 * other]))) continue;
      if (same(tail, withCoordinate(normals, other, uvs[2 * other + 1]))) break;
    }
    if (other < 0) table[slot] = other = vertex;
    firsts[vertex] = other;
  }
  release(marked);
  return firsts;
}

/**
 * For each corner, the one that runs back along its edge, or −1. Where more than two triangles share
 * an edge, they pair off in order. Corners whose vertex is −1 are left out.
 */
export function pairEdges(vertices: Ints, cornerCount: i32, vertexCount: i32): Ints {
  const twins = takeFilled<i32>(cornerCount, 255), marked = mark();
  const firstAt = takeFilled<i32>(vertexCount, 255), nextAt = take<i32>(cornerCount);
  for (let corner = cornerCount - 1; corner >= 0; corner--) {
    const vertex = vertices[corner];
    if (vertex < 0) continue;
    nextAt[corner] = firstAt[vertex];
    firstAt[vertex] = corner;
  }
  // The edges that leave the vertex at hand wait in a queue at their other end. No later vertex looks
  // at what is left there, as `owners` tells.
  const owners = takeFilled<i32>(vertexCount, 255), behind = take<i32>(cornerCount);
  const heads = take<i32>(vertexCount), tails = take<i32>(vertexCount);
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    for (let corner = firstAt[vertex]; corner >= 0; corner = nextAt[corner]) {
      const to = vertices[nextCorner(corner)];
      if (owners[to] == vertex) behind[tails[to]] = corner;
      else heads[to] = corner;
      owners[to] = vertex;
      tails[to] = corner;
      behind[corner] = -1;
    }
    for (let corner = firstAt[vertex]; corner >= 0; corner = nextAt[corner]) {
      const arriving = previousCorner(corner), from = vertices[arriving];
      if (owners[from] != vertex || heads[from] < 0) continue;
      twins[arriving] = heads[from];
      heads[from] = behind[heads[from]];
    }
  }
  release(marked);
  return twins;
}
