import { assert, assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import { composeMatrix } from "../../geometry/matrix.ts";
import type { Image } from "../../images/image.ts";
import {
  type FaceGeometry,
  findMaterialProperties,
  type Geometry,
  type Material,
  Scene,
  SceneNode,
  Shape,
} from "../../scene/mod.ts";
import { seededRandom } from "../_random.ts";
import { areaNormal, assertClose, CUBE, cubeFaces, dot, randomMatrix } from "./_fixtures.ts";

const shapeOf = (geometry: Geometry, material?: Material) => new Shape({ geometry, material });
const pixel = (alpha: number): Image => (
  { width: 1, height: 1, depth: 1, format: "rgba8", data: new Uint8Array([0, 0, 0, alpha]) }
);

Deno.test("faces copy vertices and get normals only where that is needed", () => {
  const plain = cubeFaces(), mesh = shapeOf(plain).mesh();
  assertStrictEquals(mesh.positions, plain.positions);
  assertEquals([mesh.indices.length, mesh.normals], [36, undefined]);
  const uvs = { values: new Float32Array(16), indices: plain.faces.slice() };
  const count = (more: Partial<FaceGeometry>) => shapeOf(cubeFaces(more)).vertexCount();
  assertEquals([1, 2, 4].map((creaseAngle) => count({ creaseAngle })), [24, 8, 8]);
  assertEquals(count({ uvs }), 8);
});

Deno.test("each corner keeps its own attributes, in a long shared list of points too", () => {
  for (const unused of [0, 100]) {
    const { positions, faces } = cubeFaces(), padded = new Float32Array(24 + 3 * unused);
    padded.set(positions, 3 * unused);
    // The u of a corner is the number of its face, and its red is its x.
    const uvs = {
      values: new Float32Array([0, 1, 2, 3, 4, 5].flatMap((face) => [face, 0])),
      indices: faces.map((vertex, corner) => vertex < 0 ? -1 : Math.floor(corner / 5)),
    };
    const values = new Float32Array(4 * (8 + unused)).map((_, at) => padded[3 * (at >> 2)]);
    const moved = faces.map((vertex) => vertex < 0 ? -1 : vertex + unused);
    const shape = shapeOf({
      type: "faces",
      positions: padded,
      faces: moved,
      uvs,
      colors: { values },
    });
    assertEquals(shape.vertexCount(), 24);
    for (const { positions, uvs } of shape.triangles()) {
      const face = uvs![0][0];
      assertEquals(uvs!.map(([u]) => u), [face, face, face]);
      for (const corner of positions) assertEquals(corner[face >> 1], face % 2 ? 1 : -1);
    }
    const mesh = shape.mesh();
    for (let i = 0; i < 24; i++) assertEquals(mesh.colors![4 * i], mesh.positions[3 * i]);
  }
});

Deno.test("world triangles face the way of their normals, under any transform", () => {
  const random = seededRandom(2);
  for (let round = 0; round < 60; round++) {
    const ccw = round % 2 === 0, matrix = randomMatrix(random);
    matrix.fill(0, 12, 15);
    const shape = new Shape({ geometry: cubeFaces({ ccw, creaseAngle: round % 3 / 2 }), matrix });
    for (const { positions, normals } of shape.triangles()) {
      const own = areaNormal(positions);
      assertEquals(dot(own, positions[0]) > 0, ccw);
      for (const normal of normals) assertClose(normal, own.map((x) => x / Math.hypot(...own)));
    }
    for (const { positions } of shape.triangles({ space: "local" })) {
      assert(positions.flat().every((x) => Math.abs(x) === 1));
    }
  }
});

Deno.test("geometry that does not fit together is refused, with the place", () => {
  const positions = new Float32Array(9), indices = new Uint32Array([0, 1, 3]);
  assertThrows(() => shapeOf({ type: "torus" } as never), TypeError, "torus");
  assertThrows(
    () => shapeOf({ type: "points", positions: [] as never }),
    TypeError,
    "Float32Array",
  );
  assertThrows(
    () => shapeOf({ type: "triangles", positions, indices }).mesh(),
    RangeError,
    "place 2",
  );
  const uvs = { values: new Float32Array(4) };
  assertThrows(() => shapeOf(cubeFaces({ uvs })).mesh(), RangeError, "entry 4 of uvs");
});

Deno.test("the three kinds of normals go by the polygons", () => {
  const geometry = cubeFaces({ creaseAngle: 2 }), shape = shapeOf(geometry);
  assertClose(shape.normals("smooth"), geometry.positions.map((x) => x / Math.sqrt(3)));
  assertClose(shape.normals("flat").subarray(0, 6), [-1, 0, 0, 1, 0, 0]);
  assertClose(shape.normals("flat", { clockwise: true }).subarray(0, 3), [1, 0, 0]);
  assertClose(shape.normals("crease").subarray(0, 3), shape.normals("smooth").subarray(0, 3));
  assertClose(shape.normals("crease", { creaseAngle: 1 }).subarray(0, 3), [-1, 0, 0]);
  assertEquals([shape.normals("flat").length, shape.normals("crease").length], [18, 90]);
});

Deno.test("a fine mesh has more stacks, for primitives only", () => {
  const cone = shapeOf({ type: "cone", radius: 1, height: 2 }), faces = shapeOf(cubeFaces());
  assert(cone.triangleCount({ fine: true }) > cone.triangleCount());
  assertStrictEquals(faces.mesh({ fine: true }), faces.mesh());
});

Deno.test("equal primitives share a mesh, and editing one leaves the other as it was", () => {
  const geometry: Geometry = { type: "cylinder", radius: 1, height: 2 };
  const a = shapeOf(geometry), b = shapeOf({ ...geometry }), mesh = b.mesh();
  assertStrictEquals(a.mesh(), mesh);
  geometry.top = false;
  a.changed("geometry");
  assert(a.triangleCount() < b.triangleCount() && b.mesh() === mesh);
});

Deno.test("the vertex buffer, read by its layout, holds the triangles", () => {
  for (
    const geometry of [
      CUBE,
      cubeFaces({ uvs: { values: new Float32Array(16).map((_, i) => i) } }),
    ]
  ) {
    const shape = shapeOf(geometry), { vertices, indices, layout } = shape.arrays();
    assertEquals(layout.attributes.map(({ name }) => name), ["positions", "normals", "uvs"]);
    for (const triangle of shape.triangles()) {
      for (const { name, offset, format } of layout.attributes) {
        triangle[name as "uvs"]!.forEach((expected, corner) => {
          const start = (indices[3 * triangle.index + corner] * layout.arrayStride + offset) / 4;
          assertClose(vertices.subarray(start, start + Number(format.at(-1))), expected);
        });
      }
    }
  }
});

Deno.test("lines have bounds and arrays, and nothing to hit", () => {
  const positions = new Float32Array([0, 0, 0, 3, 4, 0, 9, 9, 9]);
  const line = shapeOf({ type: "lines", positions, indices: new Uint32Array([0, 1]) });
  assertEquals(line.boundingSphere(), { center: [1.5, 2, 0], radius: 2.5 });
  assertEquals([line.triangleCount(), line.arrays().topology], [0, "line-list"]);
  assertEquals(line.raycast({ origin: [0, 0, 1], direction: [0, 0, -1] }), undefined);
  assertEquals([...shapeOf({ type: "points", positions }).arrays().indices], [0, 1, 2]);
});

Deno.test("blending follows the material, the vertex colours and the real alpha", () => {
  const blending = (material: Material) => shapeOf(CUBE, material).blending;
  assert(!blending({}) && blending({ alpha: 0.9 }) && blending({ alphaMode: "blend" }));
  assert(!blending({ baseTexture: { image: pixel(255) } }));
  assert(blending({ baseTexture: { image: pixel(254) } }));
  assert(!blending({ emissiveTexture: { image: pixel(0) } }));
  assert(!blending({ alphaMode: "mask", baseTexture: { image: pixel(0) } }));
  const colored = (alpha: number) =>
    shapeOf(cubeFaces({ colors: { values: new Float32Array(32).fill(1).fill(alpha, 31) } }));
  assert(!colored(1).blending && colored(0.5).blending);
});

Deno.test("textures are listed once, and material properties found by name", () => {
  const grass = { image: pixel(255), name: "maps\\grass.png?v=2" };
  const lawn = shapeOf(CUBE, { name: "Lawn", baseTexture: grass, emissiveTexture: grass });
  const scene = new Scene().add(lawn, shapeOf(CUBE, { baseTexture: grass }));
  assertEquals(scene.textures(), [grass]);
  assert(
    scene.usesTexture(grass) && lawn.usesTexture(grass.image) && !lawn.usesTexture(pixel(255)),
  );
  assertEquals(findMaterialProperties(lawn, { textures: { grass: 1 }, materials: { Lawn: 2 } }), 1);
  assertEquals(findMaterialProperties(lawn, { textures: { sand: 1 }, materials: { Lawn: 2 } }), 2);
  assertEquals(findMaterialProperties(shapeOf(CUBE, { name: "toString" }), {}), undefined);
});

Deno.test("a shape is named after its ancestors", () => {
  const leg = new Shape({ geometry: CUBE, name: "Leg", matrix: composeMatrix() });
  assertEquals(shapeOf(CUBE).label, "box");
  new Scene({ name: "Room" }).add(new SceneNode().add(new SceneNode({ name: "Chair" }).add(leg)));
  assertEquals([leg.ancestorNames, leg.label], [["Chair", "", "Room"], "Room/Chair/Leg (box)"]);
});
