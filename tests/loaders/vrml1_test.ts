import { assertAlmostEquals, assertEquals, assertStrictEquals } from "@std/assert";
import { assertBounds, assertClose, atCorners, load, signedArea, VRML1 } from "./_vrml_samples.ts";

const MOVE = "Translation { translation 5 0 0 }", RED = "Material { diffuseColor 1 0 0 }";
const POINTS = "Coordinate3 { point [0 0 0, 1 0 0, 1 1 0, 0 1 0] }";
const THREE = "Material { diffuseColor [1 0 0, 0 1 0, 0 0 1] }";

/** Which of red, green and blue each corner of the first shape has. */
async function channels(text: string): Promise<number[]> {
  const scene = await load(VRML1 + text), { indices, colors } = scene.shapes()[0].mesh();
  assertEquals(scene.warnings, []);
  return atCorners(indices, colors, 4).map((color) => color.indexOf(1));
}

Deno.test("VRML 1.0: what each group lets out to the nodes after it", async () => {
  const changes = `${MOVE} ${RED}`;
  const cases = {
    [`Separator { ${changes} }`]: [0, 0.8],
    [`WWWAnchor { name "x" map POINT ${changes} }`]: [0, 0.8],
    [`TransformSeparator { ${changes} }`]: [0, 1],
    [`Group { ${changes} }`]: [5, 1],
    [`Switch { ${changes} }`]: [0, 0.8],
    [`Switch { whichChild 1 ${changes} }`]: [0, 1],
    [`Switch { whichChild -3 ${changes} }`]: [5, 1],
    [`LOD { range [1] ${changes} }`]: [5, 0.8],
    'WWWInline { name "changes.wrl" }': [0, 0.8],
    "WWWInline { name changes.wrl separate FALSE }": [5, 1],
  };
  for (const [text, expected] of Object.entries(cases)) {
    const scene = await load(`${VRML1}Separator { ${text} Cube {} }`, {
      "changes.wrl": VRML1 + changes,
    });
    const [cube] = scene.shapes();
    assertEquals(
      [cube.worldMatrix[12], cube.material.baseColor![0], ...scene.warnings],
      expected,
      text,
    );
  }
});

Deno.test("VRML 1.0: transforms accumulate, the last one acting first", async () => {
  const scene = await load(`${VRML1}Rotation { rotation 0 0 1 1.5707963 } ${MOVE}
    Separator { Scale { scaleFactor 2 1 1 } Transform { translation 1 0 0 scaleFactor 1 1 3 }
      MatrixTransform { matrix 1 0 0 0 0 1 0 0 0 0 1 0 0 0 1 1 } Cube { height 4 } }`);
  assertBounds(scene, [-2, 5, 0, 2, 9, 6]);
});

Deno.test("VRML 1.0: a USEd shape takes the state where it is used", async () => {
  const scene = await load(`${VRML1}${POINTS} DEF F IndexedFaceSet { coordIndex [0 1 2 3] }
    ${RED} USE F Coordinate3 { point [0 0 0, 2 0 0, 2 2 0, 0 2 0] } USE F`);
  const [grey, red] = scene.shapes();
  assertStrictEquals(red.geometry, grey.geometry);
  assertEquals([scene.stats().area, red.material.baseColor], [6, [1, 0, 0]]);
});

Deno.test("VRML 1.0: material bindings, which start again when colours run out", async () => {
  const cases = [
    ["PER_FACE", "", [0, 0, 0, 1, 1, 1]],
    ["PER_PART_INDEXED", "materialIndex [2 0]", [2, 2, 2, 0, 0, 0]],
    ["PER_VERTEX", "", [0, 1, 2, 0, 1, 2]],
    ["PER_VERTEX_INDEXED", "materialIndex -1", [0, 1, 2, 0, 2, 0]],
    ["PER_VERTEX_INDEXED", "materialIndex [1 1 0 -1 2 2 1]", [1, 1, 0, 2, 2, 1]],
  ] as const;
  for (const [value, fields, expected] of cases) {
    const found = await channels(`${POINTS} ${THREE} MaterialBinding { value ${value} }
      IndexedFaceSet { coordIndex [0 1 2 -1 0 2 3] ${fields} }`);
    assertEquals(found, [...expected], value);
  }
});

Deno.test("VRML 1.0: primitives have parts, and a material for each", async () => {
  const bound = `${THREE} MaterialBinding { value PER_PART }`;
  const cases = {
    "Cylinder { parts TOP }": [1],
    "Cone { parts (SIDES|BOTTOM) }": [0, 1],
    "Cube {}": [0, 1, 2],
  };
  for (const [text, expected] of Object.entries(cases)) {
    assertEquals([...new Set(await channels(`${bound} ${text}`))].sort(), expected);
  }
  const caps = await load(`${VRML1}Cylinder { parts ( TOP | BOTTOM ) }`);
  assertAlmostEquals(caps.stats().area, 2 * Math.PI, 0.07);
});

Deno.test("VRML 1.0: normal bindings and shape hints", async () => {
  const scene = await load(
    `${VRML1}${POINTS} DEF F IndexedFaceSet { coordIndex [0 1 2] normalIndex 1 }
    ShapeHints { vertexOrdering CLOCKWISE shapeType SOLID } Normal { vector [1 0 0, 0 2 0] }
    NormalBinding { value PER_FACE_INDEXED } USE F`,
  );
  const [plain, hinted] = scene.shapes();
  assertEquals([signedArea(plain.mesh()), plain.material.doubleSided], [0.5, true]);
  assertEquals([signedArea(hinted.mesh()), hinted.material.doubleSided], [-0.5, false]);
  assertClose(hinted.mesh().normals!.subarray(0, 3), [0, 1, 0]);
});

Deno.test("VRML 1.0: a texture holds until an empty one, under its transform", async () => {
  const scene = await load(`${VRML1}Texture2 { image 1 1 3 0xFF0000 wrapS CLAMP }
    Texture2Transform { translation 1 0 scaleFactor 2 2 } Cube {} Texture2 { filename "" } Cube {}`);
  const [first, second] = scene.shapes().map(({ material }) => material.baseTexture);
  assertEquals([first?.wrapU, second, scene.warnings], ["clamp", undefined, []]);
  assertClose(first!.transform!, [2, 0, 0, 2, 1, -1]);
});

Deno.test("VRML 1.0: emissive colours alone are light computed beforehand", async () => {
  const scene = await load(`${VRML1}Material { ambientColor [] diffuseColor [] specularColor []
    emissiveColor 0 0.5 0 } Cube {}`);
  const { unlit, baseColor } = scene.shapes()[0].material;
  assertEquals([unlit, baseColor], [true, [0, 0.5, 0]]);
});

Deno.test("VRML 1.0: lights, cameras, points and extension nodes", async () => {
  const scene = await load(`${VRML1}${MOVE} SpotLight { dropOffRate 0.25 on 1 } PerspectiveCamera {}
    ${POINTS} PointSet { startIndex 1 numPoints 2 }
    Fancy { fields [ SFEnum style, SFFloat a ] style BOLD a 1 Cube {} }
    Brick { fields [ MFString isA, SFFloat width ] isA [ "Cube" ] width 4 }`);
  const [light] = scene.lights();
  assertEquals([light.worldPosition, light.dropOffRate, light.range], [[5, 0, 1], 32, Infinity]);
  assertEquals(scene.viewpoints()[0].worldPosition, [5, 0, 1]);
  assertEquals(scene.shapes()[0].bounds(), { min: [6, 0, 0], max: [6, 1, 0] });
  assertEquals(scene.stats().area, 40);
});
