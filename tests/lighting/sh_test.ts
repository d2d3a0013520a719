import { assert, assertAlmostEquals, assertEquals, assertThrows } from "@std/assert";
import type { Vec3 } from "../../geometry/mesh.ts";
import { dominantLight } from "../../lighting/dominant_light.ts";
import { evaluateSh } from "../../lighting/evaluate_sh.ts";
import { irradianceSh } from "../../lighting/irradiance_sh.ts";
import { rotateSh } from "../../lighting/rotate_sh.ts";
import type { Sh } from "../../lighting/sh.ts";
import { shBasis } from "../../lighting/sh_basis.ts";
import { windowSh } from "../../lighting/window_sh.ts";
import { seededRandom } from "../_random.ts";
import { assertAllClose, AXES, dot, randomDirection, unit } from "./_environments.ts";

/** Directional lights over an even sky. */
function lights(bands: number, suns: [Vec3, Vec3][], sky = 0): Sh {
  const data = new Float32Array(3 * bands * bands).fill(sky * Math.sqrt(4 * Math.PI), 0, 3);
  for (const [direction, color] of suns) {
    const basis = shBasis(direction, { bands });
    data.forEach((_, i) => data[i] += basis[Math.floor(i / 3)] * color[i % 3]);
  }
  return { bands, channels: 3, data };
}

function factorial(n: number): number {
  return n < 2 ? 1 : n * factorial(n - 1);
}

/** A basis function by its definition, with the Legendre function from Rodrigues' formula. */
function byDefinition(l: number, m: number, [x, y, z]: Vec3): number {
  const order = Math.abs(m);
  let sum = 0;
  for (let k = 0; 2 * k <= l - order; k++) {
    const power = l - 2 * k - order;
    sum += (-1) ** k * factorial(2 * l - 2 * k) * z ** power /
      (2 ** l * factorial(k) * factorial(l - k) * factorial(power));
  }
  const norm = Math.sqrt((2 * l + 1) / (4 * Math.PI) * factorial(l - order) / factorial(l + order));
  const wave = m === 0 ? 1 : Math.SQRT2 * (m > 0 ? Math.cos : Math.sin)(order * Math.atan2(y, x));
  return norm * sum * Math.hypot(x, y) ** order * wave;
}

function darkest(sh: Sh): number {
  const random = seededRandom(5);
  let least = Infinity;
  for (let i = 0; i < 5000; i++) {
    least = Math.min(least, ...evaluateSh(sh, randomDirection(random)));
  }
  return least;
}

Deno.test("all 256 basis functions match their definition", () => {
  const random = seededRandom(1);
  for (const direction of [...AXES, ...Array.from({ length: 10 }, () => randomDirection(random))]) {
    const expected = Array.from({ length: 256 }, (_, i) => {
      const l = Math.floor(Math.sqrt(i));
      return byDefinition(l, i - l * (l + 1), direction);
    });
    assertAllClose(shBasis(direction.map((part) => 7 * part), { bands: 16 }), expected, 1e-9);
  }
});

Deno.test("with 16 bands, a sun's irradiance is the clamped cosine", () => {
  const sun = unit([1, 2, -3]), random = seededRandom(2);
  const irradiance = irradianceSh(lights(16, [[sun, [1, 2, 3]]]));
  for (let i = 0; i < 200; i++) {
    const normal = randomDirection(random), cosine = Math.max(0, dot(normal, sun));
    assertAlmostEquals(evaluateSh(irradiance, normal)[0], cosine, 0.022);
  }
});

Deno.test("a rotation moves a sun, by quaternion, matrix or mirror", () => {
  const [x, y, z] = unit([1, 2, 3]), color: Vec3 = [3, 2, 1];
  const cos = Math.cos(0.7), sin = Math.sin(0.7);
  const turned: Vec3 = [cos * x + sin * z, y, cos * z - sin * x];
  const cases: [number[], Vec3][] = [
    [[0, Math.sin(0.35), 0, Math.cos(0.35)], turned],
    [[2, 2, 2, 2], [z, x, y]],
    [[cos, 0, -sin, 0, 1, 0, sin, 0, cos], turned],
    [[2 * cos, 0, -2 * sin, 0, 0, 2, 0, 0, 2 * sin, 0, 2 * cos, 0, 5, 6, 7, 1], turned],
    [[-1, 0, 0, 0, 1, 0, 0, 0, 1], [-x, y, z]],
  ];
  for (const bands of [1, 2, 3, 16]) {
    for (const [rotation, expected] of cases) {
      const rotated = rotateSh(lights(bands, [[[x, y, z], color]]), rotation);
      assertAllClose(rotated.data, lights(bands, [[expected, color]]).data, 1e-5);
    }
  }
});

Deno.test("the automatic window leaves no negative light, and blurs no more than it must", () => {
  const random = seededRandom(3);
  for (const bands of [2, 3, 3, 3, 5, 9]) {
    const sun = (): [Vec3, Vec3] => [randomDirection(random), [900, 700, 500 * random()]];
    const sh = lights(bands, [sun()], 0.01), windowed = windowSh(sh);
    assert(darkest(irradianceSh(sh)) < 0);
    const least = darkest(irradianceSh(windowed));
    assert(least >= 0 && least < 2, `${bands} bands: ${least}`);
    assertEquals(windowed.data.slice(0, 3), sh.data.slice(0, 3));
    const two = lights(bands, [sun(), sun()]);
    assert(darkest(windowSh(two, { nonNegative: "radiance" })) >= 0);
  }
});

Deno.test("a window leaves gentle light alone, and a given width is sinc⁴", () => {
  const gentle = lights(3, [[AXES[0], [1, 1, 1]]], 1);
  assertEquals(windowSh(gentle), gentle);
  assertEquals(windowSh(lights(3, [])), lights(3, []));
  const ones: Sh = { bands: 3, channels: 1, data: new Float32Array(9).fill(1) };
  const band1 = (2 / Math.PI) ** 4;
  assertAllClose(windowSh(ones, { width: 2 }).data, [1, band1, band1, band1, 0, 0, 0, 0, 0], 1e-7);
});

Deno.test("the dominant light is the sun, told apart from its sky", () => {
  const random = seededRandom(4);
  for (const bands of [2, 3, 16]) {
    for (const sun of [...AXES, randomDirection(random)]) {
      const { direction, color, ambient } = dominantLight(lights(bands, [[sun, [5, 3, 0]]], 0.5));
      assertAllClose([...direction, ...color, ...ambient], [...sun, 5, 3, 0, 0.5, 0.5, 0.5], 1e-3);
    }
  }
  const opposed = dominantLight(lights(3, [[AXES[0], [4, 4, 4]], [AXES[1], [5, 5, 5]]]));
  assertAllClose(opposed.direction, AXES[1], 1e-3);
  assertEquals(dominantLight(lights(3, [], 2)).color, [0, 0, 0]);
});

Deno.test("bad arguments are refused by name", () => {
  const sh = lights(3, []);
  for (const bands of [0, 17, 2.5, NaN]) {
    assertThrows(() => shBasis(AXES[0], { bands }), RangeError, "bands");
  }
  assertThrows(() => evaluateSh(sh, [0, 0, 0]), RangeError, "direction");
  assertThrows(() => irradianceSh({ ...sh, bands: 2 }), RangeError, "need 12 numbers, not 27");
  assertThrows(() => rotateSh(sh, [0, 0, 0, 0]), RangeError, "not a rotation");
  assertThrows(() => rotateSh(sh, [1, 0, 0, 1, 1, 0, 0, 0, 1]), RangeError, "not a rotation");
  assertThrows(() => rotateSh(sh, [0, 0, 1]), RangeError, "4, 9 or 16");
  assertThrows(() => windowSh(sh, { width: 0 }), RangeError, "width");
});
