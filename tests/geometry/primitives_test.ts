import { assert, assertAlmostEquals, assertEquals, assertThrows } from "@std/assert";
import { boxFromPoints } from "../../geometry/box.ts";
import { boxMesh } from "../../geometry/box_mesh.ts";
import { coneMesh } from "../../geometry/cone_mesh.ts";
import { cylinderMesh } from "../../geometry/cylinder_mesh.ts";
import { sphereMesh } from "../../geometry/sphere_mesh.ts";
import { assertClose, cross, dot, subtract, unit, vectorAt } from "./_vectors.ts";

const { PI } = Math;
const SOLIDS = [
  {
    make: (fine: boolean) => sphereMesh({ radius: 2, fine }),
    area: 16 * PI,
    volume: 32 * PI / 3,
    max: [2, 2, 2],
  },
  {
    make: (fine: boolean) => coneMesh({ bottomRadius: 3, height: 4, fine }),
    area: 24 * PI,
    volume: 12 * PI,
    max: [3, 2, 3],
  },
  {
    make: (fine: boolean) => cylinderMesh({ radius: 2, height: 6, fine }),
    area: 32 * PI,
    volume: 24 * PI,
    max: [2, 3, 2],
  },
  {
    make: (fine: boolean) => boxMesh({ size: [2, 4, 6], fine }),
    area: 88,
    volume: 48,
    max: [1, 2, 3],
  },
];

Deno.test("primitives are closed, face outwards, and have the true bounds and nearly the true area", () => {
  for (const solid of SOLIDS) {
    assert(solid.make(true).indices.length > solid.make(false).indices.length);
    for (const { positions, indices, normals, uvs } of [solid.make(false), solid.make(true)]) {
      const edges = new Set<string>();
      let area = 0, volume = 0;
      for (let at = 0; at < indices.length; at += 3) {
        const vertices = [...indices.subarray(at, at + 3)],
          [a, b, c] = vertices.map((i) => vectorAt(positions, i));
        const normal = cross(subtract(b, a), subtract(c, a));
        area += Math.hypot(...normal) / 2;
        volume += dot(normal, a) / 6;
        edges.add(`${a} ${b}`).add(`${b} ${c}`).add(`${c} ${a}`);
        for (const vertex of vertices) {
          assertAlmostEquals(dot(unit(normal), vectorAt(normals, vertex)), 0.995, 0.0051);
        }
        // With v running down, a texture that is not mirrored turns clockwise.
        const [p, q, r] = vertices.map((i) => [uvs[2 * i], uvs[2 * i + 1], 0]);
        assert(cross(subtract(q, p), subtract(r, p))[2] < 0);
      }
      assertEquals(edges.size, indices.length);
      for (const edge of edges) assert(edges.has(edge.split(" ").reverse().join(" ")), edge);
      assertAlmostEquals(area / solid.area, 1, 0.006);
      assertAlmostEquals(volume / solid.volume, 1, 0.012);
      assertClose(boxFromPoints(positions).max, solid.max, 0);
      assertClose(boxFromPoints(positions).min, solid.max.map((value) => -value), 0);
    }
  }
});

Deno.test("textures lie as VRML97 says, with the origin at their top left", () => {
  // A mesh, a position and normal on it, and the texture coordinates there.
  const cases = [
    [sphereMesh(), [0, 0, 1], [0, 0, 1], [0.5, 0.5]],
    [sphereMesh(), [-1, 0, 0], [-1, 0, 0], [0.25, 0.5]],
    [cylinderMesh(), [1, 1, 0], [1, 0, 0], [0.75, 0]],
    [cylinderMesh(), [0, 1, -1], [0, 1, 0], [0.5, 0]],
    [cylinderMesh(), [0, -1, 1], [0, -1, 0], [0.5, 0]],
    [coneMesh(), [0, -1, 1], unit([0, 1, 2]), [0.5, 1]],
    [coneMesh(), [1, -1, 0], [0, -1, 0], [1, 0.5]],
    [boxMesh(), [-1, 1, 1], [0, 0, 1], [0, 0]],
    [boxMesh(), [1, 1, -1], [0, 0, -1], [0, 0]],
    [boxMesh(), [1, 1, 1], [1, 0, 0], [0, 0]],
    [boxMesh(), [-1, 1, -1], [-1, 0, 0], [0, 0]],
    [boxMesh(), [-1, 1, -1], [0, 1, 0], [0, 0]],
    [boxMesh(), [-1, -1, 1], [0, -1, 0], [0, 0]],
  ] as const;
  for (const [{ positions, normals, uvs, indices }, position, normal, uv] of cases) {
    const vertex = indices.find((i) =>
      `${vectorAt(positions, i)}` === `${position}` &&
      dot(vectorAt(normals, i), [...normal]) > 0.999
    )!;
    assertClose(uvs.subarray(2 * vertex, 2 * vertex + 2), uv);
  }
});

Deno.test("parts can be left out, and wrong sizes are refused", () => {
  assertEquals(cylinderMesh({ side: false, top: false, slices: 5 }).indices.length, 15);
  assertEquals(coneMesh({ side: false, bottom: false }).positions.length, 0);
  assert(coneMesh({ bottomRadius: 0, height: 0 }).normals.every(Number.isFinite));
  assertThrows(() => sphereMesh({ radius: -1 }), RangeError, "radius");
  assertThrows(() => boxMesh({ size: [1, 2] }), RangeError, "size[2]");
  assertThrows(() => coneMesh({ slices: 2 }), RangeError, "slices");
  assertThrows(() => cylinderMesh({ stacks: 1e9 }), RangeError, "limit");
});
