import { assert, assertAlmostEquals, assertEquals } from "@std/assert";
import { transformPoint } from "../../geometry/mod.ts";
import { createImage } from "../../images/mod.ts";
import { encodeGltf } from "../../lightmaps/mod.ts";
import { loadScene } from "../../loaders/mod.ts";
import { Light, Scene, SceneNode, Shape, Viewpoint } from "../../scene/mod.ts";
import { COMPRESSIONS, writeSphere } from "../loaders/_compressed_gltf.ts";
import { gltfErrors, jsonOf } from "./_validate.ts";

const BOX = { type: "box", size: [1, 2, 3] } as const;
const box = () => ({ ...BOX, size: [...BOX.size] as [number, number, number] });

Deno.test("sheared, mirrored and flattened nodes keep their places in valid glTF", async () => {
  const matrices = [
    [1, 0, 0, 0, 0.7, 1, 0.2, 0, 0.1, -0.4, 2, 0, 5, 6, 7, 1],
    [0, 2, 0, 0, 3, 0.5, 0, 0, 0, 0, 1, 0, 1, 0, 0, 1],
    [1, 1, 0, 0, 0, 0, 0, 0, 0, 1, 1, 0, 0, 0, 2, 1],
    [1, 0, 0, 0, 2, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1],
  ];
  const scene = new Scene(), geometry = box(), material = {};
  for (const matrix of matrices) scene.add(new Shape({ geometry, material, matrix }));
  const glb = await encodeGltf(scene), shapes = (await loadScene(glb)).shapes();
  assertEquals(await gltfErrors(glb), []);
  assertEquals(jsonOf(glb).meshes.length, 1);
  matrices.forEach((matrix, i) => {
    const expected = transformPoint(matrix, [1, 2, 3]);
    transformPoint(shapes[i].worldMatrix, [1, 2, 3])
      .forEach((value, axis) => assertAlmostEquals(value, expected[axis], 1e-4));
  });
});

Deno.test("materials, textures, lights and viewpoints become glTF's", async () => {
  const image = createImage({ width: 2, height: 1, format: "rgb8", data: [255, 0, 0, 0, 9, 200] });
  const textured = new Shape({
    name: "crate",
    geometry: box(),
    material: { baseTexture: { image, transform: [2, 0, 1, 3, 0.5, 0] }, emissive: [8, 4, 0] },
  });
  const scene = new Scene().add(
    textured,
    new Shape({ geometry: box(), material: { transmission: 1, ior: 1.3, thickness: 1 } }),
    new SceneNode({ visible: false }).add(new Shape({ geometry: box() })),
    new Light({ type: "spot", color: [2, 1, 0], intensity: 5, outerConeAngle: 0.5 }),
    new Viewpoint({ name: "door" }),
  );
  const file = await encodeGltf(scene, { format: "gltf" }), read = await loadScene(file);
  assertEquals(await gltfErrors(file), []);
  const [crate, glass, ...others] = read.shapes(), [light] = read.lights();
  assertEquals([crate.name, others, read.viewpoints()[0].name], ["crate", [], "door"]);
  assertEquals([crate.material.emissive, crate.material.specular], [[8, 4, 0], 0]);
  assertEquals([...crate.material.baseTexture!.image.data.subarray(0, 3)], [255, 0, 0]);
  const before = textured.mesh().uvs!, after = crate.mesh().uvs!;
  for (let at = 0; at < before.length; at += 2) {
    assertEquals([after[at], after[at + 1]], [
      2 * before[at] + before[at + 1] + 0.5,
      3 * before[at + 1],
    ]);
  }
  assertEquals([glass.material.transmission, glass.material.ior], [1, 1.3]);
  assertEquals([light.color, light.intensity, light.outerConeAngle], [[1, 0.5, 0], 10, 0.5]);
});

for (const [name, compress] of Object.entries(COMPRESSIONS)) {
  Deno.test(`a kept document is written with ${name}, as it was`, async () => {
    const source = await writeSphere(compress),
      scene = await loadScene(source, { keepDocument: true });
    const glb = await encodeGltf(scene);
    assertEquals(await gltfErrors(glb), await gltfErrors(source));
    assertEquals(jsonOf(glb).extensionsUsed, jsonOf(source).extensionsUsed);
    assertAlmostEquals((await loadScene(glb)).stats().area, scene.stats().area, 0.01);
    assert(glb.length < 1.5 * source.length);
  });
}
