// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// deno-lint-ignore-file verbatim-module-syntax
// Which triangles are neighbours, and where there is a crease between them.
import {
  Bytes,
  Ints,
  mark,
  mix,
  nextCorner,
  release,
  slotsFor,
  take,
  takeFilled,
  triangleOf,
} from "./_list.as.ts";
import {
  areaOf,
  EMPTY,
  faces,
  kinds,
  lengthOf,
  longestEdge,
  mesh,
  places,
  sources,
  THIN,
  triangleCount,
} from "./_cut_surface.as.ts";
import { dot, load3, unit } from "./_vector3.as.ts";

/** For each corner: the one that runs back along its edge, or −1, and whether the edge is a crease. */
export let twins = changetype<Ints>(0), creases = changetype<Bytes>(0);

// Of the many triangles at one edge, so many at a time are matched.
const MAX_MATCHED = 16;
// Faces that meet more sharply than `FOLD` are never neighbours. Up to `CORNER`, smooth normals hide
// the edge; beyond it they do only on faces less than `NARROW` texels across.
const FOLD: f32 = -0.55, CORNER: f32 = 0.17, NARROW: f32 = 2;

// @inline
function agreement(corner: i32, other: i32): f32 {
  return dot(faces[triangleOf(corner)], faces[triangleOf(other)]);
}

// @inline
function edgeKey(corner: i32): u64 {
  const a = places[corner], b = places[nextCorner(corner)];
  return <u64> min(a, b) << 32 | max(a, b);
}

// Pairs off the corners that run opposite ways, the flattest pairs first. So a face that is given
// twice, front and back, makes two sheets.
function matchCrowd(crowd: Ints, count: i32): void {
  for (let round = 0; round < count >> 1; round++) {
    let best: f32 = -2, a = -1, b = -1;
    for (let i = 0; i < count; i++) {
      if (twins[crowd[i]] >= 0) continue;
      for (let j = i + 1; j < count; j++) {
        if (twins[crowd[j]] >= 0 || places[crowd[i]] == places[crowd[j]]) continue;
        const score = agreement(crowd[i], crowd[j]);
        if (score > best + 1e-4) best = score, a = crowd[i], b = crowd[j];
      }
    }
    if (a < 0) return;
    twins[a] = b;
    twins[b] = a;
  }
}

function pairEdges(): void {
  const marked = mark(), cornerCount = 3 * triangleCount, mask = slotsFor(cornerCount) - 1;
  const table = takeFilled<i32>(mask + 1, 255), behind = take<i32>(cornerCount);
  const crowd = take<i32>(MAX_MATCHED);
  for (let corner = cornerCount - 1; corner >= 0; corner--) {
    if (kinds[triangleOf(corner)] == EMPTY) continue;
    const key = edgeKey(corner);
    let slot = i32(mix(0, key) >> 32) & mask;
    while (table[slot] >= 0 && edgeKey(table[slot]) != key) slot = slot + 1 & mask;
    behind[corner] = table[slot];
    table[slot] = corner;
  }
  for (let slot = 0; slot <= mask; slot++) {
    for (let corner = table[slot]; corner >= 0;) {
      let count = 0;
      for (; corner >= 0 && count < MAX_MATCHED; corner = behind[corner]) crowd[count++] = corner;
      if (count > 2) matchCrowd(crowd, count);
      else if (count == 2 && places[crowd[0]] != places[crowd[1]]) {
        twins[crowd[0]] = crowd[1];
        twins[crowd[1]] = crowd[0];
      }
    }
  }
  release(marked);
}

// A thin triangle faces as a sound neighbour does, so that it joins that one and bridges no crease.
function orientThin(triangle: i32): void {
  let longest: f32 = -1;
  for (let corner = 3 * triangle; corner < 3 * triangle + 3; corner++) {
    const twin = twins[corner];
    if (twin < 0 || kinds[triangleOf(twin)] == THIN || lengthOf(corner) <= longest) continue;
    longest = lengthOf(corner);
    faces[triangle] = f32x4.replace_lane(faces[triangleOf(twin)], 3, areaOf(triangle));
  }
}

// @inline
function shadesAlike(corner: i32, other: i32): bool {
  const a = sources[corner], b = sources[other];
  return a == b ||
    dot(unit(load3(mesh.normals, a)), unit(load3(mesh.normals, b))) > mesh.creaseCosine;
}

// @inline
function widthOf(triangle: i32): f32 {
  return 2 * areaOf(triangle) / lengthOf(longestEdge(triangle));
}

function isCrease(corner: i32, twin: i32, cosine: f32): bool {
  if (cosine > mesh.creaseCosine) return false;
  if (!mesh.normals) return true;
  if (!shadesAlike(corner, nextCorner(twin)) || !shadesAlike(nextCorner(corner), twin)) return true;
  return cosine < CORNER && min(widthOf(triangleOf(corner)), widthOf(triangleOf(twin))) > NARROW;
}

/** Finds the twins and creases of the surface. */
export function link(): void {
  twins = takeFilled<i32>(3 * triangleCount, 255), creases = takeFilled<u8>(3 * triangleCount, 0);
  pairEdges();
  for (let triangle = 0; triangle < triangleCount; triangle++) {
    if (kinds[triangle] == THIN) orientThin(triangle);
  }
  for (let corner = 0; corner < 3 * triangleCount; corner++) {
    const twin = twins[corner];
    if (twin < corner) continue;
    const cosine = agreement(corner, twin);
    if (cosine < FOLD) twins[corner] = -1, twins[twin] = -1;
    else if (isCrease(corner, twin, cosine)) creases[corner] = 1, creases[twin] = 1;
  }
}
