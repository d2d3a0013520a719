// What a filter must do on either back end.
import { assert, assertAlmostEquals, assertEquals, assertRejects } from "@std/assert";
import type { Vec3 } from "../../geometry/mesh.ts";
import type { CubeMap, FloatImage } from "../../images/image.ts";
import type { IrradianceMapOptions } from "../../lighting/irradiance_map.ts";
import type { PrefilterGgxOptions } from "../../lighting/prefilter_ggx.ts";
import { prefilterRoughness } from "../../lighting/prefilter_roughness.ts";
import { seededRandom } from "../_random.ts";
import {
  assertAllClose,
  bruteForceGgx,
  cubeOf,
  directionOf,
  dot,
  type Light,
  unit,
} from "./_environments.ts";

export interface Filters {
  prefilter(cube: CubeMap, options?: PrefilterGgxOptions): Promise<CubeMap>;
  irradiance(cube: CubeMap, options?: IrradianceMapOptions): Promise<CubeMap>;
  brdf(size: number): FloatImage | Promise<FloatImage>;
}

const near = (d: Vec3, to: Vec3) => dot(d, unit(to)) > 0.999;

/** Environments that are hard for a filter. */
function hardCases(): Record<string, Light> {
  const random = seededRandom(1);
  return {
    "a sun on a corner": (d) => near(d, [1, 1, 1]) ? [5e5, 4e5, 3e5] : [0.2, 0.3, 0.6 + d[1] / 2],
    "a red lamp beside a blue one": (d) => [
      near(d, [1, 0.5, 0.3]) ? 1e4 : 0.01,
      d[1] > 0.1 ? 1 : 0.001,
      near(d, [1, 0.4, 0.35]) ? 1e4 : 0.01,
    ],
    "coloured stars": () => [random() ** 200, random() ** 200, random() ** 200],
  };
}

/** Compares texels all over a level, its edges and corners too, with the integral. */
function checkLevel(level: FloatImage, exact: (normal: Vec3) => Vec3, name: string): void {
  const { width: size, data } = level, count = 6 * size * size, random = seededRandom(size);
  for (let i = 0; i < 100; i++) {
    const texel = i < 6 ? i * size * size : Math.floor(random() * count);
    for (const [c, value] of exact(directionOf(texel, size)).entries()) {
      assertAlmostEquals(
        data[3 * texel + c] / value,
        1,
        0.02,
        `${name}, texel ${texel} of ${size}`,
      );
    }
  }
}

/** The split-sum terms by the midpoint rule over light directions, from the BRDF's formula. */
function brdfByQuadrature(facing: number, roughness: number): [number, number] {
  const alpha2 = roughness ** 4, view: Vec3 = [Math.sqrt(1 - facing ** 2), 0, facing], steps = 250;
  const shadow = (z: number) => (Math.sqrt(1 + alpha2 * (1 / (z * z) - 1)) - 1) / 2;
  let scale = 0, bias = 0;
  for (let i = 0; i < steps * steps; i++) {
    const polar = (i % steps + 0.5) / steps * Math.PI / 2, z = Math.cos(polar);
    const angle = (Math.floor(i / steps) + 0.5) / steps * Math.PI, sine = Math.sin(polar);
    const half = unit([view[0] + sine * Math.cos(angle), sine * Math.sin(angle), facing + z]);
    const density = alpha2 / (Math.PI * (half[2] ** 2 * (alpha2 - 1) + 1) ** 2);
    const reflected = density / (1 + shadow(facing) + shadow(z)) / (4 * facing);
    const weight = reflected * sine * (Math.PI / steps) ** 2, fresnel = (1 - dot(view, half)) ** 5;
    scale += weight * (1 - fresnel);
    bias += weight * fresnel;
  }
  return [scale, bias];
}

export const FILTER_CHECKS: Record<string, (filters: Filters) => Promise<void>> = {
  async "levels and irradiance are within 2% of brute force"({ prefilter, irradiance }) {
    for (const [i, [name, light]] of Object.entries(hardCases()).entries()) {
      const size = [64, 63, 50][i], cube = cubeOf(size, light);
      const exact = bruteForceGgx(cube.levels[0]), { levels } = await prefilter(cube);
      assertEquals(levels[0], cube.levels[0]);
      for (const [level, roughness] of prefilterRoughness(size).entries()) {
        assertEquals(levels[level].width, size >> level);
        if (level > 0) checkLevel(levels[level], (normal) => exact(normal, roughness), name);
      }
      const diffuse = await irradiance(cube, { size: 9 });
      checkLevel(diffuse.levels[0], (normal) => exact(normal, 1), name);
    }
  },

  async "any roughness can be asked for, on the first level too"({ prefilter }) {
    const cube = cubeOf(32, hardCases()["a sun on a corner"]),
      exact = bruteForceGgx(cube.levels[0]);
    const roughness = [0.05, 0.13, 0.9, 0.3, 1, 0.6];
    for (const [i, level] of (await prefilter(cube, { roughness })).levels.entries()) {
      checkLevel(level, (normal) => exact(normal, roughness[i]), `roughness ${roughness[i]}`);
    }
  },

  async "an even environment stays even, at any size and brightness"({ prefilter }) {
    for (const size of [1, 2, 3, 17]) {
      for (const { data } of (await prefilter(cubeOf(size, () => [1e20, 1e-10, 0]))).levels) {
        const relative = data.map((value, i) =>
          i % 3 === 2 ? value + 1 : value / [1e20, 1e-10][i % 3]
        );
        assertAllClose(relative, relative.map(() => 1), 1e-4, `size ${size}`);
      }
    }
  },

  async "a bright upper half gives the irradiance (1 + y) / 2"({ irradiance }) {
    const sky = cubeOf(300, ([, y]) => y > 0 ? [1, 1, 1] : [0, 0, 0]);
    const { data } = (await irradiance(sky, { size: 8 })).levels[0];
    assertAllClose(data, data.map((_, i) => (1 + directionOf(Math.floor(i / 3), 8)[1]) / 2), 3e-3);
  },

  async "texels that are not finite are counted and spoil nothing"({ prefilter }) {
    const cube = cubeOf(8, () => [1, 1, 1]), warnings: string[] = [];
    cube.levels[0].data.set([NaN, Infinity, 1, -Infinity]);
    const { levels } = await prefilter(cube, { onWarning: (message) => warnings.push(message) });
    assert(levels.every(({ data }) => data.every((value) => value >= 0 && value < 1.001)));
    assertEquals(warnings, ["2 NaN or infinite pixels were replaced"]);
    assert(Number.isNaN(cube.levels[0].data[0]));
  },

  async "progress ends at 1, a signal stops the work, and bad options are refused"(filters) {
    const { prefilter, irradiance } = filters, cube = cubeOf(16, () => [1, 1, 1]);
    const steps: number[] = [];
    await prefilter(cube, { onProgress: (fraction) => steps.push(fraction) });
    assertEquals([steps, steps.at(-1)], [steps.toSorted(), 1]);
    const controller = new AbortController(), { signal } = controller;
    const stopped = prefilter(cube, { signal });
    controller.abort(new Error("enough"));
    await assertRejects(() => stopped, Error, "enough");
    await assertRejects(() => prefilter(cube, { roughness: [0, 0] }), RangeError, "level 1");
    await assertRejects(() => prefilter(cube, { roughness: [NaN] }), RangeError, "level 0");
    await assertRejects(
      () => prefilter(cube, { roughness: Array(6).fill(1) }),
      RangeError,
      "1 to 5",
    );
    await assertRejects(() => irradiance(cube, { size: 0 }), RangeError, "size");
  },

  async "the BRDF table matches the integral, and a mirror where it is smooth"({ brdf }) {
    const { data } = await brdf(16), at = (x: number, y: number) => 3 * (16 * y + x);
    for (const [x, y] of [[0, 15], [15, 15], [1, 6], [8, 8], [15, 4], [4, 11], [11, 5]]) {
      const expected = [...brdfByQuadrature((x + 0.5) / 16, (y + 0.5) / 16), 0];
      assertAllClose(data.subarray(at(x, y), at(x + 1, y)), expected, 3e-3, `texel ${x}, ${y}`);
    }
    for (let x = 0; x < 16; x++) {
      const fresnel = (1 - (x + 0.5) / 16) ** 5;
      assertAllClose(data.subarray(3 * x, 3 * x + 2), [1 - fresnel, fresnel], 3e-3);
    }
  },
};
