// Many instances of one mesh, scattered through a cube.
import { composeMatrix } from "../geometry/matrix.ts";
import type { Vec3 } from "../geometry/mesh.ts";
import { sphereMesh } from "../geometry/sphere_mesh.ts";
import { Scene, Shape, type TriangleGeometry } from "../scene/mod.ts";
import { seededRandom } from "../tests/_random.ts";

const INSTANCES = 10_000, SPREAD = 100;
const random = seededRandom(1);

/** Any point of the cube. */
export const point = (): Vec3 => [SPREAD * random(), SPREAD * random(), SPREAD * random()];

/** A lumpy ball of 70,000 triangles. */
export function rock(): TriangleGeometry {
  const { positions, indices } = sphereMesh({ slices: 200, stacks: 176 });
  for (let at = 0; at < positions.length; at += 3) {
    const [x, y, z] = positions.subarray(at, at + 3);
    const height = 1 + 0.3 * Math.sin(5 * x) * Math.sin(4 * y) + 0.05 * Math.sin(30 * z);
    positions.set([x * height, y * height, z * height], at);
  }
  return { type: "triangles", positions, indices };
}

/** Any place, any turn, and a size from 0.5 to 1.5. */
export function placement(): Float64Array {
  const rotation = [0, 0, 0, 0].map(() => random() - 0.5), size = 0.5 + random();
  return composeMatrix({ translation: point(), rotation, scale: [size, size, size] });
}

/** A scene of 10,000 instances. */
export function scatter(geometry: TriangleGeometry): Scene {
  const scene = new Scene();
  for (let i = 0; i < INSTANCES; i++) scene.add(new Shape({ geometry, matrix: placement() }));
  return scene;
}
