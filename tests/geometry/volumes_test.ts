import { assert, assertAlmostEquals, assertEquals, assertThrows } from "@std/assert";
import * as three from "npm:three@0.187.0";
import {
  type Box,
  boxContainsPoint,
  boxesOverlap,
  boxFromPoints,
  emptyBox,
  isEmptyBox,
  transformBox,
  unionBoxes,
} from "../../geometry/box.ts";
import {
  classifyBox,
  classifySphere,
  frustumFromMatrix,
  frustumIntersectsBox,
  frustumIntersectsSphere,
} from "../../geometry/frustum.ts";
import {
  composeMatrix,
  identityMatrix,
  invertMatrix,
  matrixDeterminant,
  multiplyMatrices,
  transformDirection,
  transformPoint,
} from "../../geometry/matrix.ts";
import type { Vec3 } from "../../geometry/mesh.ts";
import { sphereFromBox, sphereFromPoints, transformSphere } from "../../geometry/sphere.ts";
import { sphereMesh } from "../../geometry/sphere_mesh.ts";
import { seededRandom } from "../_random.ts";
import { assertClose, subtract, vectorAt } from "./_vectors.ts";

const random = seededRandom(1);
const numbers = (length: number, reach = 1) =>
  Array.from({ length }, () => reach * (2 * random() - 1));
const randomAffine = () => numbers(16).map((value, i) => i % 4 < 3 ? value : i === 15 ? 1 : 0);
const cornersOf = ({ min, max }: Box) =>
  [0, 1, 2, 3, 4, 5, 6, 7].map((i) => [0, 1, 2].map((axis) => (i >> axis & 1 ? max : min)[axis]));

Deno.test("matrices agree with three.js", () => {
  for (let i = 0; i < 50; i++) {
    const a = numbers(16),
      b = numbers(16),
      point = numbers(3),
      theirs = (m: number[]) => new three.Matrix4().fromArray(m);
    assertClose(multiplyMatrices(a, b), theirs(a).multiply(theirs(b)).elements, 1e-12);
    assertClose(invertMatrix(a)!, theirs(a).invert().elements, 1e-8);
    assertAlmostEquals(matrixDeterminant(a), theirs(a).determinant(), 1e-12);
    assertClose(
      transformPoint(a, point),
      new three.Vector3(...point).applyMatrix4(theirs(a)).toArray(),
      1e-8,
    );
    const translation = numbers(3), rotation = numbers(4), scale = numbers(3);
    const matrix = composeMatrix({ translation, rotation, scale });
    const expected = new three.Matrix4().compose(
      new three.Vector3(...translation),
      new three.Quaternion(...rotation).normalize(),
      new three.Vector3(...scale),
    );
    assertClose(matrix, expected.elements, 1e-12);
    assertClose(
      transformDirection(matrix, point),
      subtract(transformPoint(matrix, point), translation),
      1e-12,
    );
  }
  assertEquals(invertMatrix(new Float64Array(16)), undefined);
});

Deno.test("empty boxes and spheres stay empty and touch nothing", () => {
  const box: Box = { min: [0, 0, 0], max: [1, 1, 1] },
    frustum = frustumFromMatrix(identityMatrix());
  for (
    const empty of [
      emptyBox(),
      boxFromPoints([NaN, 0, 0]),
      { min: [0.6, -5, 0], max: [0.5, 5, 1] } as Box,
    ]
  ) {
    assert(isEmptyBox(empty) && isEmptyBox(transformBox(empty, randomAffine())));
    assertEquals(unionBoxes(empty, box), box);
    assert(!boxesOverlap(empty, box) && !boxContainsPoint(empty, [0.5, 0.5, 0.5]));
    assertEquals(transformSphere(sphereFromBox(empty), randomAffine()).radius, -1);
    assert(
      !frustumIntersectsBox(frustum, empty) &&
        !frustumIntersectsSphere(frustum, sphereFromBox(empty)),
    );
  }
  assertEquals(sphereFromPoints([]).radius, -1);
});

Deno.test("moved boxes and spheres are tight, under shear too", () => {
  const { positions } = sphereMesh();
  for (let i = 0; i < 30; i++) {
    const matrix = randomAffine(), box = boxFromPoints(numbers(9));
    const expected = boxFromPoints(cornersOf(box).flat(), { matrix }),
      moved = transformBox(box, matrix);
    assertClose([...moved.min, ...moved.max], [...expected.min, ...expected.max], 1e-12);
    const sphere = transformSphere({ center: [0, 0, 0], radius: 1 }, matrix),
      sampled = sphereFromPoints(positions, { matrix });
    assertClose(sphere.center, sampled.center);
    assertAlmostEquals(sampled.radius / sphere.radius, 0.995, 0.005001);
  }
  assertEquals(boxFromPoints(positions, { indices: [40, -1] }).min, vectorAt(positions, 40));
  assertThrows(() => boxFromPoints([0, 0, 0], { indices: [1] }), RangeError, "Index 1");
});

Deno.test("all ways to write one camera give one frustum", () => {
  const near = 0.5,
    far = 6,
    view = composeMatrix({ rotation: numbers(4), translation: [0, 0, -3] });
  // The two numbers of a projection that make depth, its range, and where it ends.
  const projections = [
    [far / (near - far), near * far / (near - far), "zero-to-one", far],
    [near / (far - near), near * far / (far - near), "zero-to-one", far],
    [(far + near) / (near - far), 2 * near * far / (near - far), "minus-one-to-one", far],
    [-1, -near, "zero-to-one", Infinity],
    [0, near, "zero-to-one", Infinity],
    [-1, -2 * near, "minus-one-to-one", Infinity],
  ] as const;
  for (const [slope, shift, depth, end] of projections) {
    const projection = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, slope, -1, 0, 0, shift, 0];
    const frustum = frustumFromMatrix(multiplyMatrices(projection, view), { depth }),
      seen = new Set<string>();
    const distances = (point: number[]) => {
      const [x, y, z] = transformPoint(view, point);
      return [...[x, -x, y, -y].map((side) => (side - z) / Math.SQRT2), -z - near, end + z];
    };
    for (let i = 0; i < 400; i++) {
      const center = numbers(3, 5) as Vec3,
        radius = random(),
        least = Math.min(...distances(center));
      const expected = least < -radius ? "outside" : least < radius ? "intersecting" : "inside";
      assertEquals(classifySphere(frustum, { center, radius }), expected);
      assertEquals(frustumIntersectsSphere(frustum, { center, radius }), expected !== "outside");
      const box = boxFromPoints([...center, ...subtract(center, numbers(3))]),
        corners = cornersOf(box).map(distances);
      const outside = corners[0].some((_, plane) => corners.every((corner) => corner[plane] < 0));
      const state = outside
        ? "outside"
        : Math.min(...corners.flat()) < 0
        ? "intersecting"
        : "inside";
      assertEquals(classifyBox(frustum, box), state);
      assertEquals(frustumIntersectsBox(frustum, box), !outside);
      seen.add(`sphere ${expected}`).add(`box ${state}`);
    }
    assertEquals(seen.size, 6);
  }
  assertThrows(() => frustumFromMatrix([1, 2, 3]), RangeError, "16");
});
