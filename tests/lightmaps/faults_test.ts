// The faults that users of other bakers report.
import { assert, assertEquals } from "@std/assert";
import { composeMatrix, sphereMesh, type Vec3 } from "../../geometry/mod.ts";
import { type Material, Shape } from "../../scene/mod.ts";
import {
  assertWithin,
  baked,
  BLACK,
  block,
  floor,
  GREY,
  lamp,
  quad,
  shell,
  steps,
  sun,
  WHITE,
} from "./_baking.ts";
import { dot, type LitScene, unit } from "./_lit_scene.ts";

const UP: Vec3 = [0, 1, 0], DOWN: Vec3 = [0, -1, 0];
const TWO_SIDED: Material = { ...GREY, doubleSided: true };

function ball(slices: number, translation: Vec3 = [0, 0, 0]): Shape {
  const mesh = sphereMesh({ radius: 1, slices, stacks: slices / 2 });
  return new Shape({
    name: "ball",
    geometry: { type: "triangles", ...mesh },
    material: BLACK,
    matrix: composeMatrix({ translation }),
  });
}

/** The two readings at points along each edge that two charts of the ball share. */
function seamReadings(lit: LitScene): number[][] {
  const edges = new Map<string, { uv: string; light: number }[]>();
  for (const triangle of lit.triangles.filter(({ name }) => name === "ball")) {
    for (const i of [0, 1, 2]) {
      for (const t of [0.1, 0.5, 0.9]) {
        const weights = [0, 1, 2].map((k) => k === i ? t : k === (i + 1) % 3 ? 1 - t : 0);
        const key = (values: number[][]) =>
          `${
            values[0].map((_, k) =>
              Math.round(997 * values.reduce((sum, one, j) => sum + one[k] * weights[j], 0))
            )
          }`;
        const readings = edges.get(key(triangle.corners)) ?? [];
        edges.set(key(triangle.corners), [...readings, {
          uv: key(triangle.uvs),
          light: lit.on(triangle, weights)[0],
        }]);
      }
    }
  }
  return [...edges.values()].filter(([a, b]) => b && a.uv !== b.uv).map((pair) =>
    pair.map(({ light }) => light)
  );
}

for (const denoise of [true, false]) {
  Deno.test(`no seams between the charts of a smooth surface (denoise: ${denoise})`, async () => {
    const lit = await baked([ball(24, [0, 1.2, 0]), floor(4, GREY), lamp([1.5, 3, 1], 9)], {
      sky: [0.3, 0.3, 0.3],
      denoise,
    });
    const readings = seamReadings(lit),
      gaps = readings.map(([a, b]) => Math.abs(a - b) / (a + b) * 2);
    assert(readings.length > 100);
    assert(
      gaps.reduce((sum, gap) => sum + gap) / gaps.length < 0.005 && Math.max(...gaps) < 0.04,
      `${Math.max(...gaps)}`,
    );
  });
}

Deno.test("no seam where two meshes meet in one plane", async () => {
  const halves = [-2, 0].map((x) => quad([x, 0, -2], [[0, 0, 4], [2, 0, 0]], GREY));
  const lit = await baked([...halves, ...shell([4, 2, 4]), lamp([0.7, 0.6, 0])], { samples: 16 });
  for (const z of steps(-1.9, 1.9, 20)) {
    const [[a], [b]] = lit.allAt([0, 0, z], UP);
    assertWithin(a, b, 0.01, `at ${z}`);
  }
});

Deno.test("no bleeding between charts, up to their very corners", async () => {
  const cards = steps(0, 29, 30).map((i) => {
    const u: Vec3 = [0.2 + i * 0.013, 0, 0.1], v: Vec3 = [0.02 * i, 0, 0.7];
    return quad([i * 1.5, 0, 0], i % 2 ? [u, v] : [v, u]);
  });
  const lit = await baked([...cards, sun([0, 1, 0])], { size: 48 });
  for (const triangle of lit.triangles) {
    for (const weights of [[1, 0, 0], [0, 1, 0], [0, 0, 1], [0.5, 0.5, 0], [0, 0.5, 0.5]]) {
      assert(Math.abs(lit.on(triangle, weights)[0] - Math.max(triangle.normal[1], 0)) < 1e-3);
    }
  }
});

for (const denoise of [true, false]) {
  Deno.test(`no shadow creeps out from under a wall, a leg or a rug (denoise: ${denoise})`, async () => {
    // Under a sun straight above, all of the floor that can be seen is fully lit. A texel is about 0.1.
    const things: [Vec3, Vec3][] = [
      [[-1.23, 0.5, 0], [0.31, 1, 3]],
      [[-0.52, 0.4, 0], [0.04, 1, 3]],
      [[0.33, 0.5, -1.02], [0.13, 1, 0.13]],
      [[1.02, 0.5, -1.11], [0.07, 1, 0.07]],
      [[0.94, 0.007, 0.83], [1.13, 0.004, 1.27]],
    ];
    const lit = await baked([
      floor(4),
      ...things.map(([middle, size]) => block(middle, size)),
      sun([0, 1, 0]),
    ], { density: 10, size: 128, denoise });
    for (const [[x, , z], [width, , depth]] of things) {
      for (const t of steps(-0.5, 0.5, 7)) {
        for (const side of [-1, 1]) {
          for (
            const point of [[x + side * (width / 2 + 0.002), 0, z + t * depth], [
              x + t * width,
              0,
              z + side * (depth / 2 + 0.002),
            ]]
          ) {
            assertWithin(lit.at(point as Vec3)[0], 1, 0.07, `at ${point}`);
          }
        }
      }
    }
  });

  Deno.test(`no light leaks through a thin wall (denoise: ${denoise})`, async () => {
    for (const [x, thickness] of [[0.013, 0.02], [0.06, 0.001], [0.1, 0.13]]) {
      const wall = block([x, 1, 0], [thickness, 2.2, 2.2], GREY);
      const lit = await baked([floor(2, GREY), ...shell([2, 2, 2]), wall, lamp([-0.5, 1, 0])], {
        samples: 16,
        denoise,
      });
      const bright = lit.at([-0.5, 0, 0])[0], face = x + thickness / 2;
      for (const t of steps(-0.99, 0.99, 12)) {
        for (const off of [0.001, 0.03, 0.2]) {
          const seen = [
            lit.at([face + off, 0, t]),
            lit.at([face + off, 2, t], DOWN),
            lit.at([face + off, 1 + t, -1], [0, 0, 1]),
            lit.at([face, off, t], [1, 0, 0]),
          ];
          assert(
            seen.every(([light]) => light < 0.01 * bright),
            `${seen.map(([light]) => light)} at ${t}, ${off} from ${face}`,
          );
        }
      }
    }
  });

  Deno.test(`no light leaks into the corners of a sealed room (denoise: ${denoise})`, async () => {
    const room = shell([2.03, 2, 1.87], TWO_SIDED),
      turn = composeMatrix({ rotation: [0, 0.2, 0, Math.sqrt(0.96)] });
    for (const wall of room) wall.matrix = turn;
    const lit = await baked([floor(4, TWO_SIDED), ...room, sun([1, 2, 1])], {
      sky: [5, 5, 5],
      samples: 16,
      denoise,
    });
    for (const triangle of lit.triangles.filter(({ corners }) => corners.some(([, y]) => y > 0))) {
      for (const weights of [[1, 0, 0], [0, 1, 0], [0, 0, 1], [0.5, 0.5, 0], [0.3, 0.3, 0.4]]) {
        assert(lit.on(triangle, weights)[0] < 0.01);
      }
    }
    for (const t of steps(-1, 1, 15)) {
      for (
        const [x, z] of [[1.01, 0.93 * t], [-1.01, 0.93 * t], [1.01 * t, 0.93], [1.01 * t, -0.93]]
      ) {
        const [light] = lit.at([turn[0] * x + turn[8] * z, 0, turn[2] * x + turn[10] * z]);
        assert(light < 0.05, `${light} at ${x}, ${z}`);
      }
    }
  });
}

Deno.test("no facets at the terminator of a coarse smooth mesh", async () => {
  const from = unit([1, 0.37, 0.2]),
    lit = await baked([ball(10), sun(from)], { size: 128, samples: 8 });
  for (const triangle of lit.triangles) {
    for (
      const weights of [[0.33, 0.33, 0.34], [0.1, 0.45, 0.45], [0.45, 0.1, 0.45], [0.8, 0.1, 0.1]]
    ) {
      const normal = unit(
        [0, 1, 2].map((k) =>
          triangle.corners.reduce((sum, corner, i) => sum + corner[k] * weights[i], 0)
        ) as Vec3,
      );
      const [light] = lit.on(triangle, weights), expected = Math.max(dot(normal, from), 0);
      assert(Math.abs(light - expected) < 0.03, `${light} for ${expected}`);
    }
  }
});

Deno.test("a floor and a room that face away are lit on the side that is seen", async () => {
  const notes: string[] = [], material = { ...BLACK, doubleSided: true };
  const sheet = await baked(
    [quad([-1, 0, -1], [[2, 0, 0], [0, 0, 2]], material), lamp([0, 1, 0])],
    { onNote: (note) => notes.push(note) },
  );
  assertWithin(sheet.at([0, 0, 0], DOWN)[0], 1, 0.02);
  assertEquals(notes, [
    "1 double-sided chart is lit from the back, since the front is dark and out of sight",
  ]);

  const room = await baked([block([0, 0, 0], [4, 4, 4], material), lamp([0, 0, 0], 4)]);
  assertWithin(room.at([2, 0, 0], [1, 0, 0])[0], 1, 0.02);
  assertWithin(room.at([0, -2, 0], DOWN)[0], 1, 0.02);

  const mat = quad([-0.5, 0.01, -0.5], [[1, 0, 0], [0, 0, 1]], material);
  assertWithin(
    (await baked([floor(4), mat], { sky: WHITE })).at([0, 0.01, 0], DOWN)[0],
    Math.PI,
    0.03,
  );
});

Deno.test("a front that can be seen keeps its own light, however dark", async () => {
  const divider = quad([0, 0, -1], [[0, 2, 0], [0, 0, 2]], TWO_SIDED);
  const rooms = await baked([
    floor(4, TWO_SIDED),
    ...shell([4, 2, 2], TWO_SIDED),
    divider,
    lamp([-1, 1, 0]),
  ], { samples: 4 });
  assertEquals(rooms.at([0, 1, 0], [1, 0, 0])[0], 0);
  assertEquals((await baked([floor(2), lamp([0, -1, 0])], { size: 8 })).at([0, 0, 0])[0], 0);
});
