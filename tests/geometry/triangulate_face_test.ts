import { assert, assertEquals, assertThrows } from "@std/assert";
import type { FaceProblem } from "../../geometry/face_problem.ts";
import { composeMatrix, transformPoint } from "../../geometry/matrix.ts";
import { triangulateConvexFace } from "../../geometry/triangulate_convex_face.ts";
import { triangulateFace } from "../../geometry/triangulate_face.ts";
import { triangulationDeviation } from "../../geometry/triangulation_deviation.ts";
import { seededRandom } from "../_random.ts";
import { coverFault } from "./_cover_fault.ts";
import { flattenRings, type Ring, star, turn, untangle } from "./_polygons.ts";

function run(rings: Ring[]) {
  const face = flattenRings(rings);
  let problem: FaceProblem | undefined;
  const triangles = triangulateFace(face.points, {
    dimensions: 2,
    holes: face.holes,
    onInvalid: (found) => problem = found,
  });
  return { face, triangles, problem };
}

function assertCovered(rings: Ring[]): Uint32Array {
  const { face, triangles, problem } = run(rings),
    fault = problem?.reason ?? coverFault(face, triangles);
  assert(!fault, `${fault}: ${fault && JSON.stringify(rings).slice(0, 2000)}`);
  return triangles;
}

const rectangle = (
  x: number,
  y: number,
  width: number,
  height = width,
) => [[x, y], [x + width, y], [x + width, y + height], [x, y + height]];

// Starts a ring anywhere, and runs it either way.
function reorder(ring: Ring, random: () => number): Ring {
  const start = Math.floor(random() * ring.length),
    turned = [...ring.slice(start), ...ring.slice(0, start)];
  return random() < 0.5 ? turned : turned.reverse();
}

Deno.test("simple polygons of every size are covered exactly, by n − 2 triangles", () => {
  const random = seededRandom(1);
  for (let i = 0; i < 600; i++) {
    const count = 3 + i % 60;
    const ring = i % 2
      ? star(count, random, 0.4)
      : untangle(Array.from({ length: count }, () => [random(), random()]));
    assertEquals(assertCovered([reorder(ring, random)]).length, 3 * (count - 2));
  }
});

Deno.test("holes may touch each other and the outline, at points and along edges, in any order", () => {
  const random = seededRandom(2);
  for (let i = 0; i < 600; i++) {
    const size = 1 + i % 7, density = random(), holes: Ring[] = [];
    for (let cell = 0; cell < size * size; cell++) {
      if (random() > density) continue;
      const x = 2 * (cell % size), y = 2 * Math.floor(cell / size);
      // Any of the eight points round a cell make a convex hole.
      const border = [[0, 0], [1, 0], [2, 0], [2, 1], [2, 2], [1, 2], [0, 2], [0, 1]];
      const hole = border.filter(() => random() < 0.6).map(([u, v]) => [x + u, y + v]);
      holes.splice(Math.floor(random() * holes.length), 0, reorder(hole, random));
    }
    const shear = i % 3 - 1, rings = [reorder(rectangle(0, 0, 2 * size), random), ...holes];
    assertCovered(rings.map((ring) => ring.map(([x, y]) => [x + shear * y, y])));
  }
});

Deno.test("any rings on a coarse grid are covered exactly or reported", () => {
  const random = seededRandom(3), counts = { valid: 0, invalid: 0 };
  for (let i = 0; i < 6000; i++) {
    const size = 3 + i % 4,
      point = () => [Math.floor(size * random()), Math.floor(size * random())];
    const ring = (count: number) => Array.from({ length: count }, point);
    const rings = i % 3 ? [untangle(ring(3 + i % 17))] : [ring(3 + i % 11)];
    if (i % 5 === 0) rings.unshift(rectangle(0, 0, size - 1), ring(3));
    const { face, triangles, problem } = run(rings), corners = rings.flat();
    counts[problem ? "invalid" : "valid"]++;
    if (!problem) assertEquals(coverFault(face, triangles), undefined, JSON.stringify(rings));
    const turns = new Set<number>();
    for (let at = 0; at < triangles.length; at += 3) {
      turns.add(
        Math.sign(
          turn(corners[triangles[at]], corners[triangles[at + 1]], corners[triangles[at + 2]]),
        ),
      );
    }
    assert(turns.size <= 1 && !turns.has(0), JSON.stringify(rings));
  }
  assert(counts.valid > 1500 && counts.invalid > 1500, JSON.stringify(counts));
});

Deno.test("corners on a line are all kept, and repeated points are passed over", () => {
  const ring = [[0, 0], [1, 0], [2, 0], [3, 0], [3, 1], [3, 2], [2, 2], [0, 2], [0, 1]];
  assertEquals(new Set(assertCovered([ring])).size, 9);
  const repeated = [[0, 0], [0, 0], [2, 0], [2, 2], [2, 2], [2, 2], [0, 2], [0, 0]];
  assertEquals([...new Set(assertCovered([repeated]))].sort(), [0, 2, 3, 6]);
});

Deno.test("each side of a slit keeps its own corners", () => {
  const keyhole = [[0, 3], [0, 0], [6, 0], [6, 6], [0, 6], [0, 3], [2, 3], [3, 4], [4, 3], [3, 2], [
    2,
    3,
  ]];
  const triangles = assertCovered([keyhole]), edges = new Set<string>();
  triangles.forEach((corner, at) =>
    edges.add(`${corner} ${triangles[at % 3 === 2 ? at - 2 : at + 1]}`)
  );
  for (let corner = 0; corner < 11; corner++) assert(edges.has(`${corner} ${(corner + 1) % 11}`));
});

Deno.test("points that only exact arithmetic tells from a line", () => {
  const random = seededRandom(4), ulp = 2 ** -53;
  for (let i = 0; i < 300; i++) {
    const near = [0.5 + ulp * Math.floor(16 * random()), 0.5 + ulp * Math.floor(16 * random())];
    if (near[0] !== near[1]) assertEquals(assertCovered([[near, [12, 12], [24, 24]]]).length, 3);
    const slope = random(),
      line = Array.from({ length: 3 + i % 40 }, (_, x) => [0.1 * x, 0.1 * x * slope + 0.3]);
    assertCovered([[...line, [0.05, 9]]]);
  }
});

Deno.test("the scale of a face makes no difference", () => {
  const random = seededRandom(5);
  for (const count of [7, 40]) {
    const points = star(count, random).flatMap(([x, y]) => [x, y, x]),
      expected = triangulateFace(points);
    for (const power of [-900, -300, -35, 90, 300, 1020]) {
      assertEquals(
        triangulateFace(points.map((value) => value * 2 ** power)),
        expected,
        `2^${power}`,
      );
    }
  }
});

Deno.test("faces in any plane, with bumps too, keep their orientation", () => {
  const random = seededRandom(6);
  for (let i = 0; i < 300; i++) {
    const rings = [reorder(star(6 + i % 30, random), random)];
    if (i % 2) rings.push(rectangle(-0.03, -0.03, 0.06));
    const matrix = composeMatrix({
      rotation: [0, 0, 0, 0].map(() => random() - 0.5),
      translation: [i, -i, 7],
    });
    const bump = i % 3 ? 0 : 1e-4, face = flattenRings(rings);
    const positions = rings.flat().flatMap(([x, y]) =>
      transformPoint(matrix, [x, y, bump * random()])
    );
    const triangles = triangulateFace(positions, {
      holes: face.holes,
      onInvalid: () => assert(false),
    });
    assertEquals(coverFault(face, triangles), undefined);
  }
});

Deno.test("corners that rounding moved off their line make no slivers", () => {
  const random = seededRandom(8), ell = [[0, 0], [4, 0], [4, 2], [2, 2], [2, 4], [0, 4]];
  for (let i = 0; i < 200; i++) {
    const pieces = 2 ** (i % 5),
      matrix = composeMatrix({ rotation: [0, 0, 0, 0].map(() => random() - 0.5) });
    const ring = ell.flatMap(([x, y], corner) => {
      const [nextX, nextY] = ell[(corner + 1) % 6];
      return Array.from(
        { length: pieces },
        (_, k) => [x + (nextX - x) * k / pieces, y + (nextY - y) * k / pieces],
      );
    });
    const positions = ring.flatMap(([x, y]) => transformPoint(matrix, [x, y, 1]));
    const triangles = triangulateFace(i % 2 ? positions : Float32Array.from(positions));
    assertEquals(coverFault(flattenRings([ring]), triangles), undefined);
  }
});

Deno.test("a bump does not shear a tilted face into crossing itself", () => {
  const slot = [[0, 0, 0], [4, 0, 0], [4, 4, 0], [2.05, 4, 0], [2.05, 1, 0.05], [2, 1, -0.05], [
    2,
    4,
    0,
  ], [0, 4, 0]];
  for (const tilt of [0.4, -0.4]) {
    const matrix = composeMatrix({ rotation: [0, tilt, 0, 1] });
    const positions = slot.flatMap((point) => transformPoint(matrix, point));
    assertEquals(triangulateFace(positions, { onInvalid: () => assert(false) }).length, 18);
  }
});

Deno.test("indices, a getter, an offset and a callback", () => {
  const points = [[9, 9, 9], [0, 2, 5], [1, 1, 5], [2, 2, 5], [2, 0, 5], [0, 0, 5]],
    indices = [5, 4, 3, 2, 1];
  const expected = triangulateFace(indices.flatMap((vertex) => points[vertex]));
  assertEquals(triangulateFace(Float32Array.from(points.flat()), { indices }), expected);
  assertEquals(triangulateFace(points.flat(), { indices: [...indices, -1], count: 5 }), expected);
  assertEquals(triangulateFace((corner) => points[indices[corner]], { count: 5 }), expected);
  const heard: number[] = [],
    other = () => triangulateFace(rectangle(0, 0, 1).flat(), { dimensions: 2 });
  const shifted = triangulateFace((vertex) => (other(), points[vertex]), {
    indices,
    offset: 100,
    onTriangle: (...corners) => (other(), heard.push(...corners)),
  });
  assertEquals(shifted, expected.map((corner) => corner + 100));
  assertEquals(heard, [...shifted]);
});

Deno.test("invalid faces are reported, with a best effort", () => {
  const square = rectangle(0, 0, 10);
  const cases: [Ring[], FaceProblem["reason"], number][] = [
    [[[[0, 0], [2, 2], [2, 0], [0, 2]]], "crossing", 1],
    [[[0, 2, 4, 1, 3].map((i) => [Math.cos(i * 1.2566), Math.sin(i * 1.2566)])], "crossing", 1],
    [[[...square, ...square]], "crossing", 2],
    [[square, rectangle(20, 0, 1)], "misplaced-hole", 2],
    [[square, rectangle(1, 1, 8), rectangle(2, 2, 1)], "misplaced-hole", 8],
    [[[[0, 0], [1, 1], [2, 2]]], "no-area", 0],
    [[[[0, 0], [1, 1]]], "no-area", 0],
    [[[]], "no-area", 0],
    [[[[NaN, 0], ...square, [0, Infinity]]], "not-finite", 2],
    [[square, [[NaN, NaN], [NaN, 1]]], "not-finite", 2],
  ];
  for (const [rings, reason, atLeast] of cases) {
    const { triangles, problem } = run(rings), corners = rings.flat();
    assertEquals(problem?.reason, reason, JSON.stringify(rings));
    assert(triangles.length >= 3 * atLeast, JSON.stringify(rings));
    assert(
      triangles.every((corner) => corners[corner].every(Number.isFinite)),
      JSON.stringify(rings),
    );
  }
  const { face, triangles } = run([square, [[5, 5], [10.01, 5], [5, 6]]]);
  assert(
    triangulationDeviation(face.points, triangles, { dimensions: 2, holes: face.holes }) < 0.001,
  );
});

Deno.test("a hole that crosses itself is reported, though its reversed lobe is in another hole", () => {
  const random = seededRandom(9), outline = rectangle(-9, -9, 18);
  const eights = [
    [[0, 0], [2, 1], [2, -1], [0, 0], [-3, 2], [-3, -2]],
    [[0, 0], [2, 1], [2, -1], [0, 0], [-2, 1], [-2, -1]],
    // The crossing is a corner of one strand only, or is drawn out into a line.
    [[2, 1], [2, -1], [0, 0], [-4, 2], [-4, -2]],
    [[0, 0], [2, 1], [2, -1], [0, 0], [-1, 0], [-4, 2], [-4, -2], [-1, 0]],
  ];
  for (const eight of eights) {
    for (const cover of [rectangle(0, -4, 8), [[0, 0], [2, 1], [2, -1]]]) {
      for (let i = 0; i < 32; i++) {
        const holes = i % 2 ? [eight, cover] : [cover, eight];
        const rings = [outline, ...holes].map((ring) =>
          reorder(ring, random).map(([x, y]) => [[x, y], [-x, y], [y, x], [y, -x]][i >> 3])
        );
        const { face, triangles, problem } = run(rings);
        assert(problem, JSON.stringify(rings));
        assertEquals(coverFault(face, triangles), `hole ${2 - i % 2} crosses itself`);
      }
    }
  }
  assertEquals(run([outline, eights[0], rectangle(0, -4, 8)]).problem?.reason, "crossing");
  // Lobes that run the same way only touch.
  assertCovered([outline, [[0, 0], [2, -1], [2, 1], [0, 0], [-3, 2], [-3, -2]]]);
});

Deno.test("100,000 corners of the shapes that make other methods quadratic", () => {
  const random = seededRandom(7), count = 100_000;
  const make = (point: (i: number) => number[]) =>
    Array.from({ length: count }, (_, i) => point(i));
  const comb = [...make((i) => [i % 2 ? 1 : 1000 + i, i]), [0, count], [0, 0]];
  const petals = make((i) => i % 3 ? [1000, i] : [0, 0]).slice(1);
  for (const ring of [star(count, random), comb, petals]) {
    const { face, triangles, problem } = run([ring]);
    assertEquals(problem, undefined);
    assert(triangulationDeviation(face.points, triangles, { dimensions: 2 }) < 1e-9);
  }
  for (const ring of [make(() => [random(), random()]), make((i) => [i % 2 ? i : -i, 0])]) {
    const { triangles, problem } = run([ring]);
    assert(problem && triangles.every((corner) => corner < count));
  }
  // Tangles leave nothing behind in the memory that is used again.
  for (let i = 0; i < 50; i++) {
    assert(run([star(300, random).sort(() => random() - 0.5)]).problem);
    assertCovered([star(100, random)]);
  }
});

Deno.test("a wrong description of a face is refused", () => {
  const square = [0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0];
  assertThrows(() => triangulateFace([0, 0, 1, 1]), RangeError, "no multiple of 3");
  assertThrows(() => triangulateFace(square, { dimensions: 4 as 3 }), RangeError, "dimensions");
  assertThrows(
    () => triangulateFace(square, { indices: [0, 1, 4] }),
    RangeError,
    "Index 4 at place 2",
  );
  assertThrows(() => triangulateFace(square, { indices: [0, 1, 1.5] }), RangeError, "Index 1.5");
  assertThrows(() => triangulateFace(square, { holes: [3, 2] }), RangeError, "holes[1]");
  assertThrows(() => triangulateFace(square, { count: 5 }), RangeError, "corners");
  assertThrows(() => triangulateFace(square, { offset: -1 }), RangeError, "offset");
  assertThrows(() => triangulateFace(() => [0, 0, 0]), TypeError, "count");
  assertThrows(() => triangulateFace(() => [0, 0], { count: 3 }), TypeError, "vertex 0");
  assertThrows(
    () => triangulateFace(rectangle(0, 0, 1) as never, { dimensions: 2 }),
    TypeError,
    "flat",
  );
});

Deno.test("a convex face becomes a fan", () => {
  assertEquals([...triangulateConvexFace(5)], [0, 1, 2, 0, 2, 3, 0, 3, 4]);
  assertEquals(triangulateConvexFace(2).length, 0);
  const heard: number[][] = [];
  triangulateConvexFace(3, { offset: 7, onTriangle: (...corners) => heard.push(corners) });
  assertEquals(heard, [[7, 8, 9]]);
  assertThrows(() => triangulateConvexFace(-1), RangeError);
});
