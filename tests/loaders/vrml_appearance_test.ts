import { assert, assertEquals, assertMatch } from "@std/assert";
import { join } from "node:path";
import { encodePng } from "../../images/encode_png.ts";
import type { FloatImage } from "../../images/image.ts";
import { loadScene } from "../../loaders/load_scene.ts";
import { assertClose, atCorners, load, SQUARE, VRML97, X3D, X3D4 } from "./_vrml_samples.ts";

const RGB = "PixelTexture { image 1 1 3 0x804020 }", GREY = "PixelTexture { image 1 1 1 0x80 }";
const PAINT = "material Material { diffuseColor 1 0 0 transparency 0.25 }";

async function materialOf(appearance: string, { header = X3D, geometry = "Box {}" } = {}) {
  const scene = await load(
    `${header}Shape { appearance Appearance { ${appearance} } geometry ${geometry} }`,
  );
  assertEquals(scene.warnings, []);
  return scene.shapes()[0].material;
}

/** A picture two pixels high. */
function png(top: number[], bottom = top): Promise<Uint8Array> {
  const data = Uint8Array.from([...top, ...bottom]);
  return encodePng({ width: 1, height: 2, depth: 1, format: "rgb8", data });
}

/** The colour of a panorama in a direction. */
function skyAt(sky: unknown, [x, y, z]: number[]): Float32Array {
  const { width, height, data } = sky as FloatImage;
  const column = Math.floor((Math.atan2(z, x) / (2 * Math.PI) + 0.5) * width) % width;
  const row = Math.min(
    Math.floor(Math.acos(y / Math.hypot(x, y, z)) / Math.PI * height),
    height - 1,
  );
  return data.subarray(3 * (row * width + column), 3 * (row * width + column + 1));
}

Deno.test("X3D: the three materials keep their colours as linear factors", async () => {
  const plain = await materialOf("material Material { emissiveColor 0 0.5 2 transparency 0.25 }");
  assertEquals([plain.baseColor, plain.emissive, plain.alpha], [
    [0.8, 0.8, 0.8],
    [0, 0.5, 2],
    0.75,
  ]);
  const physical = await materialOf(`alphaMode "MASK" alphaCutoff 0.25
    material PhysicalMaterial { baseColor 0.5 0 0 baseTexture ${RGB} emissiveTexture ${GREY} }`);
  assertEquals([physical.baseColor, physical.alphaMode, physical.alphaCutoff], [
    [0.5, 0, 0],
    "mask",
    0.25,
  ]);
  assertEquals([physical.baseTexture?.image.format, physical.emissiveTexture?.image.format], [
    "rgb8",
    "gray8",
  ]);
  const unlit = await materialOf("material UnlitMaterial { emissiveColor 0 1 0 }");
  assertEquals([unlit.unlit, unlit.baseColor], [true, [0, 1, 0]]);
});

Deno.test("VRML: a shape without a material is unlit", async () => {
  assert((await load("Shape { geometry Box {} }")).shapes()[0].material.unlit);
  const textured = await materialOf(`texture ${RGB}`);
  assert(textured.unlit && textured.baseTexture);
});

Deno.test("VRML: what textures and vertex colours replace depends on the version", async () => {
  const colored = `QuadSet { ${SQUARE} colorPerVertex FALSE color ColorRGBA { color 0 1 0 1 } }`;
  const cases = [
    [await materialOf(`${PAINT} texture ${RGB}`), [1, 1, 1, 0.75]],
    [await materialOf(`${PAINT} texture ${GREY}`), [1, 0, 0, 0.75]],
    [await materialOf(`${PAINT} texture PixelTexture { image 1 1 2 0x80FF }`), [1, 0, 0, 1]],
    [await materialOf(`${PAINT} texture ${RGB}`, { header: X3D4 }), [1, 0, 0, 0.75]],
    [await materialOf(PAINT, { geometry: colored }), [1, 1, 1, 1]],
  ] as const;
  for (const [{ baseColor, alpha }, expected] of cases) {
    assertClose([...baseColor!, alpha!], [...expected]);
  }
});

Deno.test("VRML: a PixelTexture's rows run from the bottom", async () => {
  const { baseTexture } = await materialOf(
    "texture MultiTexture { texture PixelTexture { image 1 2 4 0xFF000080 0x0000FFFF repeatT FALSE } }",
  );
  assertEquals([...baseTexture!.image.data], [0, 0, 255, 255, 255, 0, 0, 128]);
  assertEquals([baseTexture!.wrapU, baseTexture!.wrapV], ["repeat", "clamp"]);
});

Deno.test("VRML: texture coordinates move, then turn, then scale", async () => {
  const { baseTexture } = await materialOf(`texture ${RGB} textureTransform TextureTransform {
    translation 1 0 center 0 1 rotation 1.5707963 scale 2 3 }`);
  // (s, t) = (1, 0) → (2, 1) → (−1, 2) → (−2, 6) → (−2, 5), and v is 1 − t.
  const [a, b, c, d, e, f] = baseTexture!.transform!;
  assertClose([a + c + e, b + d + f], [-2, -4]);
});

Deno.test("VRML: texture coordinates start at the top, and by default follow the bounds", async () => {
  const uvsOf = async (fields: string) => {
    const scene = await load(
      `Shape { appearance Appearance { texture ${RGB} } geometry IndexedFaceSet {
      coord Coordinate { point [0 0 0, 0 0 4, 0 2 0] } coordIndex [0 1 2] ${fields} } }`,
    );
    const { indices, uvs } = scene.shapes()[0].mesh();
    return atCorners(indices, uvs, 2).flat();
  };
  assertClose(await uvsOf(""), [0, 1, 1, 1, 0, 0.5]);
  const given = "texCoord TextureCoordinate { point [0 0.25, 1 1] } texCoordIndex [1 0 0]";
  assertClose(await uvsOf(given), [1, 0, 0, 0.75, 0, 0.75]);
});

Deno.test("VRML: texture names with spaces, backslashes or the wrong case; a missing one", async () => {
  const folder = await Deno.makeTempDir();
  try {
    await Deno.mkdir(join(folder, "maps"));
    await Deno.writeFile(join(folder, "maps/Old Oak.png"), await png([1, 2, 3]));
    const urls = [
      "maps/Old Oak.png",
      "maps/Old%20Oak.png",
      "maps\\Old Oak.png",
      "MAPS\\\\old oak.PNG",
      "no.png",
    ];
    const shapes = urls.map((url) =>
      `Shape { geometry Box {} appearance Appearance { texture ImageTexture { url "${url}" } } }`
    );
    await Deno.writeTextFile(join(folder, "a.wrl"), VRML97 + shapes.join("\n"));
    const scene = await loadScene(join(folder, "a.wrl"));
    assertEquals(scene.shapes().map(({ material }) => material.baseTexture?.image.data[2]), [
      3,
      3,
      3,
      3,
      undefined,
    ]);
    assertMatch(scene.warnings.join("\n"), /^[^\n]*no\.png[^\n]*$/);
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
});

Deno.test("VRML: lights are in world units, with intensity times π", async () => {
  const scene = await load(`Transform { scale 2 2 2 translation 1 0 0 children [
    PointLight { location 0 1 0 intensity 0.5 color 1 0 0 attenuation 1 2 4 }
    SpotLight { direction 0 0 3 beamWidth 0.2 radius 5 } PointLight { on FALSE }
    DirectionalLight { direction 0 -3 4 } ] } Switch { choice PointLight {} }`);
  const [point, spot, sun, ...others] = scene.lights();
  assertEquals([point.type, spot.type, sun.type, point.falloff, others], [
    "point",
    "spot",
    "directional",
    "vrml",
    [],
  ]);
  assertClose([...point.worldPosition, point.intensity, point.range], [1, 2, 0, Math.PI / 2, 200]);
  assertClose([...point.attenuation, ...point.color], [1, 1, 1, 1, 0, 0]);
  assertClose([...spot.worldDirection, spot.innerConeAngle, spot.outerConeAngle], [
    0,
    0,
    1,
    0.2,
    Math.PI / 4,
  ]);
  assertClose(sun.worldDirection, [0, -0.6, 0.8]);
});

Deno.test("VRML: a part's own DirectionalLight counts once for each direction", async () => {
  const scene = await load(`DEF Part Group { children DirectionalLight {} } USE Part
    Transform { rotation 0 1 0 1 children USE Part } DEF Lamp PointLight {} USE Lamp`);
  assertEquals(scene.lights().map(({ type }) => type), [
    "directional",
    "directional",
    "point",
    "point",
  ]);
});

Deno.test("VRML: viewpoints keep their order, place and direction", async () => {
  const scene = await load(`Transform { translation 1 0 0 children
    Viewpoint { description "Door" position 0 2 0 orientation 0 1 0 1.5707963 } } Viewpoint {}`);
  const [door, plain] = scene.viewpoints();
  assertEquals(door.name, "Door");
  assertClose([...door.worldPosition, ...door.worldDirection, ...plain.worldPosition], [
    1,
    2,
    0,
    -1,
    0,
    0,
    0,
    0,
    10,
  ]);
});

Deno.test("VRML: the first active Background is the sky", async () => {
  const inlined = { "a.wrl": `${VRML97}Background { skyColor 0 1 0 }` };
  const scene = await load(
    `Inline { url "a.wrl" } Switch { choice Background { skyColor 1 0 0 } }
    Background { skyColor 0 0 1 } Background {}`,
    inlined,
  );
  assertEquals(scene.background, [0, 0, 1]);
  assertEquals((await load('Inline { url "a.wrl" }', inlined)).background, [0, 1, 0]);
});

Deno.test("VRML: sky and ground colours blend by angle, and turn with their parent", async () => {
  const { background } = await load(`Transform { rotation 1 0 0 1.5707963 children Background {
    skyColor [1 0 0, 0 0 1] skyAngle 1.5707963 groundColor [0 1 0, 0 1 0] groundAngle 0.5 } }`);
  assertClose(skyAt(background, [0, 0, 1]), [1, 0, 0], 0.02);
  assertClose(skyAt(background, [1, 0, 1]), [0.5, 0, 0.5], 0.02);
  assertClose(skyAt(background, [1, 0, -1]), [0, 0, 1]);
  assertClose(skyAt(background, [0, 0, -1]), [0, 1, 0]);
});

Deno.test("VRML: a Background's pictures are on their sides, the right way up", async () => {
  const picture = await png([255, 0, 0], [0, 255, 0]);
  const sides = {
    front: [[0, 0, -2], [0, 1, 0]],
    back: [[0, 0, 2], [0, 1, 0]],
    left: [[-2, 0, 0], [0, 1, 0]],
    right: [[2, 0, 0], [0, 1, 0]],
    top: [[0, 2, 0], [0, 0, 1]],
    bottom: [[0, -2, 0], [0, 0, -1]],
  };
  for (const [side, [centre, up]] of Object.entries(sides)) {
    const { background } = await load(`Background { skyColor 0 0 1 ${side}Url "p.png" }`, {
      "p.png": picture,
    });
    assertClose(skyAt(background, centre.map((x, k) => x + up[k])), [1, 0, 0]);
    assertClose(skyAt(background, centre.map((x, k) => x - up[k])), [0, 1, 0]);
    assertClose(skyAt(background, centre.map((x) => -x)), [0, 0, 1]);
  }
});

Deno.test("VRML: further texture layers and sets of coordinates each give a warning", async () => {
  const points = "TextureCoordinate { point [ 0 0 1 0 1 1 0 1 ] }";
  const warningsOf = async (count: number) =>
    (await load(`Shape {
      appearance Appearance { texture MultiTexture { texture [ ${RGB.repeat(count)} ] } }
      geometry IndexedFaceSet { ${SQUARE} coordIndex [ 0 1 2 3 ]
        texCoord MultiTextureCoordinate { texCoord [ ${points.repeat(count)} ] } } }`)).warnings;
  assertEquals(await warningsOf(1), []);
  const kinds = (await warningsOf(3)).map((warning) => /MultiTexture\w*/.exec(warning)?.[0]);
  assertEquals(kinds.sort(), ["MultiTexture", "MultiTextureCoordinate"]);
});
