// Files as scanners, other countries' exporters and web servers give them.
import { assert, assertEquals, assertRejects, assertStringIncludes } from "@std/assert";
import { loadScene } from "../../loaders/mod.ts";
import { InputError } from "../../streams/input_error.ts";
import {
  assertClose,
  atCorners,
  bytesOf,
  inFolder,
  loadFiles,
  png,
  TRIANGLE_OBJ,
} from "./_files.ts";
import { GltfBuilder } from "./_gltf_builder.ts";

/** A triangle whose vertices have these colours, written with these types. */
function coloredPly([color, alpha]: string[], colors: string[]): string {
  const names = ["red", "green", "blue"].map((name) => `property ${color} ${name}\n`).join("");
  return `ply\nformat ascii 1.0\nelement vertex 3\nproperty float x\nproperty float y\nproperty float z
${names}property ${alpha} alpha\nelement face 1\nproperty list uchar int vertex_indices\nend_header
${
    ["0 0 0", "1 0 0", "0 1 0"].map((at, i) => `${at} ${colors[i % colors.length]}\n`).join("")
  }3 0 1 2`;
}

Deno.test("vertex colours whose alpha is 0 throughout are opaque, and odd ones spoil no others", async () => {
  const colorsOf = async (types: string, ...colors: string[]) =>
    atCorners(await loadFiles({ "a.ply": coloredPly(types.split(" "), colors) }), "colors").slice(
      0,
      8,
    );
  assertEquals(await colorsOf("uchar uchar", "255 0 0 0"), [1, 0, 0, 1, 1, 0, 0, 1]);
  assertEquals(await colorsOf("uchar uchar", "255 0 0 0", "0 0 0 255"), [1, 0, 0, 0, 0, 0, 0, 1]);
  assertEquals(await colorsOf("uchar float", "255 0 0 1", "0 0 0 0.5"), [1, 0, 0, 1, 0, 0, 0, 0.5]);
  assertEquals(await colorsOf("float float", "1 0 0 1", "nan 0 1e99 1"), [1, 0, 0, 1, 1, 0, 1, 1]);
  const obj = await loadFiles({ "a.obj": TRIANGLE_OBJ.replace(/^v.*/gm, "$& 1 0 0 0") });
  assertEquals(obj.shapes()[0].blending, false);

  const gltf = new GltfBuilder();
  const attributes = {
    POSITION: 0,
    COLOR_0: gltf.floats("VEC3", NaN, 0, 0, 0.5, Infinity, 0, 0, 0, 0),
    TEXCOORD_0: gltf.floats("VEC2", NaN, 1, 2, 3, 4, 5),
  };
  const scene = await gltf.load({ attributes });
  assertEquals(atCorners(scene, "colors").slice(0, 8), [1, 0, 0, 1, 0.5, 1, 0, 1]);
  assertEquals(atCorners(scene, "uvs"), [0, 1, 2, 3, 4, 5]);
});

Deno.test("each face of a PLY file shows the TextureFile of its texnumber", async () => {
  const ply = `ply\nformat ascii 1.0\ncomment TextureFile a.png\ncomment TextureFile b b.png
element vertex 4\nproperty float x\nproperty float y\nproperty float z\nelement face 4
property list uchar int vertex_indices\nproperty list uchar float texcoord\nproperty int texnumber
end_header\n0 0 0\n2 0 0\n0 1 0\n0 3 0
3 0 1 9 6 0 0 0 0 0 0 0\n3 0 1 2 6 0 0 1 0 0 1 1\n3 0 1 3 6 0 0 0.5 0 0 0.25 0\n3 1 3 2 6 0 0 0 0 0 0 -1\n`;
  const files = {
    "a.ply": ply,
    "a.png": await png(1, 1, 1, 255),
    "b b.png": await png(2, 2, 2, 255),
  };
  const shapes = (await loadFiles(files)).shapes();
  assertEquals(
    shapes.map((shape) => [shape.material.baseTexture?.image.data[0], [...shape.mesh().uvs!]]),
    [[2, [0, 1, 1, 1, 0, 0]], [1, [0, 1, 0.5, 1, 0, 0.75]], [undefined, [0, 1, 0, 1, 0, 1]]],
  );
  assertEquals(shapes.map((shape) => shape.bounds().max[1]), [1, 3, 3]);
});

Deno.test("decimal commas, and STL's keywords in two words, are read", async () => {
  const stl = "solid a\nfacet normal 0,0 0,0 1,0\nouterloop\nvertex 0 0 0\nvertex 2,5e0 0 0\n" +
    "vertex 0 -0,5 0\nEND LOOP\nend  facet\nend solid a\n";
  const obj = "mtllib a.mtl\nusemtl m\nv 0, 0, 0\nv +2,50 0 0\nv 0 -5,0E-1 0\nf 1 2 3";
  const scenes = [
    await loadFiles({ "a.stl": stl }),
    await loadFiles({ "a.obj": obj, "a.mtl": "newmtl m\nKd 0,25 1 0,5" }),
  ];
  for (const scene of scenes) {
    assertEquals([scene.bounds(), scene.warnings], [{ min: [0, -0.5, 0], max: [2.5, 0, 0] }, []]);
  }
  assertEquals(scenes[1].shapes()[0].material.baseColor, [0.25, 1, 0.5]);
});

Deno.test("what is scaled to nothing has no part in the bounds, but what is pressed flat has", async () => {
  const turn = [0.1, 0.2, 0.3, Math.sqrt(0.86)], far = { mesh: 0, translation: [0, -900, 0] };
  const scene = await new GltfBuilder().load({}, {
    nodes: [
      { mesh: 0, scale: [1, 1, 0] },
      { ...far, scale: [0, 0, 0] },
      { ...far, scale: [0, 1, 1] },
      { rotation: turn, scale: [0, 3, 0], children: [4] },
      { ...far, rotation: turn },
    ],
  });
  const { min, max } = scene.stats(), expected = { min: [0, 0, 0], max: [2, 1, 0] };
  assertEquals([scene.bounds(), { min, max }], [expected, expected]);
  const vrml = await loadFiles({
    "a.wrl": `#VRML V2.0 utf8\nShape { geometry Box {} } Transform { translation 50 0 0 scale 0 0 0
      children Shape { geometry IndexedFaceSet { coordIndex [0 1 2] coord Coordinate { point [0 0 0 1 0 0 0 1 0] } } } }`,
  });
  assertClose([vrml.stats().max[0], vrml.bounds().max[0]], [1, 1]);
});

Deno.test("a glTF file of a later version loads, unless its minVersion forbids that", async () => {
  const load = (asset: object) => new GltfBuilder().load({}, { asset });
  assertEquals((await load({ version: "2.3", minVersion: "2.0" })).stats().area, 1);
  await assertRejects(() => load({ version: "2.3", minVersion: "2.1" }), InputError, "glTF 2.1");
});

Deno.test("a web page or a Git LFS pointer in the place of a file is called that", async () => {
  const page = '\n<!-- x -->\n<!DOCTYPE html>\n<html lang="en"><title>Sign in</title>';
  for (const name of ["a.gltf", "a.glb", "a.obj", "a.stl", "a.x3d"]) {
    await assertRejects(
      () => loadFiles({ [name]: page }),
      InputError,
      `${name}: this is an HTML page`,
    );
  }
  const json = JSON.stringify(new GltfBuilder().json({}, { buffers: [{ uri: "a.bin" }] }));
  await assertRejects(() => loadFiles({ "a.gltf": json, "a.bin": page }), InputError, "HTML page");
  const pointer = "version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 12\n";
  await assertRejects(() => loadFiles({ "a.glb": pointer }), InputError, "Git LFS pointer");
});

const NAMING = (...names: string[]) =>
  names.map((name, i) => `mtllib ${name}\nusemtl m${i}\n${TRIANGLE_OBJ}`).join("");

Deno.test("a scene on a network share reads its own files, and no other machine's", async () => {
  // Outside Windows, two slashes lead to the local disk as one does.
  if (Deno.build.os === "windows") return;
  await inFolder(
    { "a.obj": NAMING("a.mtl", "//elsewhere/b.mtl"), "a.mtl": "newmtl m0\nKd 1 0 0" },
    async (folder) => {
      const scene = await loadScene(`/${folder}/a.obj`);
      assertEquals([scene.shapes()[0].material.baseColor, scene.warnings.length], [[1, 0, 0], 1]);
      assertStringIncludes(scene.warnings[0], "on the network, which was not allowed");
    },
  );
});

Deno.test("root confines a scene to a folder, links included, and tells nothing of the rest", async () => {
  const library = [0, 1, 2, 3, 4, 5].map((i) => `newmtl m${i}\nKd 1 0 0\n`).join("");
  await inFolder(
    { "up/in/good.mtl": "newmtl m0\nKd 0 1 0", "up2/b.mtl": library },
    async (folder) => {
      await Deno.symlink(`${folder}/up2`, `${folder}/up/link`);
      await Deno.symlink(`${folder}/up`, `${folder}/alias`);
      const outside = [
        "../up2/b.mtl",
        `${folder}/up2/b.mtl`,
        "link/b.mtl",
        "LINK/B.mtl",
        "../up2/gone.mtl",
      ];
      const obj = NAMING("in/good.mtl", ...outside);
      await Deno.writeTextFile(`${folder}/up/a.obj`, obj);
      const root = `${folder}/alias/`;
      for (const source of [`${folder}/up/a.obj`, bytesOf(obj)]) {
        const scene = await loadScene(source, { root });
        assertEquals(scene.shapes().map(({ material }) => material.baseColor![1]), [
          1,
          0.8,
          0.8,
          0.8,
          0.8,
          0.8,
        ]);
        assertEquals(
          scene.warnings.filter((text) => text.endsWith("outside the root folder")).length,
          5,
        );
      }
      assertEquals((await loadScene(`${folder}/up/a.obj`)).shapes()[1].material.baseColor, [
        1,
        0,
        0,
      ]);
      await assertRejects(
        () => loadScene(bytesOf(obj), { root: `${folder}/no` }),
        InputError,
        "no such folder",
      );
    },
  );
});

Deno.test("a misspelt or ill-typed option is named, and those of others are let be", async () => {
  const load = (options: unknown) => loadScene(bytesOf(`${TRIANGLE_OBJ}curv`), options as object);
  for (
    const [options, message] of [
      [{ alowNetwork: true }, "no option alowNetwork; did you mean allowNetwork?"],
      [{ max_nodes: 5 }, "did you mean maxNodes?"],
      [{ singal: AbortSignal.abort() }, "did you mean signal?"],
      [{ textures: "no" }, 'textures must be true or false, not "no"'],
      [{ materials: "flat" }, 'materials must be "full" or "matte"'],
      ["a.obj", "options must be an object"],
    ] as const
  ) await assertRejects(() => load(options), TypeError, message);
  await assertRejects(() => load({ textureSize: 0.5 }), RangeError, "textureSize");
  const heard: string[] = [], onNote = (text: string) => heard.push(text);
  const scene = await load({
    onNote,
    size: 8,
    files: "a",
    material: {},
    texture: "a.png",
    signal: null,
  });
  assert(heard.length === 1 && heard[0] === scene.warnings[0]);
});
