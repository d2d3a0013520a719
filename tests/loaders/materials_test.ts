// The physical model as each format gives it, and what becomes of textures that cannot be read.
import { assert, assertEquals, assertStrictEquals } from "@std/assert";
import { loadScene } from "../../loaders/mod.ts";
import type { Material } from "../../scene/material.ts";
import { isPhysical } from "../../scene/material_model.ts";
import { matteLook } from "../../scene/matte_look.ts";
import { deserializeComponent, type Scene, serializeComponent } from "../../scene/mod.ts";
import { COMPRESSIONS, writeSphere } from "./_compressed_gltf.ts";
import { assertClose, type Files, loadFiles, png, TRIANGLE_OBJ } from "./_files.ts";
import { GltfBuilder } from "./_gltf_builder.ts";

/** Loads a glTF triangle of one material. Texture `i` shows the file `i.png`. */
function loadMaterial(material: object, files: Files = {}, options = {}): Promise<Scene> {
  const numbers = [0, 1, 2];
  const json = new GltfBuilder().json({ material: 0 }, {
    materials: [material],
    textures: numbers.map((source) => ({ source })),
    images: numbers.map((i) => ({ uri: `${i}.png` })),
  });
  return loadFiles({ "a.gltf": JSON.stringify(json), ...files }, options);
}

const materialOf = (scene: Scene): Material => scene.shapes()[0].material;

const EVERYTHING = {
  pbrMetallicRoughness: {
    metallicFactor: 0.25,
    roughnessFactor: 0.5,
    baseColorTexture: { index: 0 },
    metallicRoughnessTexture: { index: 1, texCoord: 1 },
  },
  normalTexture: {
    index: 1,
    scale: 2,
    extensions: { KHR_texture_transform: { scale: [3, 4] } },
  },
  extensions: {
    KHR_materials_ior: { ior: 1.33 },
    KHR_materials_specular: {
      specularFactor: 0.75,
      specularColorFactor: [2, 1, 0],
      specularTexture: { index: 1 },
      specularColorTexture: { index: 0 },
    },
    KHR_materials_transmission: { transmissionFactor: 0.5, transmissionTexture: { index: 1 } },
    KHR_materials_volume: {
      thicknessFactor: 0.1,
      attenuationColor: [1, 0.5, 0],
      attenuationDistance: 3,
    },
  },
};

Deno.test("a glTF material keeps every part of the model, also when it is saved", async () => {
  const files = { "0.png": await png(1, 2, 3, 255), "1.png": await png(4, 5, 6, 7) };
  const scene = await loadMaterial(EVERYTHING, files), material = materialOf(scene);
  const { metallic, roughness, normalScale, ior, specular, transmission, thickness } = material;
  assertEquals(
    [metallic, roughness, normalScale, ior, specular, transmission, thickness],
    [0.25, 0.5, 2, 1.33, 0.75, 0.5, 0.1],
  );
  assertEquals(
    [material.specularColor, material.attenuationColor, material.attenuationDistance],
    [[2, 1, 0], [1, 0.5, 0], 3],
  );
  assertEquals(
    scene.textures().map(({ colorSpace, uvSet, image }) => `${colorSpace} ${uvSet} ${image.data}`),
    ["srgb 0 1,2,3,255", "linear 1 4,5,6,7", "linear 0 4,5,6,7", "linear 0 4,5,6,7"]
      .concat("srgb 0 1,2,3,255", "linear 0 4,5,6,7"),
  );
  assertClose(material.normalTexture!.transform, [3, 0, 0, 4, 0, 0]);
  assertEquals([material.alpha, scene.shapes()[0].blending, scene.warnings], [1, false, []]);
  assertEquals(materialOf(deserializeComponent(serializeComponent(scene)) as Scene), material);

  const look = matteLook(scene.shapes()[0]);
  assertEquals([look.material.alpha, look.blending], [0.54, true]);
  const matte = await loadMaterial(EVERYTHING, { "0.png": files["0.png"] }, { materials: "matte" });
  assertEquals([materialOf(matte), matte.warnings], [look.material, []]);
});

Deno.test("glTF's default material is a rough metal, and an unlit one is not physical", async () => {
  for (const scene of [await new GltfBuilder().load(), await loadMaterial({})]) {
    assertEquals([materialOf(scene).metallic, materialOf(scene).roughness], [1, 1]);
  }
  assert(!isPhysical(materialOf(await loadMaterial({ extensions: { KHR_materials_unlit: {} } }))));
});

Deno.test("specular and glossiness become a coat of that reflectance, and a roughness", async () => {
  const glossy = { specularFactor: [1, 0.5, 0.04], glossinessFactor: 0.8 };
  const load = async (more: object) =>
    materialOf(
      await loadMaterial(
        { extensions: { KHR_materials_pbrSpecularGlossiness: { ...glossy, ...more } } },
        { "0.png": await png(9, 9, 9, 255, 9, 9, 9, 100) },
      ),
    );
  const plain = await load({}), mapped = await load({ specularGlossinessTexture: { index: 0 } });
  assertClose(plain.specularColor!.map((value) => 0.04 * value), glossy.specularFactor);
  assertClose([plain.metallic!, plain.roughness!, mapped.roughness!], [0, 0.2, 1]);
  assertEquals([...mapped.metallicRoughnessTexture!.image.data], [255, 51, 255, 255, 175, 255]);
  assertEquals(mapped.specularColorTexture!.colorSpace, "srgb");
});

Deno.test("each glTF extension outside the model gets one warning", async () => {
  const extensions = { KHR_materials_sheen: {}, KHR_materials_clearcoat: {} };
  const scene = await new GltfBuilder().load({}, {
    extensionsUsed: ["KHR_materials_sheen", "KHR_materials_ior"],
    materials: [{ extensions }, { extensions }],
    meshes: [{ primitives: [0, 1].map((material) => ({ attributes: { POSITION: 0 }, material })) }],
  });
  assertEquals(scene.warnings.map((text) => text.match(/KHR\w+/)![0]), Object.keys(extensions));
});

Deno.test("glTF tangents follow morphs and skins, and need normals", async () => {
  const gltf = new GltfBuilder(), thrice = (...one: number[]) => [...one, ...one, ...one];
  const TANGENT = gltf.floats("VEC4", 2, 0, 0, -1, 1, 0, 0, 1, 0, 0, 0, 1);
  const attributes = {
    POSITION: 0,
    TANGENT,
    NORMAL: gltf.floats("VEC3", ...thrice(0, 0, 1)),
    JOINTS_0: gltf.accessor("VEC4", new Uint8Array(12)),
    WEIGHTS_0: gltf.floats("VEC4", ...thrice(1, 0, 0, 0)),
  };
  const targets = [{ TANGENT: gltf.floats("VEC3", -2, 1, 0, -1, -1, 0, 1, 0, 0) }];
  const scene = await gltf.load({ attributes, targets }, {
    skins: [{ joints: [3] }],
    nodes: [{ mesh: 0 }, { mesh: 0, weights: [1] }, { mesh: 0, skin: 0, weights: [1] }]
      .map((node): object => node).concat({ rotation: [0, 0, Math.SQRT1_2, Math.SQRT1_2] }),
  });
  const saved = deserializeComponent(serializeComponent(scene)) as Scene;
  const [still, morphed, skinned] = saved.shapes().map((shape) => shape.mesh().tangents);
  assertClose(still, [1, 0, 0, -1, 1, 0, 0, 1, 1, 0, 0, 1]);
  assertClose(morphed, [0, 1, 0, -1, 0, -1, 0, 1, 1, 0, 0, 1]);
  assertClose(skinned, [-1, 0, 0, -1, 1, 0, 0, 1, 0, 1, 0, 1]);
  const flat = await gltf.load({ attributes: { POSITION: 0, TANGENT } });
  assertEquals(flat.shapes()[0].mesh().tangents, undefined);
});

Deno.test("Draco keeps tangents", async () => {
  const bytes = await writeSphere((document) => {
    const [primitive] = document.getRoot().listMeshes()[0].listPrimitives();
    const normals = primitive.getAttribute("NORMAL")!,
      values = new Float32Array(4 * normals.getCount());
    const tangents = normals.clone().setType("VEC4")
      .setArray(values.map((_, i) => [0.6, 0, 0.8, -1][i % 4]));
    primitive.setAttribute("TANGENT", tangents);
    COMPRESSIONS.Draco(document);
  });
  const { tangents } = (await loadScene(bytes)).shapes()[0].mesh();
  assertClose(tangents!.subarray(-4), [0.6, 0, 0.8, -1], 0.01);
});

async function loadMtl(statements: string, files: Files = {}): Promise<Material> {
  const obj = `mtllib a.mtl\nusemtl m\n${TRIANGLE_OBJ}`;
  return materialOf(
    await loadFiles({ "a.obj": obj, "a.mtl": `newmtl m\n${statements}`, ...files }),
  );
}

Deno.test("an MTL material is physical only with Pr, Pm or their maps", async () => {
  assert(!isPhysical(await loadMtl("Ns 250\nNi 1.45\nKs 1 1 1\nmap_Bump lost.png")));
  const { metallic, roughness, ior } = await loadMtl("Pm 1\nNs 250\nNi 1.45");
  assertEquals([metallic, roughness, ior], [1, 0.5, 1.45]);
  const files = {
    "r.png": await png(50, 50, 50, 255, 90, 90, 90, 255),
    "m.png": await png(200, 0, 0, 255),
    "n.png": await png(128, 128, 255, 255),
  };
  const mapped = await loadMtl(
    "Pr 0.5\nmap_Pr r.png\nmap_Pm -imfchan r m.png\nmap_Bump -bm 2 n.png",
    files,
  );
  assertEquals([mapped.roughness, mapped.metallic, mapped.normalScale], [0.5, 1, 2]);
  assertEquals([...mapped.metallicRoughnessTexture!.image.data], [255, 50, 200, 255, 90, 200]);
  assertEquals(mapped.normalTexture!.colorSpace, "linear");
  assertEquals((await loadMtl("Pr 0.5\nbump r.png", files)).normalTexture, undefined);
});

async function loadAppearance(fields: string, files: Files = {}): Promise<Material> {
  const text = `#X3D V4.0 utf8\nShape { appearance Appearance { ${fields} } geometry Box {} }`;
  return materialOf(await loadFiles({ "a.x3dv": text, ...files }));
}

Deno.test("of X3D's materials, only PhysicalMaterial is physical", async () => {
  assert(!isPhysical(await loadAppearance("material Material { shininess 1 }")));
  const material = await loadAppearance(
    `material PhysicalMaterial { roughness 0.25 normalScale 3
      metallicRoughnessTexture DEF T ImageTexture { url "t.png" } normalTexture USE T }`,
    { "t.png": await png(1, 2, 3, 255) },
  );
  assertEquals([material.metallic, material.roughness, material.normalScale], [1, 0.25, 3]);
  assertEquals(material.metallicRoughnessTexture!.colorSpace, "linear");
  assertStrictEquals(material.metallicRoughnessTexture!.image, material.normalTexture!.image);
});

Deno.test("a texture that cannot be read makes no light, in any format", async () => {
  const glows = ({ unlit, emissive }: Material) =>
    !!(unlit || emissive?.some((value) => value > 0));
  const vrml1 = `#VRML V1.0 ascii\nSeparator { Texture2 { filename "0.png" }
    Material { ambientColor [] diffuseColor [] emissiveColor 1 1 1 } Cube {} }`;
  const image = 'ImageTexture { url "0.png" }';
  const loads: ((files: Files) => Promise<Material | Scene>)[] = [
    (files) => loadMaterial({ emissiveFactor: [1, 1, 1], emissiveTexture: { index: 0 } }, files),
    (files) =>
      loadMaterial({
        pbrMetallicRoughness: { baseColorTexture: { index: 0 } },
        extensions: { KHR_materials_unlit: {} },
      }, files),
    (files) => loadMtl("Ke 1 1 1\nmap_Ke 0.png", files),
    (files) => loadAppearance(`texture ${image}`, files),
    (files) => loadAppearance(`texture MultiTexture { texture [ ${image} ] }`, files),
    (files) => loadAppearance(`material UnlitMaterial { emissiveTexture ${image} }`, files),
    (files) =>
      loadAppearance(`material Material { emissiveColor 1 1 1 emissiveTexture ${image} }`, files),
    (files) => loadFiles({ "a.wrl": vrml1, ...files }),
  ];
  const good = await png(9, 9, 9, 255);
  for (const [i, load] of loads.entries()) {
    const found = [];
    for (const files of [{ "0.png": good }, { "0.png": good.slice(0, 40) }, {}] as Files[]) {
      const result = await load(files);
      found.push(glows("shapes" in result ? materialOf(result) : result));
    }
    assertEquals(found, [true, false, false], `case ${i}`);
  }
  assert(!glows(await loadAppearance('texture MovieTexture { url "a.mp4" }')));
  assert(glows(await loadAppearance("texture ImageTexture {}")));
});
