// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// deno-lint-ignore-file verbatim-module-syntax
// Gives vertices their tangents, and copies those that need more than one.
import { Floats, Ints, mixVector, slotsFor, take, takeFilled, Vectors } from "./_list.as.ts";
import { load3, same } from "./_vector3.as.ts";

/** For each vertex of the result: its tangent, the vertex that it is, and one of its corners. */
export let tangents = changetype<Vectors>(0), sources = changetype<Ints>(0);
export let corners = changetype<Ints>(0), count = 0;

// The normal at each corner of a mesh that has none at its vertices, or 0.
let flat = changetype<Floats>(0);
// The copies by hash. It starts small, as most meshes need few.
let table = changetype<Ints>(0), mask = 0, originals = 0;

export function startCopies(vertexCount: i32, cornerCount: i32, cornerNormals: Floats): void {
  tangents = take<v128>(vertexCount + cornerCount);
  sources = take<i32>(vertexCount + cornerCount);
  corners = take<i32>(vertexCount + cornerCount);
  count = originals = vertexCount;
  flat = cornerNormals;
  for (let vertex = 0; vertex < count; vertex++) {
    sources[vertex] = vertex;
    corners[vertex] = -1;
  }
  table = takeFilled<i32>(256, 255), mask = 255;
}

// @inline
function fits(copy: i32, corner: i32, tangent: v128): bool {
  if (!same(tangents[copy], tangent)) return false;
  return !flat || same(load3(flat, corners[copy]), load3(flat, corner));
}

// The slot that holds this copy, or the empty one where it belongs.
function findSlot(vertex: i32, corner: i32, tangent: v128): i32 {
  let hash = mixVector(vertex, tangent);
  if (flat) hash = mixVector(hash, load3(flat, corner));
  let slot = i32(hash >> 32) & mask;
  for (let copy = table[slot]; copy >= 0; slot = slot + 1 & mask, copy = table[slot]) {
    if (sources[copy] == vertex && fits(copy, corner, tangent)) break;
  }
  return slot;
}

function findCopy(vertex: i32, corner: i32, tangent: v128): i32 {
  const slot = findSlot(vertex, corner, tangent);
  if (table[slot] >= 0) return table[slot];
  table[slot] = count;
  tangents[count] = tangent;
  sources[count] = vertex;
  corners[count] = corner;
  count++;
  if (slotsFor(count - originals) > mask + 1) {
    mask = 2 * mask + 1, table = takeFilled<i32>(mask + 1, 255);
    for (let copy = originals; copy < count; copy++) {
      table[findSlot(sources[copy], corners[copy], tangents[copy])] = copy;
    }
  }
  return count - 1;
}

/** The vertex, or the copy of it, that has this tangent. */
// @inline
export function withTangent(vertex: i32, corner: i32, tangent: v128): i32 {
  if (corners[vertex] >= 0) {
    return fits(vertex, corner, tangent) ? vertex : findCopy(vertex, corner, tangent);
  }
  corners[vertex] = corner;
  tangents[vertex] = tangent;
  return vertex;
}
