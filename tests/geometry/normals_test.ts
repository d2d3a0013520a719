import { assert, assertAlmostEquals, assertEquals, assertThrows } from "@std/assert";
import { creaseNormals } from "../../geometry/crease_normals.ts";
import { flatNormals } from "../../geometry/flat_normals.ts";
import { polygonNormal } from "../../geometry/polygon_normal.ts";
import { smoothNormals } from "../../geometry/smooth_normals.ts";
import { sphereMesh } from "../../geometry/sphere_mesh.ts";
import { seededRandom } from "../_random.ts";
import { assertClose, cross, dot, subtract, unit, vectorAt } from "./_vectors.ts";

const CUBE = [0, 1, 2, 3, 4, 5, 6, 7].flatMap((i) =>
  [i & 1, i >> 1 & 1, i >> 2].map((bit) => 2 * bit - 1)
);
const SIDES = [[1, 3, 7, 5], [0, 4, 6, 2], [2, 6, 7, 3], [0, 1, 5, 4], [4, 5, 7, 6], [0, 2, 3, 1]];
const SIDE_NORMALS = [[1, 0, 0], [-1, 0, 0], [0, 1, 0], [0, -1, 0], [0, 0, 1], [0, 0, -1]];
const QUADS = SIDES.flatMap((side) => [...side, -1]);

// One corner's crease normal, straight from the definition.
function bruteForce(
  positions: ArrayLike<number>,
  indices: number[],
  corner: number,
  angle: number,
) {
  const edges = (i: number) =>
    [1, 2].map((step) =>
      unit(
        subtract(
          vectorAt(positions, indices[i - i % 3 + (i + step) % 3]),
          vectorAt(positions, indices[i]),
        ),
      )
    );
  const normal = (i: number) => unit(cross(edges(i)[0], edges(i)[1])), own = normal(corner);
  let sum = [0, 0, 0];
  for (const [i, vertex] of indices.entries()) {
    if (vertex !== indices[corner]) continue;
    const other = normal(i), weight = Math.acos(dot(edges(i)[0], edges(i)[1]));
    if (i === corner || dot(own, other) > Math.cos(angle)) {
      sum = sum.map((value, axis) => value + weight * other[axis]);
    }
  }
  return unit(sum);
}

Deno.test("a cube of quads or triangles, for either winding", () => {
  const indices = SIDES.flatMap(([a, b, c, d]) => [a, b, c, a, c, d]);
  for (const sign of [1, -1]) {
    const clockwise = sign < 0, diagonals = CUBE.map((value) => sign * value / Math.sqrt(3));
    const sides = SIDE_NORMALS.map((normal) => normal.map((value) => sign * value));
    assertClose(flatNormals(CUBE, { faces: QUADS.slice(0, -1), clockwise }), sides.flat());
    assertClose(
      flatNormals(CUBE, { indices, clockwise }),
      sides.flatMap((side) => [...side, ...side]),
    );
    assertClose(smoothNormals(CUBE, { faces: QUADS, clockwise }), diagonals);
    assertClose(smoothNormals(CUBE, { indices, clockwise }), diagonals);
    const creased = (creaseAngle: number) =>
      creaseNormals(CUBE, { faces: QUADS, clockwise, creaseAngle });
    const sharp = QUADS.flatMap((vertex, i) => vertex < 0 ? [0, 0, 0] : sides[Math.floor(i / 5)]);
    const round = QUADS.flatMap((vertex) => vertex < 0 ? [0, 0, 0] : vectorAt(diagonals, vertex));
    for (const angle of [0, 1, Math.PI / 2]) assertClose(creased(angle), sharp);
    for (const angle of [1.5708, Math.PI, 7, Infinity]) assertClose(creased(angle), round);
  }
});

Deno.test("crease normals of a rough mesh equal brute force, indexed, as polygons and as a soup", () => {
  const random = seededRandom(1),
    sphere = sphereMesh({ slices: 11, stacks: 7 }),
    indices = [...sphere.indices];
  const positions = sphere.positions.map((value) => value + 0.2 * random());
  const soup = indices.flatMap((vertex) => vectorAt(positions, vertex));
  const faces = indices.flatMap((vertex, i) => i % 3 === 2 ? [vertex, -1] : vertex);
  for (const creaseAngle of [0.2, 0.7, 1.5, 4]) {
    const expected = indices.flatMap((_, i) =>
      bruteForce(positions, indices, i, Math.min(creaseAngle, Math.PI))
    );
    assertClose(creaseNormals(positions, { indices, creaseAngle }), expected, 1e-5);
    assertClose(creaseNormals(soup, { creaseAngle }), expected, 1e-5);
    assertClose(creaseNormals(Float32Array.from(soup), { creaseAngle }), expected, 1e-5);
    assertClose(
      creaseNormals(positions, { faces, creaseAngle }).filter((_, at) => at % 12 < 9),
      expected,
      1e-5,
    );
    if (creaseAngle > Math.PI) assertClose(smoothNormals(soup), expected, 1e-5);
  }
});

Deno.test("a concave polygon weighs as much as its triangles, repeated corners or not", () => {
  // An L in the plane z = 0, and a wall that stands on its inner corner.
  const positions = [0, 0, 0, 2, 0, 0, 2, 1, 0, 1, 1, 0, 1, 2, 0, 0, 2, 0, 2, 1, -1, 1, 1, -1],
    wall = [3, 2, 6, 7];
  for (const outline of [[0, 1, 2, 3, 4, 5], [3, 3, 4, 5, 0, 1, 2, 3]]) {
    const normals = smoothNormals(positions, { faces: [...outline, -1, ...wall] });
    assertClose(vectorAt(normals, 3), unit([0, 1, 3]));
  }
});

Deno.test("welding joins vertices in one place, and only if asked", () => {
  const positions = [0, 0, 0, 1, 0, 0, 0, 1, 0, -0, 0, 0, 0, 1, 0, 0, 0, 1],
    indices = [0, 1, 2, 3, 4, 5];
  assertClose(vectorAt(smoothNormals(positions, { indices }), 0), [0, 0, 1]);
  assertClose(vectorAt(smoothNormals(positions, { weld: false }), 0), [0, 0, 1]);
  assertClose(vectorAt(smoothNormals(positions, { indices, weld: true }), 0), unit([1, 0, 1]));
});

Deno.test("loose triangles that share no vertex are flat", () => {
  const random = seededRandom(2);
  for (const count of [1, 2, 3, 500]) {
    const soup = Float32Array.from({ length: 9 * count }, random), flat = flatNormals(soup);
    assertClose(smoothNormals(soup), soup.map((_, at) => flat[3 * Math.floor(at / 9) + at % 3]));
  }
});

Deno.test("loose triangles in any order get the normals of the indexed mesh", () => {
  const random = seededRandom(3), sphere = sphereMesh({ slices: 90, stacks: 51 });
  // The larger bumps crease most vertices, the smaller ones few.
  for (const bump of [0.002, 0.03]) {
    const positions = sphere.positions.map((value) => value + bump * random());
    const indices = Array.from({ length: sphere.indices.length / 3 - 1 }, (_, i) => i)
      .sort(() => random() - 0.5).flatMap((face) => vectorAt(sphere.indices, face));
    const soup = indices.flatMap((vertex) => vectorAt(positions, vertex)), creaseAngle = 0.4;
    const expected = creaseNormals(positions, { indices, creaseAngle });
    assertEquals(creaseNormals(soup, { creaseAngle }), expected);
    assertEquals(creaseNormals(Float32Array.from(soup), { creaseAngle }), expected);
    for (let corner = indices.length - 1; corner >= 0; corner -= 101) {
      const wanted = bruteForce(positions, indices, corner, creaseAngle);
      assertClose(vectorAt(expected, corner), wanted, 1e-5);
    }
  }
});

Deno.test("faces without area or with NaN spoil no other, and all normals have unit length", () => {
  const positions = [0, 0, 0, 0, 0, 1, 1, 0, 0, 2, 0, 0, NaN, 0, 0, 7, 7, 7];
  const indices = [0, 1, 2, 0, 2, 3, 0, 4, 1, 0, 0, 0];
  const faces = [0, 1, 2, -1, 0, 2, 3, -1, 0, 4, 1, 2, -1, -1, 0, -1, 0, 0, 0, 0];
  for (const options of [{ indices }, { faces }, { indices: [0, 1, 2, 2, 1, 0] }]) {
    const list = options.indices ?? options.faces;
    const creased = creaseNormals(positions, { ...options, creaseAngle: 4 }).filter((_, at) =>
      list[Math.floor(at / 3)] >= 0
    );
    for (
      const normals of [flatNormals(positions, options), smoothNormals(positions, options), creased]
    ) {
      for (let i = 0; i < normals.length / 3; i++) {
        assertAlmostEquals(Math.hypot(...vectorAt(normals, i)), 1, 1e-6);
      }
    }
    assertEquals(vectorAt(creased, 0), [0, 1, 0]);
  }
  assertEquals(vectorAt(creaseNormals(positions, { indices }), 3), [0, 1, 0]);
  for (const normals of [flatNormals, smoothNormals, creaseNormals]) {
    assertEquals(normals([]).length, 0);
  }
});

Deno.test("normals do not depend on scale, nor on distance from the origin", () => {
  const expected = creaseNormals(CUBE, { faces: QUADS, creaseAngle: 2 });
  for (const move of [(x: number) => x * 1e-30, (x: number) => x * 1e30, (x: number) => x + 1e12]) {
    assertClose(creaseNormals(CUBE.map(move), { faces: QUADS, creaseAngle: 2 }), expected);
  }
});

Deno.test("a vertex of 50,000 faces", () => {
  const count = 50_000, positions = [0, 1, 0], indices: number[] = [];
  for (let i = 0; i < count; i++) {
    positions.push(Math.sin(2 * Math.PI * i / count), 0, Math.cos(2 * Math.PI * i / count));
    indices.push(0, 1 + i, 1 + (i + 1) % count);
  }
  const normals = creaseNormals(positions, { indices, creaseAngle: 0.5 });
  for (const corner of [0, 3 * 12_345]) {
    assertClose(vectorAt(normals, corner), bruteForce(positions, indices, corner, 0.5), 1e-4);
  }
});

Deno.test("the normal of a concave polygon, and the fallback", () => {
  const dart = [0, 5, 0, 2, 5, 1, 0, 5, 2, 3, 5, 1];
  assertEquals(polygonNormal(dart), [0, 1, 0]);
  assertEquals(polygonNormal(dart, { indices: [3, 2, 1, 0] }), [0, -1, 0]);
  for (
    const points of [[], [1, 2, 3], [0.1, 0.2, 0.3, 0.2, 0.4, 0.6, 0.7, 1.4, 2.1], [
      ...dart,
      NaN,
      0,
      0,
    ]]
  ) {
    assertEquals(polygonNormal(points, { fallback: [1, 0, 0] }), [1, 0, 0]);
  }
  assertThrows(() => polygonNormal(dart, { indices: [0, 1, 4] }), RangeError, "Index 4");
});

Deno.test("a wrong description of a mesh is refused, and the input is never changed", () => {
  assertThrows(() => flatNormals(CUBE), RangeError, "whole triangles");
  assertThrows(() => flatNormals(CUBE, { indices: [0, 1, -1] }), RangeError, "Index -1");
  assertThrows(() => smoothNormals(CUBE, { faces: [0, 1, 8] }), RangeError, "Index 8");
  assertThrows(() => smoothNormals(CUBE, { faces: [], indices: [] }), TypeError, "not both");
  assertThrows(
    () => creaseNormals(CUBE, { faces: QUADS, creaseAngle: NaN }),
    RangeError,
    "creaseAngle",
  );
  const faces = Int32Array.from(QUADS).reverse();
  creaseNormals(CUBE, { faces, weld: true });
  assert(faces.reverse().every((vertex, i) => vertex === QUADS[i]));
});
