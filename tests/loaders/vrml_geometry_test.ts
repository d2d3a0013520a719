import { assert, assertAlmostEquals, assertEquals, assertMatch } from "@std/assert";
import {
  assertClose,
  atCorners,
  load,
  shapeOf,
  signedArea,
  signedVolume,
  SQUARE,
  X3D,
} from "./_vrml_samples.ts";

const RED = [1, 0, 0, 1], GREEN = [0, 1, 0, 1], BLUE = [0, 0, 1, 1];
const COLORS = "color Color { color [1 0 0, 0 1 0, 0 0 1, 0 0 1] }";

Deno.test("VRML: a concave face that is not marked so, and has no last −1", async () => {
  const { area, mesh } = await shapeOf(`IndexedFaceSet { coordIndex [0 1 2 3 4 5]
    coord Coordinate { point [2 1 0, 1 1 0, 1 2 0, 0 2 0, 0 0 0, 2 0 0] } }`);
  assertClose([area, signedArea(mesh)], [3, 3]);
});

Deno.test("VRML: ccw FALSE turns faces over, and solid FALSE shows both sides", async () => {
  const { mesh, shape } = await shapeOf(
    `IndexedFaceSet { ${SQUARE} coordIndex [0 1 2 3] ccw FALSE solid FALSE }`,
  );
  assertEquals([signedArea(mesh), shape.material.doubleSided], [-1, true]);
});

Deno.test("VRML: colours by vertex and by face, indexed or not", async () => {
  const cases: [string, number[][]][] = [
    ["", [RED, GREEN, BLUE, RED, BLUE, BLUE]],
    ["colorIndex [2 2 1 -1 0 1 0]", [BLUE, BLUE, GREEN, RED, GREEN, RED]],
    ["colorPerVertex FALSE", [RED, RED, RED, GREEN, GREEN, GREEN]],
    ["colorPerVertex FALSE colorIndex [2 0]", [BLUE, BLUE, BLUE, RED, RED, RED]],
  ];
  for (const [fields, expected] of cases) {
    const { mesh } = await shapeOf(
      `IndexedFaceSet { ${SQUARE} ${COLORS} coordIndex [0 1 2 -1 0 2 3 -1] ${fields} }`,
    );
    assertEquals(atCorners(mesh.indices, mesh.colors, 4), expected);
  }
});

Deno.test("VRML: normals get unit length, and the crease angle decides what is smooth", async () => {
  const given = await shapeOf(`IndexedFaceSet { ${SQUARE} coordIndex [0 1 2]
    normal Normal { vector [0 3 4] } normalPerVertex FALSE }`);
  assertClose(given.mesh.normals!.subarray(0, 3), [0, 0.6, 0.8]);
  for (
    const [angle, expected] of [[1.5, [0, 0, 1]], [1.6, [0, Math.SQRT1_2, Math.SQRT1_2]]] as const
  ) {
    const { mesh } = await shapeOf(
      `IndexedFaceSet { coordIndex [0 1 2 -1 0 3 1] creaseAngle ${angle}
      coord Coordinate { point [0 0 0, 1 0 0, 0 1 0, 0 0 1] } }`,
    );
    assertClose(atCorners(mesh.indices, mesh.normals, 3)[0], [...expected]);
  }
});

Deno.test("VRML: an index out of range drops its face, and later faces keep their colours", async () => {
  const scene = await load(`Shape { geometry DEF F IndexedFaceSet { ${SQUARE} ${COLORS}
    colorPerVertex FALSE coordIndex [0 1 4 -1 0 1 2 -1 0 -7 2] } }`);
  const mesh = scene.shapes()[0].mesh();
  assertEquals(atCorners(mesh.indices, mesh.colors, 4), [GREEN, GREEN, GREEN]);
  assertMatch(scene.warnings.join(), /"F": dropped 2 faces with an index out of range \(4, with 4/);
});

Deno.test("VRML: too few colours are ignored with a warning", async () => {
  const scene = await load(`Shape { geometry IndexedFaceSet { ${SQUARE} coordIndex [0 1 2 3]
    color Color { color [1 0 0] } } }`);
  assertEquals([scene.stats().area, scene.shapes()[0].mesh().colors], [1, undefined]);
  assertMatch(scene.warnings.join(), /ignored colours/);
});

Deno.test("X3D: triangle, strip, fan and quad sets all face the same way", async () => {
  const ladder = "coord Coordinate { point [0 0 0, 1 0 0, 0 1 0, 1 1 0, 0 2 0, 1 2 0, 0 3 0] }";
  const cases = {
    [`TriangleSet { ${SQUARE} }`]: 0.5,
    [`IndexedTriangleSet { ${SQUARE} index [0 1 2 0 2 3 0] }`]: 1,
    [`IndexedTriangleSet { ${SQUARE} index [0 1 2 -1 0 2 3 -1] }`]: 1,
    [`QuadSet { ${SQUARE} }`]: 1,
    [`IndexedQuadSet { ${ladder} index [0 1 3 2 2 3 5 4] }`]: 2,
    [`TriangleFanSet { ${SQUARE} fanCount 4 }`]: 1,
    [`IndexedTriangleFanSet { ${ladder} index [0 1 3 2 -1 2 3 5] }`]: 1.5,
    [`TriangleStripSet { ${ladder} stripCount [4 3] }`]: 1.5,
    [`IndexedTriangleStripSet { ${ladder} index [0 1 2 3 4 -1 4 5 6] }`]: 2,
  };
  for (const [geometry, expected] of Object.entries(cases)) {
    const { area, mesh } = await shapeOf(geometry);
    assertEquals([area, signedArea(mesh)], [expected, expected], geometry);
  }
});

Deno.test("X3D: lines and points have arrays and bounds, but no triangles", async () => {
  const cases = {
    [`IndexedLineSet { ${SQUARE} coordIndex [0 1 2 -1 3 0] }`]: [0, 1, 1, 2, 3, 0],
    [`LineSet { ${SQUARE} vertexCount [2 2] }`]: [0, 1, 2, 3],
    [`PointSet { ${SQUARE} }`]: [],
    "Polyline2D { lineSegments [0 0 1 0 1 1] }": [0, 1, 1, 2],
    "Polypoint2D { point [0 0 1 1] }": [],
  };
  for (const [text, indices] of Object.entries(cases)) {
    const { shape, triangles } = await shapeOf(text), { geometry } = shape;
    assert(geometry.type === "lines" || geometry.type === "points");
    assertEquals([triangles, [...geometry.indices ?? []], shape.bounds().max], [0, indices, [
      1,
      1,
      0,
    ]]);
  }
  const { shape: { geometry } } = await shapeOf(
    `IndexedLineSet { ${SQUARE} ${COLORS} colorPerVertex FALSE coordIndex [0 1 -1 1 2] }`,
  );
  assertEquals(
    "colors" in geometry && geometry.colors,
    Float32Array.from([RED, RED, GREEN, GREEN].flat()),
  );
});

Deno.test("X3D: primitives have their closed-form areas", async () => {
  const { PI } = Math;
  const cases = {
    "Box { size 1 2 3 }": 22,
    "Sphere { radius 2 }": 16 * PI,
    "Cone { bottomRadius 3 height 4 }": 24 * PI,
    "Cone { bottomRadius 3 height 4 bottom FALSE }": 15 * PI,
    "Cylinder { radius 2 height 3 top FALSE }": 16 * PI,
    "Cylinder { side FALSE }": 2 * PI,
  };
  for (const [text, expected] of Object.entries(cases)) {
    assertAlmostEquals((await shapeOf(text)).area, expected, 0.01 * expected, text);
  }
});

Deno.test("X3D: 2D shapes have their closed-form areas, and face +Z", async () => {
  const { PI } = Math;
  const cases = {
    "Rectangle2D { size 2 3 }": 6,
    "Disk2D { outerRadius 2 }": 4 * PI,
    "Disk2D { innerRadius 1 outerRadius 2 }": 3 * PI,
    "Disk2D { innerRadius 1 }": 0,
    "ArcClose2D { startAngle 1.5707963 endAngle 0 }": 0.75 * PI,
    'ArcClose2D { closureType "CHORD" }': PI / 4 - 0.5,
    "ArcClose2D { endAngle 6.2832 }": PI,
    "TriangleSet2D { vertices [0 0 2 0 0 2] }": 2,
  };
  for (const [text, expected] of Object.entries(cases)) {
    assertAlmostEquals(signedArea((await shapeOf(text)).mesh), expected, 0.005 * expected, text);
  }
  assertClose((await shapeOf("Arc2D { radius 2 }")).shape.bounds().min, [0, 0, 0]);
  assertClose((await shapeOf("Circle2D { radius 2 }")).shape.bounds().min, [-2, -2, 0]);
});

Deno.test("VRML: ElevationGrid faces up, and has a colour for each quad", async () => {
  const { area, max, mesh } = await shapeOf(`ElevationGrid { xDimension 3 zDimension 2 xSpacing 4
    zSpacing 2 height [0 3 6 0 3 6] colorPerVertex FALSE ${COLORS} creaseAngle 1 }`);
  assertEquals([area, max], [20, [8, 6, 2]]);
  assertClose(mesh.normals!.subarray(0, 3), [-0.6, 0.8, 0]);
  assertEquals(atCorners(mesh.indices, mesh.colors, 4), [
    ...Array(6).fill(RED),
    ...Array(6).fill(GREEN),
  ]);
  for (const heights of ["4 0 0 0", "0 4 0 0"]) {
    const peak = await shapeOf(`ElevationGrid { xDimension 2 zDimension 2 height [${heights}] }`);
    assertAlmostEquals(peak.area, 0.5 + Math.sqrt(33) / 2, 1e-6);
  }
});

Deno.test("VRML: extrusions enclose their closed-form volumes", async () => {
  const ring = Array.from({ length: 65 }, (_, i) => (i % 64) * Math.PI / 32)
    .map((angle) => `${5 * Math.cos(angle)} 0 ${5 * Math.sin(angle)}`);
  const cases = {
    "": 4,
    "spine [0 0 0, 0 -3 0]": 12,
    "spine [0 0 0, 1 2 2, 2 4 4] scale [2 1]": 48,
    "spine [0 0 0, 0 3 0] scale [1 1, 0 0]": 4,
    "spine [0 0 0, 0 1 0, 0 1 0, 0 2 0] scale [1 1, 1 1, 2 2, 2 2]": 20,
    "crossSection [2 -1, 2 -2, 0 -2, 0 0, 1 0, 1 -1, 2 -1]": 3,
    [`spine [${ring}] beginCap FALSE endCap FALSE`]: 40 * Math.PI,
    "ccw FALSE": -4,
  };
  for (const [fields, expected] of Object.entries(cases)) {
    const { mesh } = await shapeOf(`Extrusion { ${fields} }`);
    assertAlmostEquals(signedVolume(mesh), expected, 0.002 * Math.abs(expected), fields);
  }
  const turned = await shapeOf("Extrusion { scale 3 1 orientation 0 1 0 1.5707963 }");
  assertClose(turned.max, [1, 1, 3]);
});

Deno.test("X3D: a wireframe stops no light", async () => {
  const wired = (name: string) => `Shape { shading "WIREFRAME" geometry ${name} {} }`;
  const [box, sphere, cone] = (await load(X3D + ["Box", "Sphere", "Cone"].map(wired))).shapes();
  for (const shape of [box, sphere]) {
    assertEquals([shape.geometry.type, shape.bounds()], ["lines", {
      min: [-1, -1, -1],
      max: [1, 1, 1],
    }]);
  }
  assertEquals(cone.material.alpha, 0);
});
