import { assert, assertEquals, assertStrictEquals } from "@std/assert";
import { composeMatrix } from "../../geometry/matrix.ts";
import { assertClose, atCorners, png } from "./_files.ts";
import { GltfBuilder } from "./_gltf_builder.ts";

const QUARTER_TURN_Z = [0, 0, Math.SQRT1_2, Math.SQRT1_2];

Deno.test("glTF nodes compose transforms, and instances share their geometry", async () => {
  const scene = await new GltfBuilder().load({}, {
    scene: 1,
    scenes: [{ nodes: [3] }, { nodes: [0] }],
    nodes: [
      { translation: [10, 0, 0], rotation: QUARTER_TURN_Z, scale: [2, 2, 2], children: [1, 2] },
      { mesh: 0 },
      { mesh: 0, matrix: [...composeMatrix({ translation: [0, 0, 3] })] },
      { mesh: 0, translation: [99, 0, 0] },
    ],
  });
  const { area, min, max } = scene.stats(), [first, second] = scene.shapes();
  assertClose([area, ...min, ...max], [8, 8, 0, 0, 10, 4, 6]);
  assertStrictEquals(first.geometry, second.geometry);
});

Deno.test("a sparse glTF accessor may have no buffer view", async () => {
  const gltf = new GltfBuilder();
  const sparse = {
    count: 2,
    indices: { bufferView: gltf.view(Uint8Array.of(1, 2)), componentType: 5121 },
    values: { bufferView: gltf.view(Float32Array.of(4, 0, 0, 0, 3, 0)) },
  };
  for (const base of [{}, { bufferView: 0 }]) {
    const POSITION =
      gltf.accessors.push({ type: "VEC3", componentType: 5126, count: 3, sparse, ...base }) - 1;
    assertEquals((await gltf.load({ attributes: { POSITION } })).stats().area, 6);
  }
});

Deno.test("glTF accessors may be quantized and interleaved", async () => {
  const gltf = new GltfBuilder();
  const bufferView = gltf.view(Int16Array.of(0, 0, 0, 7, 32767, 0, 0, 7, 0, -32768, 0), {
    byteStride: 8,
  });
  const POSITION = gltf.accessors.push({
    bufferView,
    type: "VEC3",
    componentType: 5122,
    count: 3,
    normalized: true,
  }) - 1;
  const COLOR_0 = gltf.accessor("VEC3", Uint8Array.of(255, 0, 0, 0, 51, 0, 0, 0, 255), {
    normalized: true,
  });
  const TEXCOORD_0 = gltf.accessor("VEC2", Uint16Array.of(0, 0, 300, 0, 0, 5));
  const scene = await gltf.load({ attributes: { POSITION, COLOR_0, TEXCOORD_0 } }, {
    extensionsRequired: ["KHR_mesh_quantization"],
  });
  assertClose(atCorners(scene, "positions"), [0, 0, 0, 1, 0, 0, 0, -1, 0]);
  assertClose(atCorners(scene, "colors"), [1, 0, 0, 1, 0, 0.2, 0, 1, 0, 0, 1, 1]);
  assertClose(atCorners(scene, "uvs"), [0, 0, 300, 0, 0, 5]);
});

Deno.test("glTF strips, fans and loops are spelt out with one winding", async () => {
  const gltf = new GltfBuilder(),
    POSITION = gltf.floats("VEC3", 0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0);
  const expected = [
    [0, 1, 2, 3],
    [0, 1, 2, 3],
    [0, 1, 1, 2, 2, 3, 3, 0],
    [0, 1, 1, 2, 2, 3],
    [0, 1, 2],
    [0, 1, 2, 1, 3, 2],
    [0, 1, 2, 0, 2, 3],
  ];
  for (const [mode, indices] of expected.entries()) {
    const { geometry } = (await gltf.load({ attributes: { POSITION }, mode })).shapes()[0];
    assertEquals(geometry.type, mode === 0 ? "points" : mode < 4 ? "lines" : "triangles");
    assertEquals("indices" in geometry && [...geometry.indices!], indices);
  }
});

Deno.test("a glTF normal of no length follows its triangle", async () => {
  const gltf = new GltfBuilder(), NORMAL = gltf.floats("VEC3", 0, 3, 4, 0, 0, 0, NaN, 0, 0);
  const scene = await gltf.load({ attributes: { POSITION: 0, NORMAL } });
  assertClose(atCorners(scene, "normals"), [0, 0.6, 0.8, 0, 0, 1, 0, 0, 1]);
});

Deno.test("glTF morph weights come from the node, or else the mesh", async () => {
  const gltf = new GltfBuilder(),
    targets = [{ POSITION: gltf.floats("VEC3", 0, 0, 0, 0, 0, 0, 0, 2, 0) }];
  const scene = await gltf.load({}, {
    meshes: [{ primitives: [{ attributes: { POSITION: 0 }, targets }], weights: [0.5] }],
    nodes: [{ mesh: 0 }, { mesh: 0, weights: [1] }, { mesh: 0, weights: [0] }],
  });
  assertEquals(scene.shapes().map((shape) => shape.bounds().max[1]), [2, 3, 1]);
});

Deno.test("joints alone place a skinned glTF mesh", async () => {
  const gltf = new GltfBuilder();
  const attributes = {
    POSITION: 0,
    NORMAL: gltf.floats("VEC3", 1, 0, 0, 1, 0, 0, 1, 0, 0),
    JOINTS_0: gltf.accessor("VEC4", Uint8Array.of(0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0)),
    WEIGHTS_0: gltf.floats("VEC4", 1, 0, 0, 0, 1, 0, 0, 0, 0.5, 0.5, 0, 0),
  };
  const inverseBindMatrices = gltf.floats(
    "MAT4",
    ...composeMatrix(),
    ...composeMatrix({ translation: [-1, 0, 0] }),
  );
  const scene = await gltf.load({ attributes }, {
    skins: [{ joints: [1, 2], inverseBindMatrices }],
    nodes: [
      { mesh: 0, skin: 0, translation: [100, 0, 0] },
      { translation: [0, 0, 5], children: [2] },
      { translation: [1, 0, 0], rotation: QUARTER_TURN_Z },
    ],
  });
  assertClose(atCorners(scene, "positions"), [0, 0, 5, 1, 1, 5, 0, 0, 5]);
  assertClose(atCorners(scene, "normals").slice(0, 6), [1, 0, 0, 0, 1, 0]);
  assertClose(scene.bounds().max, [1, 1, 5]);
});

Deno.test("glTF materials keep their factors, samplers and texture transforms", async () => {
  const gltf = new GltfBuilder(), bufferView = gltf.view(await png(10, 20, 30, 40));
  const attributes = {
    POSITION: 0,
    TEXCOORD_0: gltf.floats("VEC2", 0, 0, 1, 0, 0, 1),
    TEXCOORD_2: gltf.floats("VEC2", 2, 2, 3, 2, 2, 3),
  };
  const KHR_texture_transform = {
    offset: [0, 1],
    rotation: Math.PI / 2,
    scale: [0.5, 0.25],
    texCoord: 2,
  };
  const scene = await gltf.load({ attributes, material: 0 }, {
    images: [{ bufferView, mimeType: "image/png" }],
    samplers: [{ wrapS: 33071, wrapT: 33648, magFilter: 9728 }],
    textures: [{ source: 0, sampler: 0 }, { source: 0 }],
    materials: [{
      pbrMetallicRoughness: {
        baseColorFactor: [0.1, 0.2, 0.3, 0.4],
        baseColorTexture: { index: 0, extensions: { KHR_texture_transform } },
      },
      emissiveFactor: [1, 0.5, 0],
      emissiveTexture: { index: 1 },
      alphaMode: "MASK",
      alphaCutoff: 0.25,
      extensions: { KHR_materials_emissive_strength: { emissiveStrength: 8 } },
    }],
  });
  const { baseColor, alpha, emissive, alphaMode, alphaCutoff, baseTexture, emissiveTexture } =
    scene.shapes()[0].material;
  assertEquals([baseColor, alpha, emissive, alphaMode, alphaCutoff], [
    [0.1, 0.2, 0.3],
    0.4,
    [8, 4, 0],
    "mask",
    0.25,
  ]);
  assert(baseTexture && emissiveTexture);
  assertEquals([baseTexture.wrapU, baseTexture.wrapV, baseTexture.filter, emissiveTexture.wrapU], [
    "clamp",
    "mirror",
    "nearest",
    "repeat",
  ]);
  assertEquals([...baseTexture.image.data], [10, 20, 30, 40]);
  assertStrictEquals(baseTexture.image, emissiveTexture.image);
  // The extension's own example: from the lower left corner, u runs up and v runs right.
  assertClose(baseTexture.transform, [0, -0.5, 0.25, 0, 0, 1]);
  assertEquals(atCorners(scene, baseTexture.uvSet ? "uvs1" : "uvs"), [2, 2, 3, 2, 2, 3]);
  assertEquals(atCorners(scene, emissiveTexture.uvSet ? "uvs1" : "uvs"), [0, 0, 1, 0, 0, 1]);
});

Deno.test("glTF materials are opaque by default, and may be unlit, glossy or glass", async () => {
  const read = async (material: object) =>
    (await new GltfBuilder().load({ material: 0 }, { materials: [material] })).shapes()[0];
  const faint = { baseColorFactor: [1, 1, 1, 0.5] };
  assertEquals((await read({ pbrMetallicRoughness: faint })).blending, false);
  assertEquals((await read({ pbrMetallicRoughness: faint, alphaMode: "BLEND" })).blending, true);
  assertEquals((await read({ extensions: { KHR_materials_unlit: {} } })).material.unlit, true);
  const glossy = { KHR_materials_pbrSpecularGlossiness: { diffuseFactor: [1, 0, 0, 1] } };
  assertEquals((await read({ extensions: glossy })).material.baseColor, [1, 0, 0]);
  const glass = await read({
    extensions: { KHR_materials_transmission: { transmissionFactor: 1 } },
  });
  assertEquals([glass.material.transmission, glass.blending], [1, false]);
});

Deno.test("glTF lights and cameras stand at their nodes", async () => {
  const lights = [{
    type: "spot",
    intensity: 5,
    range: 9,
    color: [1, 0, 0],
    spot: { innerConeAngle: 0.1, outerConeAngle: 0.2 },
  }, { type: "directional" }];
  const lit = (light: number) => ({ KHR_lights_punctual: { light } });
  const scene = await new GltfBuilder().load({}, {
    extensions: { KHR_lights_punctual: { lights } },
    cameras: [{ type: "perspective" }],
    nodes: [
      { translation: [1, 2, 3], rotation: [-Math.SQRT1_2, 0, 0, Math.SQRT1_2], extensions: lit(0) },
      { camera: 0, translation: [0, 0, 7], extensions: lit(1) },
      { mesh: 0, extensions: { ...lit(1), KHR_node_visibility: { visible: false } } },
    ],
  });
  const [spot, sun, hidden] = scene.lights();
  assertClose([...spot.worldPosition, ...spot.worldDirection], [1, 2, 3, 0, -1, 0]);
  assertEquals([spot.intensity, spot.range, spot.color, spot.innerConeAngle, spot.outerConeAngle], [
    5,
    9,
    [1, 0, 0],
    0.1,
    0.2,
  ]);
  assertEquals([sun.type, sun.intensity, sun.range, hidden], [
    "directional",
    1,
    Infinity,
    undefined,
  ]);
  assertEquals(scene.viewpoints().map((viewpoint) => viewpoint.worldPosition), [[0, 0, 7]]);
  assertEquals(scene.stats().shapes, 0);
});

Deno.test("EXT_mesh_gpu_instancing makes a shape for each instance", async () => {
  const gltf = new GltfBuilder();
  const attributes = {
    TRANSLATION: gltf.floats("VEC3", 0, 0, 1, 0, 0, 2),
    SCALE: gltf.floats("VEC3", 1, 1, 1, 3, 3, 3),
  };
  const scene = await gltf.load({}, {
    nodes: [{
      mesh: 0,
      translation: [0, 0, 10],
      extensions: { EXT_mesh_gpu_instancing: { attributes } },
    }],
  });
  assertEquals(scene.stats(), {
    shapes: 2,
    triangles: 2,
    area: 10,
    min: [0, 0, 11],
    max: [6, 3, 12],
  });
});

Deno.test("a mirrored glTF node flips its winding, so that its front stays its front", async () => {
  const scene = await new GltfBuilder().load({}, { nodes: [{ mesh: 0, scale: [-1, 1, 1] }] });
  const [{ positions: [a, b, c], normals }] = scene.shapes()[0].triangles({ space: "world" });
  assertEquals((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]), 2);
  assertClose(normals[0], [0, 0, 1]);
});
