import { assert, assertEquals } from "@std/assert";
import { composeMatrix, traceTriangulation, transformPoint } from "../../geometry/mod.ts";
import { triangulateFace } from "../../geometry/mod.ts";
import { seededRandom } from "../_random.ts";
import { coverFault } from "./_cover_fault.ts";
import { flattenRings, type Ring, turn } from "./_polygons.ts";

const BORDER = [[0, 0], [1, 0], [2, 0], [2, 1], [2, 2], [1, 2], [0, 2], [0, 1]];

const areaOf = (ring: Ring) =>
  Math.abs(ring.reduce((sum, point, i) => sum + turn([0, 0], ring.at(i - 1)!, point), 0));

// A square with convex holes in some of its cells, which touch it and each other in every way.
function tiledFace(size: number, random: () => number): Ring[] {
  const rings = [
    BORDER.filter((_, i) => i % 2 === 0 || random() < 0.3).map((p) => p.map((x) => x * size)),
  ];
  for (let cell = 0; cell < size * size; cell++) {
    const hole = BORDER.filter(() => random() < 0.6)
      .map(([x, y]) => [x + 2 * (cell % size), y + 2 * Math.floor(cell / size)]);
    if (areaOf(hole) > 0 && random() < 0.7) rings.push(random() < 0.5 ? hole : hole.reverse());
  }
  return rings;
}

const ROUNDINGS: [string, (x: number) => number][] = [
  ["doubles", (x) => x],
  ["floats", Math.fround],
  ["six decimals", (x) => Number(x.toFixed(6))],
];

for (const [name, round] of ROUNDINGS) {
  Deno.test(`rings that touch are valid and exact in any plane, in ${name}`, () => {
    const random = seededRandom(1), any = () => random() - 0.5;
    for (let i = 0; i < 400; i++) {
      const rings = tiledFace(1 + i % 4, random),
        face = flattenRings(rings),
        corners = rings.flat();
      // Every fifth stays in its plane, and is given in 2D.
      const dimensions = i % 5 ? 3 : 2, tilt = dimensions - 2, text = JSON.stringify(rings);
      const matrix = composeMatrix({
        rotation: [tilt * any(), tilt * any(), any(), any()],
        translation: [9 * any(), 9 * any(), 9 * any()],
      });
      const positions = corners
        .flatMap(([x, y]) => transformPoint(matrix, [x, y, 0]).slice(0, dimensions).map(round));
      const onInvalid = () => assert(false, text);
      const triangles = triangulateFace(positions, { dimensions, holes: face.holes, onInvalid });
      let missing = rings.slice(1).reduce((area, hole) => area - areaOf(hole), areaOf(rings[0]));
      for (let at = 0; at < triangles.length; at += 3) {
        missing -= areaOf([...triangles.subarray(at, at + 3)].map((corner) => corners[corner]));
      }
      assertEquals(missing, 0, text);
      // Otherwise a gap that rounding has opened is there to be filled, by a triangle of no area.
      if (tilt && name !== "six decimals") {
        assertEquals(coverFault(face, triangles), undefined, text);
      }
    }
  });
}

Deno.test("a door far from the origin has no sliver under it, and its trace agrees", () => {
  const random = seededRandom(2), wall = [[0, 0], [8, 0], [8, 4], [0, 4]];
  const rings = [wall, [[3, 0], [5, 0], [5, 3], [3, 3]]], face = flattenRings(rings);
  for (let i = 0; i < 50; i++) {
    const rotation = [0, 0, 0, 0].map(() => random() - 0.5);
    const matrix = composeMatrix({ rotation, translation: [5e5, 6e6, 300] });
    const positions = rings.flat().flatMap(([x, y]) => transformPoint(matrix, [x, y, 0]));
    const triangles = triangulateFace(positions, { holes: [4] });
    assertEquals(coverFault(face, triangles), undefined);
    const { steps, problem } = traceTriangulation(positions, { holes: [4] });
    const traced = steps.flatMap((step) => step.type === "triangle" ? step.corners : []);
    assertEquals([traced, problem], [[...triangles], undefined]);
  }
});

Deno.test("a hole that really reaches outside is still reported", () => {
  const points = [0, 0, 8, 0, 8, 4, 0, 4, 3, -0.001, 5, -0.001, 5, 3, 3, 3];
  let reports = 0;
  triangulateFace(points, { dimensions: 2, holes: [4], onInvalid: () => reports++ });
  assertEquals(reports, 1);
});
