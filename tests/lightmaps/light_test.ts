// What a texel holds, against closed forms.
import { assert, assertEquals } from "@std/assert";
import { composeMatrix, type Vec3 } from "../../geometry/mod.ts";
import { Shape } from "../../scene/mod.ts";
import { gpuTest } from "../_gpu.ts";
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

/** The irradiance on a floor from a lamp of 1 candela at a height over the origin. */
const underLamp = (height: number, [x, , z]: Vec3) => height / Math.hypot(x, height, z) ** 3;

for (const denoise of [true, false]) {
  Deno.test(`an open floor under a white sky has π, whatever its colour (denoise: ${denoise})`, async () => {
    const lit = await baked([floor(4, { baseColor: [0.9, 0.1, 0] })], {
      size: 32,
      samples: 256,
      sky: WHITE,
      denoise,
    });
    for (const x of steps(-2, 2, 9)) {
      for (const value of lit.at([x, 0, x])) assertWithin(value, Math.PI, 0.02, `at ${x}`);
    }
  });
}

Deno.test("a lamp's light follows the inverse square, and `indirect` leaves it out", async () => {
  const lit = await baked([floor(4), lamp([0, 1, 0])]);
  for (const x of steps(-1.9, 1.9, 11)) {
    assertWithin(lit.at([x, 0, 0.3])[0], underLamp(1, [x, 0, 0.3]), 0.015);
  }
  const rest = await baked([floor(4), lamp([0, 1, 0])], {
    size: 16,
    indirect: true,
    sky: [0, 0, 1],
  });
  assertEquals(rest.at([0, 0, 0])[0], 0);
  assertWithin(rest.at([0, 0, 0])[2], Math.PI, 0.03);
});

const glowing = { ...GREY, emissive: WHITE };
const furnace = () => [floor(2, glowing), ...shell([2, 2, 2], glowing)];

Deno.test("in a glowing room that reflects half, each bounce adds half as much again", async () => {
  for (const [bounces, radiance] of [[0, 1], [1, 1.5], [64, 2]]) {
    const lit = await baked(furnace(), { size: 32, samples: 128, bounces });
    assertWithin(lit.at([0.2, 0, 0.1])[1], radiance * Math.PI, 0.03, `${bounces} bounces`);
  }
});

gpuTest("the gpu back end bakes the same light", async (device) => {
  const scene = () => [...furnace(), lamp([0, 1, 0])], options = { size: 24, samples: 64 };
  const gpu = await baked(scene(), { ...options, backend: "gpu", device }),
    cpu = await baked(scene(), options);
  assertEquals(gpu.lightmaps.backend, "gpu");
  assertWithin(gpu.at([0.2, 0, 0.1])[0], cpu.at([0.2, 0, 0.1])[0], 0.02);
});

Deno.test("a texel holds the mean over its area, so a shadow thinner than a texel keeps its weight", async () => {
  const wire = block([0.013, 1, 0], [0.03, 0.001, 6]);
  wire.material = { unlit: true, baseColor: [0, 0, 0] };
  const lit = await baked([floor(4), wire, sun([0, 1, 0])], {
    size: 32,
    samples: 256,
    denoise: false,
  });
  const row = steps(-0.5, 0.5, 401).map((x) => 1 - lit.at([x, 0, 0.2])[0]);
  assertWithin(row.reduce((sum, shade) => sum + shade) / 400, 0.03, 0.05);
});

Deno.test("triangles far thinner than a texel get their own light", async () => {
  const slivers = steps(-1, 1, 6).map((x, i) =>
    quad([x, 0.5, -1], i % 2 ? [[0, 0, 2], [1e-4, 0, 0]] : [[1e-4, 0, 0], [0, 0, 2]])
  );
  const lit = await baked([floor(4), ...slivers, sun([0, 1, 0])]);
  for (const triangle of lit.triangles.filter(({ corners }) => corners[0][1] > 0)) {
    const [light] = lit.on(triangle, [0.3, 0.3, 0.4]);
    assert(
      Math.abs(light - Math.max(triangle.normal[1], 0)) < 0.01,
      `${light} facing ${triangle.normal}`,
    );
  }
});

Deno.test("mirrored and scaled instances each get their own light, on the outside", async () => {
  const geometry = { type: "box" as const, size: WHITE }, places = [[-2, -1], [0, 1], [2, 0.5]];
  const boxes = places.map(([x, scale]) =>
    new Shape({
      geometry,
      material: BLACK,
      matrix: composeMatrix({ translation: [x, 0, 0], scale: [scale, 1, 1] }),
    })
  );
  const lit = await baked([...boxes, lamp([-2, 2.5, 0])]);
  for (const [x] of places) assertWithin(lit.at([x, 0.5, 0])[0], underLamp(2, [x + 2, 0, 0]), 0.02);
});

Deno.test("`density` opens more pages, and a scene far from the origin is lit as well", async () => {
  const far = 1e5, tiles = steps(0, 6, 4).map((x) => block([far + x, -0.5, far], [1.9, 1, 1.9]));
  const lit = await baked([...tiles, lamp([far, 2, far])], { density: 8, size: 48, samples: 8 });
  assert(
    lit.pages.length > 1 && lit.pages.every(({ width, height }) => Math.max(width, height) <= 48),
  );
  for (const x of steps(0, 6, 4)) {
    assertWithin(lit.at([far + x, 0, far])[0], underLamp(2, [x, 0, 0]), 0.02);
  }
});

Deno.test("ambient occlusion is a half at the foot of a wall, and ends at its distance", async () => {
  const scene = [floor(4, GREY), block([-1.1, 2, 0], [0.2, 4, 4], GREY), lamp([0, 1, 0], 100)];
  const lit = await baked(scene, { size: 96, samples: 128, occlusion: 1 });
  assertWithin(lit.at([-0.99, 0, 0])[0] / Math.PI, 0.53, 0.08);
  assertWithin(lit.at([0.3, 0, 0])[0] / Math.PI, 1, 0.01);
});
