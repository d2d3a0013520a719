import { assert, assertEquals } from "@std/assert";
import { creaseNormals } from "../../geometry/crease_normals.ts";
import { composeMatrix, transformPoint } from "../../geometry/matrix.ts";
import type { Vec3 } from "../../geometry/mesh.ts";
import { triangulateFaces } from "../../geometry/triangulate_faces.ts";
import type { FaceGeometry } from "../../scene/geometry.ts";
import { Scene } from "../../scene/scene.ts";
import { Shape } from "../../scene/shape.ts";
import { seededRandom } from "../_random.ts";

const random = seededRandom(11);

/** A rough grid of triangles, or of quads and triangles, with gaps and so some unused vertices. */
function terrain(side: number, { quads = true, roughness = 1 } = {}): FaceGeometry {
  const positions: number[] = [], faces: number[] = [];
  for (let at = 0; at < side * side; at++) {
    const column = at % side, row = Math.floor(at / side);
    positions.push(column + 0.8 * random(), roughness * random(), row + 0.8 * random());
    if (row === 0 || column === 0 || (at > side + 1 && random() < 0.2)) continue;
    const [a, b, c] = [at - side, at - side - 1, at - 1];
    if (quads && random() < 0.8) faces.push(at, a, b, c, -1);
    else faces.push(at, a, b, -1, at, b, c, -1);
  }
  if (random() < 0.5) faces.pop();
  return { type: "faces", positions: Float32Array.from(positions), faces: Int32Array.from(faces) };
}

/** Checks each corner of a shape's mesh against `triangulateFaces` and `creaseNormals`. */
function checkCorners(geometry: FaceGeometry): void {
  const { positions, faces, creaseAngle, ccw = true, uvs } = geometry;
  const mesh = new Shape({ geometry }).mesh();
  const { corners } = triangulateFaces(positions, faces, { withCorners: true });
  const normals = creaseNormals(positions, { faces, creaseAngle, clockwise: !ccw });
  assertEquals(mesh.indices.length, corners.length);
  corners.forEach((corner, at) => {
    const vertex = mesh.indices[ccw ? at : at + [0, 1, -1][at % 3]];
    for (let k = 0; k < 3; k++) {
      assertEquals(mesh.positions[3 * vertex + k], positions[3 * faces[corner] + k]);
      assert(Math.abs(mesh.normals![3 * vertex + k] - normals[3 * corner + k]) < 1e-4);
    }
    if (uvs) assertEquals(mesh.uvs![2 * vertex], uvs.values[2 * faces[corner]]);
  });
}

Deno.test("a creased mesh has the triangles and normals of its faces", () => {
  for (let round = 0; round < 120; round++) {
    const geometry = terrain(2 + round % 13, { quads: round % 2 === 0, roughness: random() });
    const values = Float32Array.from({ length: geometry.positions.length / 3 * 2 }, random);
    const uvs = round % 5 < 2 ? { values } : undefined;
    checkCorners({ ...geometry, uvs, creaseAngle: 0.01 + 2 * random(), ccw: round % 3 > 0 });
  }
});

Deno.test("a creased mesh may have thousands of faces at one vertex", () => {
  const positions = [0, 1, 0], faces = [], count = 3000;
  for (let i = 0; i < count; i++) {
    positions.push(Math.cos(2 * Math.PI * i / count), 0, Math.sin(2 * Math.PI * i / count));
    faces.push(0, 1 + (i + 1) % count, 1 + i, -1);
  }
  const arrays = { positions: Float32Array.from(positions), faces: Int32Array.from(faces) };
  checkCorners({ type: "faces", ...arrays, creaseAngle: 0.5 });
});

Deno.test("a mesh with no creases keeps the positions of its geometry", () => {
  const positions = Float32Array.of(0, 0, 0, 1, 0, 0, 1, 1, 0.1, 0, 1, 0);
  const faces = Int32Array.of(0, 1, 2, -1, 0, 2, 3);
  const meshAt = (creaseAngle: number) =>
    new Shape({ geometry: { type: "faces", positions, faces, creaseAngle } }).mesh();
  assert(meshAt(1).positions === positions);
  assertEquals(meshAt(0.01).positions.length, 3 * 6);
});

Deno.test("the statistics of faces, few or many, are those of their moved triangles", () => {
  for (const side of [2, 4, 7, 9, 20]) {
    const geometry = { ...terrain(side), creaseAngle: 0.3 };
    const parts = { translation: [5, 6, 7], rotation: [1, 2, 3, 4], scale: [1, -2, 0.5] };
    const matrix = composeMatrix(parts), shape = new Shape({ geometry, matrix });
    const stats = new Scene().add(shape).stats(), { positions, indices } = shape.mesh();
    const points = Array.from(
      indices,
      (vertex) =>
        transformPoint(matrix, [...positions.subarray(3 * vertex, 3 * vertex + 3)] as Vec3),
    );
    let area = 0;
    for (let at = 0; at < points.length; at += 3) {
      const [a, b, c] = [0, 1, 2].map((i) =>
        Math.hypot(...points[at + i].map((x, k) => x - points[at + (i + 1) % 3][k]))
      );
      area += Math.sqrt((a + b + c) * (a + b - c) * (a - b + c) * (b + c - a)) / 4;
    }
    assertEquals(stats.triangles, indices.length / 3);
    assert(Math.abs(stats.area - area) < 1e-9 * area);
    for (let k = 0; k < 3; k++) {
      assert(Math.abs(stats.min[k] - Math.min(...points.map((point) => point[k]))) < 1e-9);
      assert(Math.abs(stats.max[k] - Math.max(...points.map((point) => point[k]))) < 1e-9);
    }
  }
});

Deno.test("instances share a mesh and leave their geometry as it was, frozen or not", () => {
  for (const geometry of [terrain(3), Object.freeze(terrain(3))]) {
    const keys = Reflect.ownKeys(geometry), mesh = new Shape({ geometry }).mesh();
    assert(new Shape({ geometry }).mesh() === mesh);
    assert(new Shape({ geometry: { ...geometry } }).mesh() !== mesh);
    assertEquals(Reflect.ownKeys(geometry), keys);
  }
});
