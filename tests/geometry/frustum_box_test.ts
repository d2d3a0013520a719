import { assert, assertEquals } from "@std/assert";
import { type Box, classifyBox, composeMatrix, type Frustum } from "../../geometry/mod.ts";
import { frustumFromMatrix, matrixDeterminant, multiplyMatrices } from "../../geometry/mod.ts";
import { seededRandom } from "../_random.ts";

// What both contain is bounded, so if there is anything it has a corner where three planes meet.
function haveCommonPoint({ planes }: Frustum, { min, max }: Box): boolean {
  const all = Array.from(
    { length: planes.length / 4 },
    (_, i) => [...planes.subarray(4 * i, 4 * i + 4)],
  );
  for (let axis = 0; axis < 3; axis++) {
    all.push([0, 0, 0, -min[axis]].with(axis, 1), [0, 0, 0, max[axis]].with(axis, -1));
  }
  return all.some((a, i) =>
    all.slice(0, i).some((b, j) =>
      all.slice(0, j).some((c) => {
        const volume = (last: number[]) => matrixDeterminant([...a, ...b, ...c, ...last]);
        const [x, y, z, w] = [0, 1, 2, 3].map((k) => volume([0, 0, 0, 0].with(k, 1)));
        return Math.abs(w) > 1e-9 &&
          all.every((p) => (p[0] * x + p[1] * y + p[2] * z) / w + p[3] > -1e-9);
      })
    )
  );
}

const PROJECTIONS = [
  [2, 0, 0, 0, 0, 3, 0, 0, 0, 0, -1.1, -1, 0, 0, -0.55, 0],
  [2, 0, 0, 0, 0, 3, 0, 0, 0, 0, -1, -1, 0, 0, -0.1, 0],
  [1, 0, 0, 0, 0, 2, 0, 0, 0, 0, -0.2, 0, 0, 0, 0, 1],
];

Deno.test("a box is outside a frustum just when they have no point in common", () => {
  const random = seededRandom(1), any = () => random() - 0.5;
  let beside = 0;
  for (let i = 0; i < 600; i++) {
    const rotation = i % 10 ? [any(), any(), any(), any()] : [0, any(), 0, any()];
    const frustum = frustumFromMatrix(
      multiplyMatrices(PROJECTIONS[i % 3], composeMatrix({ rotation })),
    );
    const box: Box = { min: [0, 0, 0], max: [0, 0, 0] };
    for (const axis of [0, 1, 2]) {
      const middle = 8 * any(), reach = 6 * random() ** 2;
      box.min[axis] = middle - reach, box.max[axis] = middle + reach;
    }
    const isOutside = classifyBox(frustum, box, { exact: true }) === "outside";
    assertEquals(isOutside, !haveCommonPoint(frustum, box), `case ${i}`);
    if (isOutside && classifyBox(frustum, box) !== "outside") beside++;
  }
  assert(beside > 40, `${beside}`);
});

Deno.test("an endless box is judged too", () => {
  const frustum = frustumFromMatrix(PROJECTIONS[0]);
  const slab = (x: number): Box => ({
    min: [x, -Infinity, -Infinity],
    max: [Infinity, Infinity, Infinity],
  });
  assertEquals([2.7, 2.8].map((x) => classifyBox(frustum, slab(x), { exact: true })), [
    "intersecting",
    "outside",
  ]);
});
