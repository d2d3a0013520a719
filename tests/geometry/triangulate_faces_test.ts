import { assert, assertEquals, assertThrows } from "@std/assert";
import { composeMatrix, transformPoint } from "../../geometry/matrix.ts";
import { triangulateFace } from "../../geometry/triangulate_face.ts";
import { triangulateFaces } from "../../geometry/triangulate_faces.ts";
import { seededRandom } from "../_random.ts";
import { coverFault } from "./_cover_fault.ts";
import { type Ring, star, turn, untangle } from "./_polygons.ts";

// By trying every pair of edges.
function ringKind(ring: Ring): "simple" | "touching" | "crossing" {
  let touches = false;
  for (let i = 0; i < ring.length; i++) {
    const a = ring.at(i - 1)!, b = ring[i];
    for (let j = i + 2; j < ring.length - (i === 0 ? 1 : 0); j++) {
      const c = ring[j - 1], d = ring[j], first = turn(a, b, c) * turn(a, b, d);
      if (first > 0) continue;
      const second = turn(c, d, a) * turn(c, d, b);
      if (first < 0 && second < 0) return "crossing";
      touches ||= second <= 0;
    }
  }
  return touches ? "touching" : "simple";
}

function isReported(points: number[]): boolean {
  let reported = false;
  triangulateFace(points, { dimensions: 2, onInvalid: () => reported = true });
  return reported;
}

// Checks a mesh of these rings, each moved by `place`, against brute force on each ring.
function checkMesh(
  rings: Ring[],
  dimensions: 2 | 3,
  place: (point: number[], face: number) => number[],
) {
  const starts: number[] = [], list: number[] = [];
  let vertex = 0;
  for (const ring of rings) {
    starts.push(list.length);
    list.push(...ring.map(() => vertex++), -1);
  }
  const positions = rings.flatMap((ring, face) => ring.flatMap((point) => place(point, face)));
  const result = triangulateFaces(positions, list.slice(0, -1), { dimensions, withCorners: true });
  assertEquals(result.indices, result.corners.map((corner) => list[corner]));
  assertEquals(triangulateFaces(positions, list, { dimensions }).indices, result.indices);
  const invalid = new Set(result.invalid);
  let end = 0;
  for (const [face, ring] of rings.entries()) {
    const start = end, points = ring.flat();
    while (result.faces[end] === face) end++;
    const triangles = result.corners.slice(3 * start, 3 * end).map((corner) =>
      corner - starts[face]
    );
    if (ring.length <= 3) {
      assertEquals([...triangles], ring.length === 3 ? [0, 1, 2] : []);
      continue;
    }
    const fault = coverFault({ points, holes: [] }, triangles), text = JSON.stringify(ring);
    if (!invalid.has(face)) assertEquals(fault, undefined, text);
    // Between the two lie rings that pass through themselves at a corner.
    const kind = ringKind(ring);
    if (kind !== "touching") assertEquals(invalid.has(face), kind === "crossing", text);
    else assertEquals(invalid.has(face), isReported(points), text);
    if (kind === "simple") assertEquals(triangles.length, 3 * (ring.length - 2), text);
    assert(triangles.every((corner) => corner < ring.length), text);
    assert(kind !== "crossing" || triangles.length > 0, text);
  }
  assertEquals(end, result.faces.length);
}

Deno.test("faces of all sizes, valid and not, in any plane", () => {
  const random = seededRandom(1);
  const rings = Array.from({ length: 2500 }, (_, i) => {
    const points = Array.from(
      { length: i % 1000 === 500 ? 3000 : i % 21 },
      () => [random(), random()],
    );
    return points.length > 100 ? star(points.length, random) : i % 5 ? untangle(points) : points;
  });
  const matrices = rings.map((_, i) =>
    composeMatrix({ rotation: [0, 0, 0, 0].map(() => random() - 0.5), translation: [i, 0, -i] })
  );
  checkMesh(rings, 3, ([x, y], face) => transformPoint(matrices[face], [x, y, 0]));
});

Deno.test("faces on a coarse grid, which touch themselves and have corners in line", () => {
  const random = seededRandom(2);
  const rings = Array.from({ length: 4000 }, (_, i) => {
    const coordinate = () => Math.floor((3 + i % 7) * random());
    return untangle(Array.from({ length: 4 + i % 13 }, () => [coordinate(), coordinate()]));
  });
  checkMesh(rings, 2, (point) => point);
  checkMesh(rings.slice(0, 1000), 3, ([x, y]) => [x + y, 1e6 + 2 * x - y, 3 * y]);
});

Deno.test("faces that 32 bits cannot tell from touching themselves", () => {
  const rings: Ring[] = [];
  for (let power = 8; power < 50; power++) {
    for (const gap of [2 ** -power, -(2 ** -power)]) {
      rings.push([[0, 0], [3, 1], [3, 4], [1.5, 0.5 + gap], [0, 4]]);
    }
  }
  for (const scale of [1, 2 ** -70, 2 ** -45, 2 ** 45, 2 ** 200]) {
    checkMesh(rings, 2, ([x, y]) => [scale * x, scale * y]);
  }
});

Deno.test("a face can make more triangles than it has corners less two", () => {
  // The tip of a hook rests on the middle of an edge, and splits it.
  const hook = [[0, 0], [6, 0], [6, 6], [0, 6], [1, 2], [2, 4], [4, 4], [4, 2], [0, 2]];
  assertEquals(
    triangulateFaces(hook.flat(), [...hook.keys()], { dimensions: 2 }).indices.length,
    24,
  );
  checkMesh([hook, hook, hook.slice(0, 4), hook, hook.slice(0, 3)], 2, (point) => point);
});

Deno.test("convex faces become fans, and empty faces have a number", () => {
  const positions = [0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0],
    list = [-1, 0, 1, -1, 3, 2, 1, 0, -1, -1, 0, 1, 2];
  for (const convex of [true, false]) {
    assertEquals(triangulateFaces(positions, list, { convex, withCorners: true }), {
      indices: Uint32Array.of(3, 2, 1, 3, 1, 0, 0, 1, 2),
      corners: Uint32Array.of(4, 5, 6, 4, 6, 7, 10, 11, 12),
      faces: Uint32Array.of(2, 2, 4),
      invalid: [],
    });
  }
  assertEquals(triangulateFaces([], []).indices.length, 0);
  assertEquals(triangulateFaces([], [-1, -1]).indices.length, 0);
});

Deno.test("a corner that is not finite spoils only its own face", () => {
  const positions = [0, 0, NaN, 0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0];
  const { indices, invalid } = triangulateFaces(positions, [1, 2, 3, 4, -1, 1, 2, 0, 3, 4, -1]);
  assertEquals(invalid, [1]);
  assert(indices.length === 12 && !indices.includes(0));
});

Deno.test("an index that names no vertex is refused", () => {
  for (const index of [3, -2, 0.5, NaN]) {
    assertThrows(
      () => triangulateFaces(new Float32Array(9), [0, 1, index]),
      RangeError,
      "at place 2",
    );
  }
});
