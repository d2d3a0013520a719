// Small scenes, and ways to read what a bake made of them.
import { assert } from "@std/assert";
import { bake, bakeProbes, composeMatrix, cubeTexelAt, Scene, Shape } from "../../mod.ts";
import { gpuTest } from "../_gpu.ts";
import { slow } from "../_slow.ts";

/** The first coefficient of a radiance of 1 from everywhere. */
export const UNIFORM = Math.sqrt(4 * Math.PI);

export function sceneOf(...nodes) {
  const scene = new Scene();
  for (const node of nodes) scene.add(node);
  return scene;
}

export const moved = (translation, parts = {}) => composeMatrix({ translation, ...parts });

/** A rectangle around `center` that spans ±`u` and ±`v`; it faces u × v. */
export function quad(center, u, v, material, options = {}) {
  const corners = [[-1, -1], [1, -1], [1, 1], [-1, 1]];
  const positions = corners.flatMap(([s, t]) => center.map((c, i) => c + s * u[i] + t * v[i]));
  const geometry = {
    type: "triangles",
    positions: Float32Array.from(positions),
    indices: Uint32Array.of(0, 1, 2, 0, 2, 3),
    uvs: Float32Array.of(0, 0, 1, 0, 1, 1, 0, 1),
    ...options.geometry,
  };
  return new Shape({ material, ...options, geometry });
}

/** A square of half-width `half` at height `y`, facing up, with u along +Z and v along +X. */
export const floor = (y, half, material, options) =>
  quad([0, y, 0], [0, 0, half], [half, 0, 0], material, options);

export const box = (center, size, material, options) =>
  new Shape({ geometry: { type: "box", size }, material, matrix: moved(center), ...options });

/** A box whose walls face inwards. */
export function room(center, size, material) {
  const { positions, indices } = box([0, 0, 0], size).mesh();
  const geometry = { type: "triangles", positions, indices: indices.toReversed() };
  return new Shape({ geometry, material, matrix: moved(center) });
}

export const grey = (value) => [value, value, value];
export const glowing = (emissive) => ({ baseColor: grey(0), emissive });

/** The colour of the texel that lies in a direction. */
export function seen({ cubeMap: { size, levels } }, direction) {
  const { face, x, y } = cubeTexelAt(direction, size), at = ((face * size + y) * size + x) * 3;
  return [...levels[0].data.subarray(at, at + 3)];
}

/** The mean radiance over the sphere. */
export const meanOf = ({ sh }) => [...sh.data.subarray(0, 3)].map((value) => value / UNIFORM);

/** Each value must be within `tolerance` times the largest one expected. */
export function assertClose(actual, expected, tolerance, message = "") {
  const most = Math.max(...expected.map(Math.abs)) || 1;
  const close = expected.every((value, i) => Math.abs(actual[i] - value) <= tolerance * most);
  assert(close, `${message} expected ${expected}, got ${[...actual]}`);
}

/** Runs a test once for each back end, with its own `bake` and `bakeProbes`. */
export function onBothBackends(name, run) {
  const bakers = (where) => ({
    bake: (scene, options) => bake(scene, { ...where, ...options }),
    bakeProbes: (scene, options) => bakeProbes(scene, { ...where, ...options }),
  });
  Deno.test(`cpu: ${name}`, () => run(bakers({ backend: "cpu", threads: 1 })));
  // A software adapter takes seconds to compile each kind of scene.
  slow(gpuTest)(`gpu: ${name}`, (device) => run(bakers({ backend: "gpu", device })));
}
