// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// The mesh that the parts of the normals kernel work on.

// A corner's vertex is −1 at the end of a polygon.
export let positions: usize = 0,
  wide = false,
  vertexCount = 0,
  vertices: usize = 0,
  cornerCount = 0;
// For each face a unit normal or zero, and for each corner its angle and, of polygons, its face.
export let normals: usize = 0, angles: usize = 0, faceOf: usize = 0;

/** Says where the mesh is; `isWide` is for f64 positions, and `faceAt` is 0 for triangles. */
export function setMesh(
  positionsAt: usize,
  isWide: bool,
  count: i32,
  verticesAt: usize,
  corners: i32,
  normalsAt: usize,
  anglesAt: usize,
  faceAt: usize,
): void {
  positions = positionsAt, wide = isWide, vertexCount = count;
  vertices = verticesAt, cornerCount = corners;
  normals = normalsAt, angles = anglesAt, faceOf = faceAt;
}

/** After welding, the places take over as the vertices. */
export function setVertexCount(count: i32): void {
  vertexCount = count;
}

// @inline
export function item(array: usize, i: i32): i32 {
  return load<i32>(array + (i << 2));
}

// @inline
export function setItem(array: usize, i: i32, value: i32): void {
  store<i32>(array + (i << 2), value);
}

// @inline
export function coordinate<T>(vertex: i32, axis: i32): f64 {
  return <f64> load<T>(positions + (3 * vertex + axis) * sizeof<T>());
}

// @inline
export function splat(value: f32): v128 {
  return f32x4.splat(value);
}

// @inline
export function multiplyAdd(a: v128, b: v128, c: v128): v128 {
  return f32x4.add(f32x4.mul(a, b), c);
}
