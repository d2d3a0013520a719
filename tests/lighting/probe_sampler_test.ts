import { assert, assertAlmostEquals, assertEquals, assertThrows } from "@std/assert";
import {
  evaluateSh,
  irradianceSh,
  type Probe,
  type ProbeGrid,
  ProbeSampler,
  type Vec3,
} from "../../mod.ts";
import { seededRandom } from "../_random.ts";

const UP: Vec3 = [0, 1, 0];
const random = seededRandom(4);
const randomPoint = (): Vec3 => [random() * 2 - 1, random() * 2 - 1, random() * 2 - 1];

/** A probe under which any surface gets the same irradiance. */
function even(position: Vec3, irradiance: number, valid = true): Probe {
  const first = Array(3).fill(irradiance / Math.PI * Math.sqrt(4 * Math.PI)) as Vec3;
  return { position, valid, sh: [first, ...Array(8).fill([0, 0, 0])] };
}

/** A grid of cells of 1 × 2 × 4 from (10, 20, 30). */
function gridOf(counts: Vec3, probeAt: (center: Vec3) => Probe, normalBias?: number): ProbeSampler {
  const [nx, ny, nz] = counts, probes: Probe[] = [];
  const grid: ProbeGrid = { min: [10, 20, 30], max: [10 + nx, 20 + 2 * ny, 30 + 4 * nz], counts };
  for (let z = 0; z < nz; z++) {
    for (let y = 0; y < ny; y++) {
      for (let x = 0; x < nx; x++) probes.push(probeAt([10.5 + x, 21 + 2 * y, 32 + 4 * z]));
    }
  }
  return new ProbeSampler({ version: 1, probes, grid }, { normalBias });
}

Deno.test("one probe gives its convolved harmonics everywhere, and never less than 0", () => {
  const sh = Array.from({ length: 9 }, randomPoint), data = Float32Array.from(sh.flat());
  const sampler = new ProbeSampler({ version: 1, probes: [{ position: UP, valid: true, sh }] });
  const convolved = irradianceSh({ bands: 3, channels: 3, data });
  for (let i = 0; i < 100; i++) {
    const normal = randomPoint(), actual = sampler.irradiance(randomPoint(), normal);
    evaluateSh(convolved, normal).forEach((value, channel) =>
      assertAlmostEquals(actual[channel], Math.max(value, 0), 1e-5)
    );
  }
  assertEquals(sampler.sh([5, 5, 5]).data, data);
});

Deno.test("a grid reproduces light that varies linearly, and keeps its edge's outside", () => {
  const light = ([x, y, z]: number[]) => x + 2 * y + 3 * z;
  for (const counts of [[4, 3, 2], [1, 3, 1], [2, 1, 5]] as Vec3[]) {
    const sampler = gridOf(counts, (center) => even(center, light(center)), 0);
    for (let i = 0; i < 200; i++) {
      const point = randomPoint().map((value, axis) => [12, 23, 36][axis] + value * 4 * 2 ** axis);
      const clamped = point.map((value, axis) => {
        const first = [10.5, 21, 32][axis];
        return Math.max(first, Math.min(value, first + (counts[axis] - 1) * 2 ** axis));
      });
      assertAlmostEquals(sampler.irradiance(point, UP)[1], light(clamped), 1e-4);
    }
  }
});

Deno.test("the two faces of a wall between cells get the light of their own sides", () => {
  const sampler = gridOf([2, 1, 1], (center) => even(center, center[0] < 11 ? 0 : 8));
  assertEquals(sampler.irradiance([11, 21, 32], [-3, 0, 0])[0], 0);
  assertAlmostEquals(sampler.irradiance([11, 21, 32], [3, 0, 0])[0], 8, 1e-5);
});

Deno.test("an invalid probe leaves no blotch, and counts only where nothing else does", () => {
  const sampler = gridOf([4, 1, 1], (at) => at[0] < 12 ? even(at, 5) : even(at, 1, false));
  assertAlmostEquals(sampler.irradiance([12.4, 21, 32], UP)[0], 5, 0.01);
  assertAlmostEquals(sampler.irradiance([13, 21, 32], UP)[0], 1, 1e-5);
  const scattered = (...probes: Probe[]) =>
    new ProbeSampler({ version: 1, probes }).irradiance(UP, UP)[0];
  assertAlmostEquals(scattered(even(UP, 0, false), even([9, 9, 9], 5)), 5, 1e-5);
  assertAlmostEquals(scattered(even(UP, 2, false), even([9, 9, 9], 5, false)), 2, 1e-5);
});

Deno.test("scattered probes blend as a search of all of them would", () => {
  const layouts = [randomPoint, (): Vec3 => [random(), 0, 0], (): Vec3 => [random(), 1, random()]];
  for (const [layout, count] of layouts.flatMap((at) => [3, 9, 700].map((n) => [at, n] as const))) {
    const lights = Array.from({ length: count }, random);
    const probes = lights.map((light) => even(layout(), light));
    const sampler = new ProbeSampler({ version: 1, probes });
    assertAlmostEquals(sampler.irradiance(probes[2].position, UP)[0], lights[2], 1e-6);
    for (let i = 0; i < 50; i++) {
      const point = randomPoint();
      const sorted = probes.map(({ position }, index) => ({
        light: lights[index],
        distance: Math.hypot(...position.map((value, axis) => value - point[axis])),
      })).sort((a, b) => a.distance - b.distance);
      const reach = (sorted[8]?.distance ?? Infinity) * 1.000001;
      let sum = 0, total = 0;
      for (const { light, distance } of sorted.slice(0, 8)) {
        sum += light * (1 / distance - 1 / reach) ** 2;
        total += (1 / distance - 1 / reach) ** 2;
      }
      assertAlmostEquals(sampler.irradiance(point, UP)[0], sum / total, 1e-5);
    }
  }
});

Deno.test("the light among scattered probes has no jumps", () => {
  const probes = Array.from({ length: 60 }, () => even(randomPoint(), random()));
  const sampler = new ProbeSampler({ version: 1, probes });
  const at = (x: number) => sampler.irradiance([x, 0.1, 0.2], UP)[0];
  for (let x = -1; x < 1; x += 1e-4) assert(Math.abs(at(x + 1e-4) - at(x)) < 2e-3);
});

Deno.test("probes that coincide, or are all equally far, still give light", () => {
  const sampler = new ProbeSampler({ version: 1, probes: Array(20_000).fill(even(UP, 3)) });
  for (const point of [UP, [4, 4, 4]]) {
    assertAlmostEquals(sampler.irradiance(point, UP)[0], 3, 1e-5);
  }
});

Deno.test("bad probes, points and normals are refused", () => {
  const sampler = gridOf([2, 2, 2], (center) => even(center, 1));
  assertThrows(() => sampler.irradiance([0, NaN, 0], UP), RangeError, "point");
  assertThrows(() => sampler.sh([0, 0]), RangeError, "point");
  assertThrows(() => sampler.irradiance(UP, [0, 0, 0]), RangeError, "normal");
  assertThrows(() => new ProbeSampler({ version: 1, probes: [] }), TypeError, "probes");
});
