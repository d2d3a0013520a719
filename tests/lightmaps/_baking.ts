// Small scenes, and their bake as it comes out of the written file.
import { assert } from "@std/assert";
import { composeMatrix, type Vec3 } from "../../geometry/mod.ts";
import {
  bakeLightmaps,
  type BakeLightmapsOptions,
  encodeGltf,
  type Lightmaps,
} from "../../lightmaps/mod.ts";
import { Light, type Material, Scene, type SceneNode, Shape } from "../../scene/mod.ts";
import { LitScene } from "./_lit_scene.ts";

export const WHITE: Vec3 = [1, 1, 1], DARK: Vec3 = [0, 0, 0];
export const BLACK: Material = { baseColor: DARK }, GREY: Material = { baseColor: [0.5, 0.5, 0.5] };

/** A parallelogram whose front sees `u` turn to `v` counter-clockwise. */
export function quad(corner: Vec3, [u, v]: [Vec3, Vec3], material = BLACK): Shape {
  const positions = new Float32Array(
    [[0, 0], [1, 0], [1, 1], [0, 1]].flatMap(([s, t]) =>
      corner.map((value, k) => value + s * u[k] + t * v[k])
    ),
  );
  return new Shape({
    material,
    geometry: { type: "triangles", positions, indices: Uint32Array.of(0, 1, 2, 0, 2, 3) },
  });
}

/** A square at height 0 that faces up. */
export function floor(side: number, material = BLACK): Shape {
  return quad([-side / 2, 0, -side / 2], [[0, 0, side], [side, 0, 0]], material);
}

export function block(middle: Vec3, size: Vec3, material = BLACK): Shape {
  return new Shape({
    material,
    geometry: { type: "box", size },
    matrix: composeMatrix({ translation: middle }),
  });
}

/** The walls and the ceiling of a room on the floor, as single sheets that face inwards. */
export function shell([x, y, z]: Vec3, material = GREY): Shape[] {
  const low: Vec3 = [-x / 2, 0, -z / 2], high: Vec3 = [x / 2, y, z / 2];
  return [
    quad(low, [[x, 0, 0], [0, y, 0]], material),
    quad(low, [[0, y, 0], [0, 0, z]], material),
    quad(high, [[0, -y, 0], [-x, 0, 0]], material),
    quad(high, [[0, 0, -z], [0, -y, 0]], material),
    quad(high, [[-x, 0, 0], [0, 0, -z]], material),
  ];
}

export function lamp(translation: Vec3, intensity = 1): Light {
  return new Light({ intensity, matrix: composeMatrix({ translation }) });
}

/** A sun of 1 lux, whose light comes from a direction. */
export function sun(from: Vec3): Light {
  const [x, y, z] = from.map((value) => value / Math.hypot(...from));
  return new Light({
    type: "directional",
    matrix: composeMatrix({
      rotation: [-y, x, 0, 1 + z].map((value) => value / Math.sqrt(2 + 2 * z)),
    }),
  });
}

export async function baked(
  nodes: SceneNode[] | Scene,
  options: BakeLightmapsOptions = {},
): Promise<LitScene & { lightmaps: Lightmaps }> {
  const scene = Array.isArray(nodes) ? new Scene().add(...nodes) : nodes;
  const lightmaps = await bakeLightmaps(scene, {
    size: 64,
    samples: 32,
    sky: DARK,
    backend: "cpu",
    threads: 1,
    ...options,
  });
  const glb = await encodeGltf(scene, { layout: lightmaps.layout });
  return Object.assign(await LitScene.read(glb, lightmaps.pages), { lightmaps });
}

/** So many numbers, evenly from one to another. */
export function steps(from: number, to: number, count: number): number[] {
  return Array.from({ length: count }, (_, i) => from + (to - from) * i / (count - 1));
}

export function assertWithin(actual: number, expected: number, share: number, what = ""): void {
  assert(
    Math.abs(actual - expected) <= share * expected,
    `${what}: ${actual} is not within ${share} of ${expected}`,
  );
}
