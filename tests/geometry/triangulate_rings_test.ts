import { assert, assertAlmostEquals, assertEquals, assertThrows } from "@std/assert";
import { composeMatrix, transformPoint, triangulateFace } from "../../geometry/mod.ts";
import { type TriangulatedRings, triangulateRings } from "../../geometry/mod.ts";
import { seededRandom } from "../_random.ts";
import { coverFault } from "./_cover_fault.ts";
import { flattenRings, type Ring, star, turn } from "./_polygons.ts";

function windingAt(point: number[], rings: Ring[]): number {
  let winding = 0;
  for (const ring of rings) {
    ring.forEach((b, i) => {
      const a = ring.at(i - 1)!, rises = b[1] > point[1];
      if (a[1] > point[1] !== rises && turn(a, b, point) > 0 === rises) winding += rises ? 1 : -1;
    });
  }
  return winding;
}

function trianglesOf({ positions, indices }: TriangulatedRings, dimensions = 2): Ring[] {
  const points = [...indices].map((
    i,
  ) => [...positions.subarray(dimensions * i, dimensions * (i + 1))]);
  return Array.from({ length: indices.length / 3 }, (_, t) => points.slice(3 * t, 3 * t + 3));
}

// Across every inner edge, the two far angles add up to half a turn at most.
function assertDelaunay(indices: Uint32Array, pointOf: (corner: number) => number[]): void {
  const angles = new Map<string, number>();
  indices.forEach((apex, at) => {
    const [a, b] = [1, 2].map((k) => indices[at - at % 3 + (at + k) % 3]);
    const [u, v] = [a, b].map((end) => pointOf(end).map((x, i) => x - pointOf(apex)[i]));
    const dot = u.reduce((sum, x, i) => sum + x * v[i], 0);
    const angle = Math.acos(Math.max(dot / Math.hypot(...u) / Math.hypot(...v), -1)) || 0;
    assert(angle + (angles.get(`${b} ${a}`) ?? 0) < Math.PI + 1e-6);
    angles.set(`${a} ${b}`, angle);
  });
}

Deno.test("any rings are filled once where the rule says, and nowhere else", () => {
  const random = seededRandom(1);
  for (let i = 0; i < 900; i++) {
    // On a coarse grid edges overlap, and many cross in one point; turned, they only nearly do.
    const grid = i % 3 ? 3 + i % 5 : 2 ** 30, angle = i % 3 === 2 ? random() : 0;
    const place = (
      [x, y]: number[],
    ) => [x * Math.cos(angle) - y * Math.sin(angle), x * Math.sin(angle) + y * Math.cos(angle)];
    const corner = () => place([0, 0].map(() => Math.floor(grid * random()) / (grid - 1)));
    const rings = Array.from(
      { length: 1 + i % 4 },
      () => Array.from({ length: 2 + i % 11 }, corner),
    );
    const { points, holes } = flattenRings(rings), fillRule = i & 4 ? "nonzero" : "evenodd";
    const result = triangulateRings(points, {
      dimensions: 2,
      rings: holes,
      fillRule,
      delaunay: i % 7 === 0,
    });
    const triangles = trianglesOf(result), text = JSON.stringify(rings);
    assertEquals([...result.positions.subarray(0, points.length)], [...points]);
    const turns = triangles.map(([a, b, c]) => turn(a, b, c));
    assert(turns.every((x) => x > -1e-15) || turns.every((x) => x < 1e-15), text);
    for (let k = 0; k < 40; k++) {
      const point = place([random(), random()]), winding = windingAt(point, rings);
      const inside = fillRule === "nonzero" ? winding !== 0 : winding % 2 !== 0;
      assertEquals(Math.abs(windingAt(point, triangles)), Number(inside), text);
    }
  }
});

Deno.test("a pentagram has the areas of the closed forms, in any plane", () => {
  const ring = [0, 2, 4, 1, 3].map((
    i,
  ) => [Math.cos(0.4 * Math.PI * i), Math.sin(0.4 * Math.PI * i), 0]);
  const inner = (3 - Math.sqrt(5)) / 2, whole = 5 * inner * Math.sin(Math.PI / 5);
  const areas = { nonzero: whole, evenodd: whole - 2.5 * inner ** 2 * Math.sin(0.4 * Math.PI) };
  const matrix = composeMatrix({ rotation: [1, -2, 3, 1] }), normal = matrix.subarray(8, 11);
  for (const fillRule of ["nonzero", "evenodd"] as const) {
    for (const sign of [1, -1]) {
      const corners = sign > 0 ? ring : ring.toReversed();
      const result = triangulateRings(corners.flatMap((p) => transformPoint(matrix, p)), {
        fillRule,
      });
      const area = trianglesOf(result, 3).reduce(
        (sum, [a, b, c]) => sum + turn(a, b, c) / 2 / normal[2],
        0,
      );
      assertAlmostEquals(area, sign * areas[fillRule], 1e-12);
      assertEquals(result.positions.length, 30);
    }
  }
});

Deno.test("overlapping squares make one mesh without cracks", () => {
  const squares = [0, 0, 3, 0, 3, 3, 0, 3, 1, 1, 4, 1, 4, 4, 1, 4, 3, 0, 5, 0, 5, 2, 3, 2];
  const { positions, indices } = triangulateRings(squares, { dimensions: 2, rings: [0, 4, 8] });
  const edges = [...indices].map((a, at) => [a, indices[at % 3 === 2 ? at - 2 : at + 1]]);
  const border = edges.filter(([a, b]) => !edges.some(([c, d]) => c === b && d === a));
  const lengthOf = ([a, b]: number[]) =>
    Math.hypot(positions[2 * a] - positions[2 * b], positions[2 * a + 1] - positions[2 * b + 1]);
  assertAlmostEquals(border.reduce((sum, edge) => sum + lengthOf(edge), 0), 18, 1e-12);
});

Deno.test("triangulateRings refuses what it cannot fill", () => {
  const square = [0, 0, 1, 0, 1, 1, 0, 1], dimensions = 2;
  assertEquals(triangulateRings([]).indices.length, 0);
  assertThrows(() => triangulateRings(square, { dimensions, rings: [5] }), RangeError, "rings[0]");
  assertThrows(() => triangulateRings(square.with(3, NaN), { dimensions }), RangeError, "Corner 1");
  const fillRule = "odd" as "evenodd";
  assertThrows(() => triangulateRings(square, { dimensions, fillRule }), RangeError, "fillRule");
});

Deno.test("delaunay leaves no edge to flip, and the cover exact, in any plane", () => {
  const random = seededRandom(2);
  for (let i = 0; i < 150; i++) {
    const rings = [star(6 + i % 50, random)];
    if (i % 2) rings.push([[-0.03, -0.03], [0.03, -0.02], [0, 0.03]]);
    if (i % 4 > 1) rings[0].reverse();
    const matrix = composeMatrix({ rotation: [0, 0, 0, 0].map(() => random() - 0.5) });
    const face = flattenRings(rings), corners = rings.flat();
    const positions = corners.flatMap(([x, y]) => transformPoint(matrix, [x, y, 0]));
    const triangles = triangulateFace(positions, { holes: face.holes, delaunay: true });
    assertEquals(coverFault(face, triangles), undefined);
    assertDelaunay(triangles, (corner) => corners[corner]);
    const filled = triangulateRings(positions, {
      rings: face.holes,
      fillRule: "evenodd",
      delaunay: true,
    });
    assertEquals(coverFault(face, filled.indices), undefined);
    assertDelaunay(filled.indices, (corner) => corners[corner]);
  }
});

Deno.test("delaunay ends on points that are all on one circle, and keeps a slit", () => {
  const circle = Array.from({ length: 999 }, (_, i) => [Math.cos(i / 159), Math.sin(i / 159)]);
  const options = { dimensions: 2, delaunay: true } as const;
  assertEquals(
    coverFault(flattenRings([circle]), triangulateFace(circle.flat(), options)),
    undefined,
  );
  const slit = [0, 0, 5, -1, 10, 0, 5, 1, 1, 0, 9, 0];
  const triangles = [...triangulateFace(slit, { ...options, holes: [4] })];
  assert(triangles.some((a, at) => a === 4 && triangles[at % 3 === 2 ? at - 2 : at + 1] === 5));
});

Deno.test("delaunay copes with long, smooth sides, for which flips alone are quadratic", () => {
  const random = seededRandom(3),
    curve = (count: number, at: (t: number) => number[]) =>
      Array.from({ length: count }, (_, i) => at(i / count));
  const oval = (t: number) => [Math.cos(2 * Math.PI * t), 3 * Math.sin(2 * Math.PI * t)];
  const faces = [
    [curve(600, oval)],
    // Holes that touch each other and the outline, with edges that are not Delaunay.
    [curve(600, oval), [[1, 0], [0.9, 1], [0.95, 0]], [[0.9, 1], [-0.9, 0.9], [-0.9, 0.91]]],
    [[...curve(300, (t) => [1 + 1e-9 * random(), t]), ...curve(300, (t) => [0, 1 - t])]],
  ];
  for (const rings of faces) {
    const face = flattenRings(rings), corners = rings.flat();
    const triangles = triangulateFace(face.points, {
      dimensions: 2,
      holes: face.holes,
      delaunay: true,
    });
    assertEquals(coverFault(face, triangles), undefined);
    assertDelaunay(triangles, (corner) => corners[corner]);
  }
  const large = triangulateFace(curve(60_000, oval).flat(), { dimensions: 2, delaunay: true });
  assertEquals(large.length, 3 * 59_998);
});
