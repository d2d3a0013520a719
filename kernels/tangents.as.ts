// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// deno-lint-ignore-file verbatim-module-syntax
// Tangents by the rules of MikkTSpace. Corners share one if they are joined by edges around a vertex
// and their textures are mirrored alike.
import {
  Bytes,
  Floats,
  Ints,
  nextCorner,
  openStack,
  previousCorner,
  take,
  takeFilled,
  triangleOf,
  Vectors,
} from "./_list.as.ts";
import { blend, mayOppose, project } from "./_tangents_blend.as.ts";
import * as copies from "./_tangents_copies.as.ts";
import { pairEdges, weld } from "./_tangents_fans.as.ts";
import { dot, load3, perpendicular, same, times, unit } from "./_vector3.as.ts";

export { corners, count, sources, tangents } from "./_tangents_copies.as.ts";

// What a triangle's texture is like. One without area is `BLANK`, and takes the side of the first fan
// that reaches it.
const UNMIRRORED: u8 = 1, MIRRORED: u8 = 2, SIDE: u8 = 3, BLANK: u8 = 4;

let positions = changetype<Floats>(0), normals = changetype<Floats>(0), uvs = changetype<Floats>(0);
// For each corner: its vertex, its welded vertex or −1 in a triangle that has collapsed, its twin,
// and whether it has its tangent.
let indices = changetype<Ints>(0), welded = changetype<Ints>(0), twins = changetype<Ints>(0);
let done = changetype<Bytes>(0);
// For each triangle: its kind, and the directions in which u and v grow.
let kinds = changetype<Bytes>(0), directions = changetype<Vectors>(0);
// The corners of the fan at hand, those with a texture first.
let fan = changetype<Ints>(0), blanks = changetype<Ints>(0), projected = changetype<Vectors>(0);
let fanCount = 0, blankCount = 0;

// @inline
function readTriangle(triangle: i32): void {
  const a = welded[3 * triangle], b = welded[3 * triangle + 1], c = welded[3 * triangle + 2];
  const p = load3(positions, a), q = load3(positions, b), r = load3(positions, c);
  kinds[triangle] = BLANK;
  if (same(p, q) || same(p, r) || same(q, r)) {
    for (let i = 0; i < 3; i++) welded[3 * triangle + i] = -1;
    return;
  }
  const u1 = uvs[2 * b] - uvs[2 * a], v1 = uvs[2 * b + 1] - uvs[2 * a + 1];
  const u2 = uvs[2 * c] - uvs[2 * a], v2 = uvs[2 * c + 1] - uvs[2 * a + 1];
  const area = u1 * v2 - v1 * u2, first = f32x4.sub(q, p), second = f32x4.sub(r, p);
  const u = unit(f32x4.sub(times(first, v2), times(second, v1)));
  const v = unit(f32x4.sub(times(second, u1), times(first, u2)));
  if (!(abs(area) > f32.MIN_NORMAL_VALUE) || !v128.any_true(u) || !v128.any_true(v)) return;
  // v runs down, so a texture that is the right way round has a negative area.
  kinds[triangle] = area < 0 ? UNMIRRORED : MIRRORED;
  directions[2 * triangle] = times(u, copysign<f32>(1, area));
  directions[2 * triangle + 1] = v;
}

// Adds a corner to the fan, if it belongs there.
function join(corner: i32, side: u8): bool {
  const triangle = triangleOf(corner);
  if (kinds[triangle] == BLANK) kinds[triangle] = BLANK | side;
  if (done[corner] || (kinds[triangle] & SIDE) != side) return false;
  done[corner] = 1;
  if (kinds[triangle] & BLANK) {
    blanks[blankCount++] = corner;
    return true;
  }
  const vertex = welded[corner], at = load3(positions, vertex);
  project(
    directions[2 * triangle],
    directions[2 * triangle + 1],
    f32x4.sub(load3(positions, welded[previousCorner(corner)]), at),
    f32x4.sub(load3(positions, welded[nextCorner(corner)]), at),
    load3(normals, vertex),
    projected.from(2 * fanCount),
  );
  fan[fanCount++] = corner;
  return true;
}

// Any tangent serves where the texture gives none.
// @inline
function complete(direction: v128, vertex: i32, side: u8): v128 {
  if (!(dot(direction, direction) > 0)) direction = perpendicular(load3(normals, vertex));
  return f32x4.replace_lane(f32x4.add(direction, f32x4.splat(0)), 3, side == MIRRORED ? -1 : 1);
}

// @inline
function assign(corner: i32, tangent: v128): void {
  indices[corner] = copies.withTangent(indices[corner], corner, tangent);
}

function blendFan(start: i32): void {
  const side = kinds[triangleOf(start)], vertex = welded[start];
  fanCount = blankCount = 0;
  join(start, side);
  for (let twin = twins[start]; twin >= 0 && join(nextCorner(twin), side);) {
    twin = twins[nextCorner(twin)];
  }
  for (let twin = twins[previousCorner(start)]; twin >= 0 && join(twin, side);) {
    twin = twins[previousCorner(twin)];
  }
  const shared = complete(blend(projected, fanCount, -1), vertex, side);
  const apart = mayOppose(projected, fanCount);
  for (let i = 0; i < fanCount; i++) {
    assign(fan[i], apart ? complete(blend(projected, fanCount, i), vertex, side) : shared);
  }
  for (let i = 0; i < blankCount; i++) assign(blanks[i], shared);
}

// A corner of a collapsed triangle borrows from the first good one at its vertex.
function fillIn(firsts: Ints, vertexCount: i32, cornerCount: i32, isFlat: bool): void {
  const lenders = takeFilled<i32>(vertexCount, 255);
  for (let corner = cornerCount - 1; corner >= 0; corner--) {
    if (done[corner]) lenders[welded[corner]] = indices[corner];
  }
  for (let corner = 0; corner < cornerCount; corner++) {
    if (done[corner]) continue;
    const vertex = firsts[isFlat ? corner : indices[corner]], lender = lenders[vertex];
    assign(corner, lender >= 0 ? copies.tangents[lender] : complete(f32x4.splat(0), vertex, 0));
  }
}

/**
 * Renumbers the indices and fills the exported lists, in the memory from `free` up to `end`. With
 * `isFlat`, positions, normals and texture coordinates are given for each corner.
 */
export function generate(
  positionsAt: Floats,
  normalsAt: Floats,
  uvsAt: Floats,
  indicesAt: Ints,
  vertexCount: i32,
  cornerCount: i32,
  isFlat: bool,
  free: usize,
  end: usize,
): void {
  openStack(free, end);
  positions = positionsAt, normals = normalsAt, uvs = uvsAt, indices = indicesAt;
  const given = isFlat ? cornerCount : vertexCount, triangleCount = cornerCount / 3;
  const firsts = weld(positions, normals, uvs, given);
  welded = take<i32>(cornerCount);
  for (let i = 0; i < cornerCount; i++) welded[i] = firsts[isFlat ? i : indices[i]];
  kinds = take<u8>(triangleCount), directions = take<v128>(2 * triangleCount);
  for (let triangle = 0; triangle < triangleCount; triangle++) readTriangle(triangle);
  twins = pairEdges(welded, cornerCount, given);
  done = takeFilled<u8>(cornerCount, 0);
  copies.startCopies(vertexCount, cornerCount, changetype<Floats>(isFlat ? normals.at(0) : 0));
  fan = take<i32>(triangleCount), blanks = take<i32>(triangleCount);
  projected = take<v128>(2 * triangleCount);
  for (let corner = 0; corner < cornerCount; corner++) {
    if (!done[corner] && !(kinds[triangleOf(corner)] & BLANK)) blendFan(corner);
  }
  fillIn(firsts, given, cornerCount, isFlat);
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    if (copies.corners[vertex] >= 0) continue;
    copies.tangents[vertex] = isFlat ? f32x4(1, 0, 0, 1) : complete(f32x4.splat(0), vertex, 0);
  }
}
