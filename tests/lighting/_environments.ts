// Environments to test with, and brute-force answers that share no code with the library.
import type { Vec3 } from "../../geometry/mesh.ts";
import type { CubeMap, FloatImage } from "../../images/image.ts";
import { assertAlmostEquals, assertEquals } from "@std/assert";

export type Light = (direction: Vec3) => Vec3;

export const AXES: Vec3[] = [[1, 0, 0], [-1, 0, 0], [0, 1, 0], [0, -1, 0], [0, 0, 1], [0, 0, -1]];

export const dot = (a: Vec3, b: Vec3) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

export function unit([x, y, z]: Vec3): Vec3 {
  const length = Math.sqrt(x * x + y * y + z * z);
  return [x / length, y / length, z / length];
}

export function randomDirection(random: () => number): Vec3 {
  const z = 2 * random() - 1, angle = 2 * Math.PI * random(), radius = Math.sqrt(1 - z * z);
  return [radius * Math.cos(angle), radius * Math.sin(angle), z];
}

/** The direction of a cube's texel, by the table in the OpenGL specification. */
export function directionOf(index: number, size: number): Vec3 {
  const s = (2 * (index % size) + 1) / size - 1;
  const t = (2 * (Math.floor(index / size) % size) + 1) / size - 1;
  const faces: Vec3[] = [[1, -t, -s], [-1, -t, s], [s, 1, t], [s, -1, -t], [s, -t, 1], [
    -s,
    -t,
    -1,
  ]];
  return unit(faces[Math.floor(index / size / size)]);
}

export function solidAngleOf(index: number, size: number): number {
  const x = index % size, y = Math.floor(index / size) % size;
  const corner = (column: number, row: number) => {
    const s = 2 * column / size - 1, t = 2 * row / size - 1;
    return Math.atan2(s * t, Math.sqrt(s * s + t * t + 1));
  };
  return corner(x, y) - corner(x + 1, y) - corner(x, y + 1) + corner(x + 1, y + 1);
}

export function cubeOf(size: number, light: Light): CubeMap {
  const data = new Float32Array(18 * size * size);
  for (let i = 0; i < 6 * size * size; i++) data.set(light(directionOf(i, size)), 3 * i);
  return { size, levels: [{ width: size, height: size, depth: 6, format: "rgb32f", data }] };
}

export function panoramaDirection(x: number, y: number, height: number): Vec3 {
  const polar = Math.PI * (y + 0.5) / height, angle = Math.PI * ((x + 0.5) / height - 1);
  return [Math.sin(polar) * Math.cos(angle), Math.cos(polar), Math.sin(polar) * Math.sin(angle)];
}

export function panoramaOf(height: number, light: Light): FloatImage {
  const width = 2 * height, data = new Float32Array(3 * width * height);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      data.set(light(panoramaDirection(x, y, height)), 3 * (y * width + x));
    }
  }
  return { width, height, depth: 1, format: "rgb32f", data };
}

/** A soft orange light from one direction, and nothing from behind. */
export function glow(from: Vec3, sharpness = 16): Light {
  return (direction) => {
    const value = Math.max(0, dot(direction, from)) ** sharpness;
    return [value, value / 2, value / 4];
  };
}

/** The integral of light · D(h) · (n·l) over that of D(h) · (n·l), with n = v, over every texel. */
export function bruteForceGgx(faces: FloatImage): (normal: Vec3, roughness: number) => Vec3 {
  const { width: size, data } = faces, count = 6 * size * size;
  const texels = new Float64Array(4 * count);
  for (let i = 0; i < count; i++) {
    texels.set([...directionOf(i, size), solidAngleOf(i, size)], 4 * i);
  }
  return ([nx, ny, nz], roughness) => {
    const alpha2 = roughness ** 4;
    let red = 0, green = 0, blue = 0, total = 0;
    for (let i = 0; i < count; i++) {
      const cosine = nx * texels[4 * i] + ny * texels[4 * i + 1] + nz * texels[4 * i + 2];
      if (cosine <= 0) continue;
      const divisor = (1 + cosine) / 2 * (alpha2 - 1) + 1;
      const weight = cosine * texels[4 * i + 3] * alpha2 / (Math.PI * divisor * divisor);
      red += weight * data[3 * i];
      green += weight * data[3 * i + 1];
      blue += weight * data[3 * i + 2];
      total += weight;
    }
    return [red / total, green / total, blue / total];
  };
}

export function assertAllClose(
  actual: ArrayLike<number>,
  expected: ArrayLike<number>,
  tolerance: number,
  message = "",
): void {
  assertEquals(actual.length, expected.length, message);
  for (let i = 0; i < actual.length; i++) {
    if (Math.abs(actual[i] - expected[i]) <= tolerance) continue;
    assertAlmostEquals(actual[i], expected[i], tolerance, `Element ${i}. ${message}`);
  }
}
