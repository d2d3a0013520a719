import { assert, assertAlmostEquals, assertEquals, assertThrows } from "@std/assert";
import mikktspace from "npm:mikktspace@1.1.1";
import {
  boxMesh,
  coneMesh,
  cylinderMesh,
  flatNormals,
  generateTangents,
  type Mesh,
  reindexMesh,
  sphereMesh,
} from "../../geometry/mod.ts";
import { seededRandom } from "../_random.ts";
import { assertClose, dot, vectorAt } from "./_vectors.ts";

const loosen = (mesh: Mesh) =>
  reindexMesh(mesh, { indices: mesh.indices.map((_, i) => i), sourceVertices: mesh.indices });

// The package's tangent at each corner. It takes v to run up, and glTF's runs down.
function reference(mesh: Mesh): Float32Array {
  const { positions, normals, uvs } = loosen(mesh);
  return mikktspace.generateTangents(positions, normals!, uvs!.map((x, i) => i % 2 ? -x : x));
}

function roughSphere(seed: number): Mesh {
  const random = seededRandom(seed), mesh = sphereMesh({ slices: 12, stacks: 8 });
  return {
    ...mesh,
    positions: mesh.positions.map((x) => x + 0.1 * random()),
    // So much noise mirrors many triangles.
    uvs: mesh.uvs!.map((x) => x + 0.3 * random()),
  };
}

Deno.test("tangents are MikkTSpace's, with no more vertices than they need", () => {
  const rough = Array.from({ length: 8 }, (_, seed) => roughSphere(seed));
  const twice = { ...rough[0], indices: Uint32Array.of(...rough[0].indices, ...rough[0].indices) };
  const shapes = [boxMesh(), sphereMesh(), coneMesh(), cylinderMesh()];
  for (const mesh of [...shapes, ...rough, loosen(rough[1]), twice]) {
    const before = structuredClone(mesh), result = generateTangents(mesh), corners = loosen(result);
    assertEquals(mesh, before);
    assertClose(corners.tangents!, reference(mesh), 1e-4);
    for (const name of ["positions", "normals", "uvs"] as const) {
      assertEquals(corners[name], loosen(mesh)[name]);
      assertEquals(result[name]!.subarray(0, mesh[name]!.length), mesh[name]);
    }
    const kinds = Array.from(
      mesh.indices,
      (vertex, i) => `${vertex} ${corners.tangents!.subarray(4 * i, 4 * i + 4)}`,
    );
    assertEquals(new Set(result.indices).size, new Set(kinds).size);
  }
});

Deno.test("the bitangent points up the picture, against v", () => {
  const positions = Float32Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0), indices = Uint32Array.of(0, 1, 2);
  const uvs = Float32Array.of(0, 1, 1, 1, 0, 0), uvs1 = Float32Array.of(1, 1, 0, 1, 1, 0);
  const mesh = { positions, indices, uvs, uvs1 };
  assertEquals([...generateTangents(mesh).tangents.slice(0, 4)], [1, 0, 0, 1]);
  assertEquals([...generateTangents(mesh, { uvSet: 1 }).tangents.slice(0, 4)], [-1, 0, 0, -1]);
});

Deno.test("a mesh without normals gets flat ones, and the tangents of those", () => {
  const { normals: _, ...mesh } = roughSphere(3), result = generateTangents(mesh);
  const flat = flatNormals(mesh.positions, { indices: mesh.indices });
  const normals = Float32Array.from(
    { length: 3 * mesh.indices.length },
    (_, i) => flat[3 * Math.floor(i / 9) + i % 3],
  );
  assertEquals(loosen(result).normals, normals);
  assertClose(loosen(result).tangents!, reference({ ...loosen(mesh), normals }), 1e-4);
  const { normals: __, ...box } = boxMesh();
  assertEquals(generateTangents(box).positions.length, box.positions.length);
});

Deno.test("triangles without area in space or in the texture borrow their neighbours' tangents", () => {
  const mesh = sphereMesh({ slices: 12, stacks: 8 }), [a, b] = mesh.indices.subarray(90);
  mesh.uvs!.copyWithin(2 * a, 2 * b, 2 * b + 2);
  mesh.indices = Uint32Array.of(a, b, b, ...mesh.indices);
  assertClose(loosen(generateTangents(mesh)).tangents!, reference(mesh), 1e-4);
});

Deno.test("every tangent is a unit vector across the normal, whatever the texture is", () => {
  for (const spoil of [() => 0, () => NaN, (x: number) => x * 1e30, Math.round]) {
    const mesh = roughSphere(1);
    mesh.positions[30] = NaN;
    const { normals, tangents } = generateTangents({ ...mesh, uvs: mesh.uvs!.map(spoil) });
    for (let vertex = 0; vertex < tangents.length / 4; vertex++) {
      const [x, y, z, w] = tangents.subarray(4 * vertex);
      assertAlmostEquals(Math.hypot(x, y, z), 1, 1e-5);
      assertAlmostEquals(dot([x, y, z], vectorAt(normals, vertex)), 0, 1e-3);
      assert(w === 1 || w === -1);
    }
  }
});

Deno.test("a mesh that cannot have tangents is refused", () => {
  const box = boxMesh();
  assertThrows(() => generateTangents(box, { uvSet: 1 }), TypeError, "uvs1");
  assertThrows(() => generateTangents({ ...box, uvs: box.uvs!.slice(2) }), RangeError, "uvs holds");
  const indices = Uint32Array.of(0, 1, 24);
  assertThrows(() => generateTangents({ ...box, indices }), RangeError, "Index 24 at place 2");
  assertEquals(generateTangents({ ...box, indices: new Uint32Array() }).tangents.length, 96);
});
