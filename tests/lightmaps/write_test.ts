// The user's own document, with lightmaps.
import {
  assert,
  assertAlmostEquals,
  assertEquals,
  assertRejects,
  assertStringIncludes,
} from "@std/assert";
import { boxMesh } from "../../geometry/mod.ts";
import {
  createImage,
  decodeImage,
  encodePng,
  srgbToLinear,
  toLinearImage,
} from "../../images/mod.ts";
import { bakeLightmaps, encodeGltf, unwrapScene } from "../../lightmaps/mod.ts";
import { loadScene } from "../../loaders/mod.ts";
import { Scene } from "../../scene/mod.ts";
import { COMPRESSIONS, writeSphere } from "../loaders/_compressed_gltf.ts";
import { assertWithin, block, floor, GREY, sun, WHITE } from "./_baking.ts";
import { LitScene } from "./_lit_scene.ts";
import { gltfErrors, jsonOf } from "./_validate.ts";

const QUICK = { size: 64, samples: 16, backend: "cpu", threads: 1, sky: WHITE } as const;
const dataUri = (bytes: Uint8Array, type: string) =>
  `data:${type};base64,${btoa(String.fromCharCode(...bytes))}`;
const png = dataUri(
  await encodePng(createImage({ width: 1, height: 1, format: "rgb8", data: [255, 128, 0] })),
  "image/png",
);

/** A glTF file of boxes. `more` is given a function that adds an accessor. */
function boxes(
  more: (
    add: (values: ArrayLike<number>, type: string, rest?: object) => number,
    primitive: { attributes: object },
  ) => object,
): Uint8Array {
  const { positions, normals, uvs, indices } = boxMesh({ size: [1, 1, 1] });
  const accessors: object[] = [], bufferViews: object[] = [], buffers: object[] = [];
  const add = (values: ArrayLike<number>, type: string, rest = {}) => {
    const array = values instanceof Uint32Array || values instanceof Uint16Array
      ? values
      : Float32Array.from(values);
    const { byteLength } = array, width = +type.slice(3) || 1;
    const componentType = array instanceof Float32Array
      ? 5126
      : array instanceof Uint32Array
      ? 5125
      : 5123;
    buffers.push({
      byteLength,
      uri: dataUri(new Uint8Array(array.slice().buffer), "application/octet-stream"),
    });
    bufferViews.push({ buffer: buffers.length - 1, byteLength });
    return accessors.push({
      bufferView: buffers.length - 1,
      componentType,
      type,
      count: array.length / width,
      ...rest,
    }) - 1;
  };
  const attributes = {
    POSITION: add(positions, "VEC3", { min: [-0.5, -0.5, -0.5], max: [0.5, 0.5, 0.5] }),
    NORMAL: add(normals!, "VEC3"),
    TEXCOORD_0: add(uvs!, "VEC2"),
  };
  const primitive = { attributes, indices: add(indices, "SCALAR") };
  const json = { meshes: [{ name: "box", primitives: [primitive] }], ...more(add, primitive) };
  return new TextEncoder().encode(
    JSON.stringify({ asset: { version: "2.0" }, accessors, bufferViews, buffers, ...json }),
  );
}

async function unwrapped(file: Uint8Array, options = {}) {
  const scene = await loadScene(file, { keepDocument: true }), notes: string[] = [];
  const layout = await unwrapScene(scene, {
    size: 128,
    threads: 1,
    onWarning: (note) => notes.push(note),
    ...options,
  });
  const glb = await encodeGltf(scene, { layout, onWarning: (note) => notes.push(note) });
  assertEquals(await gltfErrors(glb), []);
  return { json: jsonOf(glb), glb, notes };
}

Deno.test("each instance is a mesh of its own that shares the other accessors", async () => {
  const { json } = await unwrapped(boxes((add) => ({
    extensionsUsed: ["EXT_mesh_gpu_instancing"],
    nodes: [
      { mesh: 0, name: "left" },
      { mesh: 0, name: "right", translation: [2, 0, 0] },
      {
        mesh: 0,
        extensions: {
          EXT_mesh_gpu_instancing: { attributes: { TRANSLATION: add([0, 2, 0, 0, 4, 0], "VEC3") } },
        },
      },
    ],
  })));
  const primitives = json.meshes.map((mesh: { primitives: object[] }) => mesh.primitives[0]);
  const distinct = (read: (primitive: typeof primitives[0]) => unknown) =>
    new Set(primitives.map(read)).size;
  assertEquals(json.meshes.map(({ name }: { name: string }) => name), ["box", "box", "box", "box"]);
  assertEquals([
    distinct((one) => one.attributes.POSITION),
    distinct((one) => one.indices),
    distinct((one) => one.attributes.TEXCOORD_1),
  ], [1, 1, 4]);
  assertEquals(primitives[3].extras, { lightmap: { page: 0, texCoord: 1 } });
  assertEquals([json.accessors.length, json.nodes[4].translation, json.extensionsUsed], [8, [
    0,
    4,
    0,
  ], undefined]);
});

Deno.test("what moves, glass and large sets get no lightmap, with a note, and all else survives", async () => {
  const file = boxes((add, primitive) => {
    const input = add([0, 1], "SCALAR", { min: [0], max: [1] }),
      output = add([0, 0, 0, 0, 1, 0], "VEC3");
    const skinning = {
      JOINTS_0: add(new Uint16Array(96), "VEC4"),
      WEIGHTS_0: add(new Float32Array(96).map((_, i) => +!(i % 4)), "VEC4"),
    };
    const pointer = {
      path: "pointer",
      extensions: { KHR_animation_pointer: { pointer: "/materials/0/emissiveFactor" } },
    };
    return {
      extensionsUsed: [
        "KHR_materials_transmission",
        "KHR_materials_sheen",
        "EXT_mesh_gpu_instancing",
        "KHR_animation_pointer",
        "VENDOR_wax",
      ],
      images: [{ uri: png, name: "unused" }, { uri: png, name: "wax" }],
      textures: [{ source: 1 }],
      materials: [
        {
          name: "felt",
          extras: { id: 7 },
          extensions: {
            KHR_materials_sheen: { sheenRoughnessFactor: 0.3 },
            VENDOR_wax: { depthTexture: { index: 0 } },
          },
        },
        { extensions: { KHR_materials_transmission: { transmissionFactor: 1 } } },
      ],
      meshes: [
        { primitives: [{ ...primitive, material: 0, extras: { own: true } }] },
        { primitives: [{ ...primitive, material: 1 }] },
        {
          primitives: [{ ...primitive, targets: [{ NORMAL: add(new Float32Array(72), "VEC3") }] }],
        },
        { primitives: [{ ...primitive, attributes: { ...primitive.attributes, ...skinning } }] },
      ],
      nodes: [
        { name: "table", mesh: 0 },
        { name: "hinge", children: [2] },
        { name: "door", mesh: 0 },
        { name: "vase", mesh: 1 },
        { name: "face", mesh: 2 },
        { name: "arm", mesh: 3, skin: 0 },
        {
          name: "grass",
          mesh: 0,
          extensions: {
            EXT_mesh_gpu_instancing: {
              attributes: { TRANSLATION: add(new Float32Array(300), "VEC3") },
            },
          },
        },
      ],
      scenes: [{ nodes: [0, 1, 3, 4, 5, 6] }],
      skins: [{ joints: [1] }],
      animations: [{
        name: "open",
        samplers: [{ input, output }],
        channels: [{ sampler: 0, target: { node: 1, path: "translation" } }, {
          sampler: 0,
          target: pointer,
        }],
      }],
    };
  });
  const { json, notes } = await unwrapped(file),
    source = JSON.parse(new TextDecoder().decode(file));
  const extras = json.nodes.map(({ mesh }: { mesh: number }) =>
    json.meshes[mesh]?.primitives[0].extras
  );
  assertEquals(extras, [
    { own: true, lightmap: { page: 0, texCoord: 1 } },
    undefined,
    { own: true },
    undefined,
    undefined,
    undefined,
    { own: true },
  ]);
  for (
    const words of [
      'animated ("door")',
      'glass ("vase")',
      'morphed ("face")',
      "skinned",
      "100 meshes get no lightmap, as they are in a large set",
    ]
  ) {
    assertStringIncludes(notes.join("\n"), words);
  }
  assertEquals(json.extensionsUsed.sort(), source.extensionsUsed.sort());
  assertEquals([json.animations[0].name, json.animations[0].channels], [
    "open",
    source.animations[0].channels,
  ]);
  const [{ name, extras: own, extensions }] = json.materials;
  assertEquals([name, own, extensions.KHR_materials_sheen.sheenRoughnessFactor], [
    "felt",
    { id: 7 },
    0.3,
  ]);
  assertEquals(
    json.images[json.textures[extensions.VENDOR_wax.depthTexture.index].source].name,
    "wax",
  );
});

Deno.test("what moves leaves no shadow behind", async () => {
  const cart = block([0, 1, 0], [1, 0.2, 1]),
    scene = new Scene().add(floor(2), cart, sun([0, 1, 0]));
  cart.dynamic = true;
  const { layout, pages } = await bakeLightmaps(scene, { ...QUICK, size: 16, sky: [0, 0, 0] });
  assertWithin(
    (await LitScene.read(await encodeGltf(scene, { layout }), pages)).at([0, 0, 0])[0],
    1,
    0.01,
  );
});

Deno.test("a second set of coordinates is never lost, and is reused on request", async () => {
  const withSecond = (material: object) =>
    boxes((add, primitive) => ({
      images: [{ uri: png }],
      textures: [{ source: 0 }],
      materials: [material],
      meshes: [{
        name: "box",
        primitives: [{
          ...primitive,
          material: 0,
          attributes: {
            ...primitive.attributes,
            TEXCOORD_1: add(boxMesh().uvs!, "VEC2", { name: "theirs" }),
          },
        }],
      }],
      nodes: [{ mesh: 0 }],
    }));
  const setsOf = (
    { meshes: [{ primitives: [{ attributes, extras }] }], accessors }: ReturnType<typeof jsonOf>,
  ) => [
    extras.lightmap.texCoord,
    [1, 2, 3].find((set) => accessors[attributes[`TEXCOORD_${set}`]]?.name === "theirs"),
    Object.keys(attributes).length,
  ];
  assertEquals(
    setsOf((await unwrapped(withSecond({ occlusionTexture: { index: 0, texCoord: 1 } }))).json),
    [2, 1, 5],
  );
  const first = await unwrapped(withSecond({}), { keepUv: true });
  assertEquals(setsOf(first.json), [1, 2, 5]);
  assertStringIncludes(first.notes[0], '"box"');
  const again = await unwrapped(first.glb, { keepUv: true });
  assertEquals([again.notes, setsOf(again.json)], [[], [1, 2, 5]]);
  const uvsOf = async (glb: Uint8Array) =>
    (await LitScene.read(glb, [])).triangles.map(({ uvs }) => uvs);
  assertEquals(await uvsOf(again.glb), await uvsOf(first.glb));
});

for (const name of ["Draco", "meshopt"]) {
  Deno.test(`${name} stays, and keeps the coordinates to a small part of a texel`, async () => {
    const source = await writeSphere(COMPRESSIONS[name]),
      scene = await loadScene(source, { keepDocument: true });
    const layout = await unwrapScene(scene, { size: 2048 }),
      glb = await encodeGltf(scene, { layout });
    assertEquals([await gltfErrors(glb), jsonOf(glb).extensionsRequired], [
      [],
      jsonOf(source).extensionsRequired,
    ]);
    const [{ uvs }] = layout.shapes, read = (await loadScene(glb)).shapes()[0].mesh().uvs1!;
    for (let at = 0; at < read.length; at += 14) {
      assert(
        uvs.some((u, i) =>
          i % 2 === 0 && Math.hypot(u - read[at], uvs[i + 1] - read[at + 1]) < 0.05 / 2048
        ),
      );
    }
  });
}

/** A written scene, read with one of its textures in place of the lightmap. */
async function textureOf(glb: Uint8Array) {
  const { io } = await import("./_validate.ts"),
    [texture] = (await io.readBinary(glb)).getRoot().listTextures().slice(-1);
  return await LitScene.read(glb, [toLinearImage(await decodeImage(texture.getImage()!))]);
}

Deno.test("occlusion goes into occlusionTexture, and shapes without a lightmap keep their material", async () => {
  const moving = block([0, 5, 0], WHITE, GREY),
    scene = new Scene().add(floor(4, GREY), block([0, 0.3, 0], [2, 0.1, 2], GREY), moving);
  moving.dynamic = true;
  const { layout, pages } = await bakeLightmaps(scene, { ...QUICK, occlusion: 1 });
  const glb = await encodeGltf(scene, { layout, occlusion: pages }),
    { materials, meshes } = jsonOf(glb),
    lit = await textureOf(glb);
  assertEquals(await gltfErrors(glb), []);
  assertEquals(
    meshes.map((mesh: typeof meshes) =>
      materials[mesh.primitives[0].material].occlusionTexture?.texCoord
    ),
    [1, 1, undefined],
  );
  assert(lit.at([0, 0, 0])[0] < srgbToLinear(0.12) && lit.at([0, 0.35, 0])[0] > 0.97);
});

Deno.test("colour × light goes into KHR_materials_unlit, and cut-outs keep their texture", async () => {
  const image = createImage({
    width: 2,
    height: 1,
    format: "rgba8",
    data: [255, 0, 0, 255, 0, 0, 255, 255],
  });
  const scene = new Scene().add(
    block([0, 0, 0], WHITE, {
      baseColor: [0.8, 0.8, 0.4],
      baseTexture: { image, wrapU: "clamp" },
      emissive: [0, 0.25, 0],
    }),
    block([9, 0, 0], WHITE, { baseTexture: { image }, alphaMode: "mask" }),
  );
  const { layout, pages } = await bakeLightmaps(scene, { ...QUICK, sky: [0.25, 0.25, 0.25] });
  const glb = await encodeGltf(scene, { layout, unlit: pages, exposure: 2 }),
    lit = await textureOf(glb);
  assertEquals(await gltfErrors(glb), []);
  [[-0.4, 0.4, 0.5, 0], [0.4, 0, 0.5, 0.2]].forEach(([x, ...color]) =>
    lit.at([x, 0.5, 0]).forEach((value, k) => assertAlmostEquals(value, color[k], 0.02))
  );
  const [plain, leaf] = (await loadScene(glb)).shapes();
  assertEquals(
    [plain.material.unlit, leaf.material.unlit, leaf.material.baseTexture!.image.width],
    [true, true, 2],
  );
  assertAlmostEquals(leaf.mesh().colors![0], 0.5, 0.03);
});

Deno.test("a scene with nothing to light, or too much, is refused with what to change", async () => {
  await assertRejects(
    () => unwrapScene(new Scene()),
    RangeError,
    "nothing to light: it shows no triangles",
  );
  await assertRejects(
    () => unwrapScene(new Scene().add(block([0, 0, 0], WHITE, { transmission: 1 }))),
    RangeError,
    "is glass. Add an opaque one",
  );
  const crowd = new Scene().add(
    ...Array.from({ length: 40 }, (_, i) => block([2 * i, 0, 0], WHITE)),
  );
  await assertRejects(() => unwrapScene(crowd, { size: 8 }), RangeError, "size");
});
