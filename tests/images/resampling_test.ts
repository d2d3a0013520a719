import { assert, assertAlmostEquals, assertEquals } from "@std/assert";
import {
  createImage,
  type CubeMap,
  cubeMapToPanorama,
  cubeSolidAngles,
  cubeTexelAt,
  cubeTexelDirection,
  type FloatImage,
  panoramaToCubeMap,
  resizeCubeMap,
} from "../../images/mod.ts";
import { seededRandom } from "../_random.ts";
import { assertClose, noise, paintPanorama } from "./_fixtures.ts";

const gradient = (direction: number[]) => direction.map((value) => 1 + value);

/** The light of one channel over the whole sphere. */
function energy({ width, height, depth, data }: FloatImage, channel = 0): number {
  const texels = depth === 6 ? cubeSolidAngles(width) : undefined;
  let sum = 0;
  for (let i = 0; i < data.length / 3; i++) {
    const y = Math.floor(i / width);
    const band = Math.cos(Math.PI * y / height) - Math.cos(Math.PI * (y + 1) / height);
    sum += data[3 * i + channel] * (texels?.[i % texels.length] ?? 2 * Math.PI * band / width);
  }
  return sum;
}

function gradientCube(size: number): CubeMap {
  const level = createImage({ width: size, height: size, depth: 6 });
  for (let i = 0; i < 6 * size * size; i++) {
    const texel = {
      face: Math.floor(i / size / size),
      x: i % size,
      y: Math.floor(i / size) % size,
    };
    level.data.set(gradient(cubeTexelDirection(texel, size)), 3 * i);
  }
  return { size, levels: [level] };
}

Deno.test("the top left corner of each face is where OpenGL's table puts it", () => {
  const corners = [[1, 1, 1], [-1, 1, -1], [-1, 1, -1], [-1, -1, 1], [-1, 1, 1], [1, 1, -1]];
  for (const [face, corner] of corners.entries()) {
    assertEquals(cubeTexelDirection({ face, x: 0, y: 0 }, 4).map(Math.sign), corner);
    for (let i = 0; i < 25; i++) {
      const texel = { face, x: i % 5, y: Math.floor(i / 5) };
      assertEquals(cubeTexelAt(cubeTexelDirection(texel, 5), 5), texel);
    }
  }
  // A square pyramid whose sides lean out by a third.
  assertAlmostEquals(cubeSolidAngles(3)[4], 4 * Math.asin(0.1));
});

Deno.test("a one-pixel sun keeps its energy and hue at every cube size", () => {
  const random = seededRandom(7);
  for (const [width, height] of [[128, 64], [37, 19], [30, 40], [4, 2], [1, 1]]) {
    const pixels = width * height;
    const places = [
      0,
      pixels - 1,
      pixels >> 1,
      ...[0, 0, 0].map(() => Math.floor(random() * pixels)),
    ];
    for (const place of places) {
      const sky = createImage({ width, height });
      sky.data.set([4e4, 2e4, 1e4], 3 * place);
      for (const size of [1, 2, 3, 8, 21, 32, 48]) {
        const [faces] = panoramaToCubeMap(sky, { size }).levels;
        const label = `${width}×${height} pixel ${place} size ${size}`;
        assertAlmostEquals(energy(faces) / energy(sky), 1, 1e-3, label);
        assertAlmostEquals(energy(faces) / energy(faces, 2), 4, 1e-5, label);
        assert(faces.data.every((value) => value >= 0), label);
      }
    }
  }
});

Deno.test("a constant stays constant both ways", () => {
  for (const [width, height, size] of [[64, 32, 5], [7, 3, 16], [200, 100, 4], [2, 1, 1]]) {
    const cube = panoramaToCubeMap(paintPanorama(width, height, () => [3, 3, 3]), { size });
    for (const { data } of [cube.levels[0], cubeMapToPanorama(cube, { width, height })]) {
      assertClose(data, data.map(() => 3), 1e-5);
    }
  }
});

Deno.test("a texel is the mean that counting fine samples gives", () => {
  const sky = noise({ width: 31, height: 16 }) as FloatImage, size = 5, fine = 60;
  const sums = new Float64Array(6 * size * size), areas = sums.slice();
  let sample = 0;
  paintPanorama(31 * fine, 16 * fine, (direction) => {
    const { face, x, y } = cubeTexelAt(direction, size), texel = (face * size + y) * size + x;
    const pixel = Math.floor(sample / (31 * fine * fine)) * 31 + Math.floor(sample++ / fine) % 31;
    const area = Math.hypot(direction[0], direction[2]);
    sums[texel] += area * sky.data[3 * pixel];
    areas[texel] += area;
    return direction;
  });
  const reds = panoramaToCubeMap(sky, { size }).levels[0].data.filter((_, i) => i % 3 === 0);
  assertClose(reds, sums.map((sum, i) => sum / areas[i]), 0.02);
});

Deno.test("directions are kept, and enlarging is smooth", () => {
  // Blocks would be off by half a pixel's angle: 0.1 for the coarse panorama and the small cube.
  for (const [width, size, tolerance] of [[256, 15, 0.006], [32, 64, 0.05]]) {
    const { levels } = panoramaToCubeMap(paintPanorama(width, width / 2, gradient), { size });
    const expected = gradientCube(size).levels[0].data;
    assertClose(
      levels[0].data.subarray(0, 6 * size * size),
      expected.subarray(0, 6 * size * size),
      tolerance / 2,
    );
    assertClose(levels[0].data, expected, 2 * tolerance);
  }
  assertClose(
    cubeMapToPanorama(gradientCube(64), { width: 63 }).data,
    paintPanorama(63, 32, gradient).data,
    0.02,
  );
  assertClose(
    resizeCubeMap(gradientCube(16), { size: 50 }).levels[0].data,
    gradientCube(50).levels[0].data,
    0.025,
  );
});

Deno.test("a one-texel sun keeps its energy in panoramas, other sizes and mip levels", () => {
  for (const texel of [0, 77, 2 * 144 + 6 * 12 + 6, 863]) {
    const faces = createImage({ width: 12, height: 12, depth: 6 }),
      cube = { size: 12, levels: [faces] };
    faces.data[3 * texel] = 1e5;
    const results = [
      ...[5, 48, 200].map((width) => cubeMapToPanorama(cube, { width })),
      ...[7, 12, 31].flatMap((size) => resizeCubeMap(cube, { size, mipmaps: true }).levels),
    ];
    for (const result of results) assertAlmostEquals(energy(result) / energy(faces), 1, 1e-3);
  }
});
