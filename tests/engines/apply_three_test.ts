// What needs no browser: which meshes are touched, and that they get their own materials back.
import { assert, assertEquals, assertRejects } from "@std/assert";
import * as THREE from "npm:three@0.187.0";
import {
  applyBakeToBabylon,
  applyBakeToPlayCanvas,
  applyBakeToThree,
  loadBake,
} from "../../engines/mod.ts";
import { folderTest } from "../cli/_run_task.ts";
import { writeMadeUpBake } from "./_made_up_bake.ts";

function meshOf(material: unknown, page?: number) {
  const geometry = new THREE.PlaneGeometry();
  geometry.setAttribute("uv1", geometry.attributes.uv);
  if (page !== undefined) geometry.userData.lightmap = { page, texCoord: 1 };
  return new THREE.Mesh(geometry, material);
}

folderTest(
  "three.js meshes get copies, and undo gives back and frees",
  {},
  async (folder: string) => {
    await writeMadeUpBake(folder);
    const from = await loadBake((file) => Deno.readFile(`${folder}/${file}`));
    const shared = new THREE.MeshStandardMaterial(), unlit = new THREE.MeshBasicMaterial();
    const meshes = [
      meshOf(shared, 0),
      meshOf(shared, 0),
      meshOf(shared, 1),
      meshOf([shared, unlit]),
    ];
    const [first, twin, other, mixed] = meshes, later = meshOf(shared);
    const { DataTexture } = THREE;
    const baked = await applyBakeToThree({ DataTexture }, new THREE.Group().add(...meshes), {
      from,
    });
    baked.add(later);
    assert(first.material === twin.material && first.material !== other.material);
    assertEquals([shared.lightMap, first.material.lightMap.channel], [null, 1]);
    assert(
      later.material !== shared && later.material === mixed.material[0] &&
        mixed.material[1] === unlit,
    );

    let freed = 0;
    for (const it of [other.material, other.material.lightMap]) {
      it.addEventListener("dispose", () => freed++);
    }
    twin.material = unlit;
    baked.undo();
    assertEquals(freed, 2);
    assert(
      [first.material, other.material, mixed.material[0], later.material].every((it) =>
        it === shared
      ),
    );
    assert(twin.material === unlit, "The application's own choice is lost");

    const warnings: string[] = [],
      onWarning = (text: string) => warnings.push(text);
    await applyBakeToThree(THREE, later, { from, onWarning });
    assertEquals(warnings.map((text) => text.includes("load the scene.glb")), [true]);
  },
);

Deno.test("wrong arguments are told", async () => {
  const from = "baked/", scene = new THREE.Scene();
  await assertRejects(() => applyBakeToThree(THREE, { scene }, { from }), TypeError, "gltf.scene");
  await assertRejects(() => applyBakeToThree(THREE, scene, from as never), TypeError, "{ from:");
  await assertRejects(() => applyBakeToBabylon(THREE, scene, { from }), TypeError, "Babylon.js");
  await assertRejects(() => applyBakeToPlayCanvas(THREE, scene, { from }), TypeError, "PlayCanvas");
});

folderTest("lights shine where the bake lacks them, in any frame", {}, async (folder: string) => {
  await writeMadeUpBake(folder);
  for (const indirect of [false, true]) {
    const from = async (file: string) => {
      const bytes = await Deno.readFile(`${folder}/${file}`),
        text = new TextDecoder().decode(bytes);
      const changed = text.replace(/"(in)?direct":\w+/, `"$1direct":${indirect}`);
      return file.endsWith(".json") ? new TextEncoder().encode(changed) : bytes;
    };
    const meshes = [0, undefined].map((page) => meshOf(new THREE.MeshStandardMaterial(), page));
    const frame = new THREE.Group().translateX(2);
    await applyBakeToThree(THREE, new THREE.Group().add(...meshes), { from, frame });
    frame.updateMatrixWorld();
    const shaders = meshes.map(({ material }) => {
      const shader = { ...THREE.ShaderLib.standard, uniforms: {} };
      material.onBeforeCompile(shader);
      return shader;
    });
    // The lightmaps and the probes were baked the opposite ways.
    const drops = shaders.map((it) => it.fragmentShader.includes("directDiffuse = vec3(0.)"));
    assertEquals(drops, [!indirect, indirect]);
    assertEquals(shaders[1].uniforms.bakedFrame.value.elements[12], -2);
  }
});
