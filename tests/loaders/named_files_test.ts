import { assertEquals, assertRejects, assertStrictEquals, assertStringIncludes } from "@std/assert";
import { loadScene } from "../../loaders/mod.ts";
import type { Scene } from "../../scene/scene.ts";
import { InputError } from "../../streams/input_error.ts";
import { bytesOf, inFolder, loadFiles, onServer, png, TRIANGLE_OBJ } from "./_files.ts";

const PICTURE = await png(1, 2, 3, 255);

/** A model with a triangle for each texture name. */
function model(names: string[], folder = ""): Record<string, string> {
  return {
    [`${folder}a.obj`]: `mtllib a.mtl\n${
      names.map((_, i) => `usemtl m${i}\n${TRIANGLE_OBJ}`).join("")
    }`,
    [`${folder}a.mtl`]: names.map((name, i) => `newmtl m${i}\nmap_Kd ${name}\n`).join(""),
  };
}

const imagesOf = (scene: Scene) =>
  scene.shapes().map(({ material }) => material.baseTexture?.image);
const found = (scene: Scene) => imagesOf(scene).map((image) => image !== undefined);

Deno.test("a texture is found through spaces, backslashes, wrong case and stale folders, and read once", async () => {
  const names = [
    "Maps/Old Oak.png",
    "Maps/Old%20Oak.png",
    ".\\Maps\\Old Oak.png",
    "maps\\OLD OAK.PNG",
    "x/../Maps/Old Oak.png",
    "C:\\Users\\me\\maps\\old oak.png",
    "file:///gone/Maps/Old%20Oak.png",
  ];
  await inFolder({ ...model(names), "Maps/Old Oak.png": PICTURE }, async (folder) => {
    const scene = await loadScene(`${folder}/a.obj`), images = imagesOf(scene);
    assertEquals([scene.warnings, images[0]?.width], [[], 1]);
    for (const image of images) assertStrictEquals(image, images[0]);
    assertEquals(
      found(await loadScene(`${folder}/a.obj`, { textures: false })),
      names.map(() => false),
    );
  });
});

Deno.test("a name may hold the characters that are special in URLs", async () => {
  const names = ["map #1.png", "100%.png", "a%20b.png", "why?.png"];
  const files = { ...model(names), ...Object.fromEntries(names.map((name) => [name, PICTURE])) };
  await inFolder(
    files,
    async (folder) => assertEquals((await loadScene(`${folder}/a.obj`)).warnings, []),
  );
  await onServer(
    files,
    async (origin) => assertEquals((await loadScene(`${origin}/a.obj`)).warnings, []),
  );
});

Deno.test("a texture that is missing, damaged or no regular file is a warning", async () => {
  await inFolder({
    ...model(["gone.png", "bad.png", "maps"]),
    "bad.png": PICTURE.subarray(0, 30),
    "maps/a.png": PICTURE,
  }, async (folder) => {
    const scene = await loadScene(`${folder}/a.obj`);
    assertEquals([scene.stats().triangles, scene.warnings.length], [3, 3]);
    for (const text of ['"gone.png": no such file', '"bad.png"', "not a regular file"]) {
      assertStringIncludes(scene.warnings.join(), text);
    }
  });
});

Deno.test("a remote scene names files from where its redirects ended", async () => {
  await onServer({
    latest: "-> /v2/a.obj",
    ...model(["..\\maps\\a b.png"], "v2/"),
    "maps/a b.png": PICTURE,
  }, async (origin, requests) => {
    assertEquals(found(await loadScene(`${origin}/latest`)), [true]);
    assertEquals(requests, ["latest", "v2/a.obj", "v2/a.mtl", "maps/a b.png"]);
    assertStringIncludes(
      (await loadScene(`${origin}/latest`, { allowNetwork: false })).warnings[0],
      "not allowed",
    );
    await assertRejects(() => loadScene(`${origin}/gone.obj`), InputError, "HTTP 404");
  });
});

Deno.test("a remote scene never reads local files", async () => {
  await inFolder({ "private.png": PICTURE }, async (folder) => {
    const path = `${folder}/private.png`,
      names = [
        `file://${path}`,
        `FILE://localhost${path}`,
        path,
        `${"../".repeat(9)}${path.slice(1)}`,
        "C:/private.png",
        "moved.png",
      ];
    await onServer({ ...model(names), "moved.png": `-> file://${path}` }, async (origin) => {
      const scene = await loadScene(`${origin}/a.obj`);
      assertEquals(found(scene), names.map(() => false));
      assertStringIncludes(scene.warnings.join(), "a remote scene may not read local files");

      // Nor does a remote file that a local scene names, nor one that a resolver supplies.
      await Deno.writeTextFile(
        `${folder}/b.obj`,
        model(names)["a.obj"].replace("a.mtl", `${origin}/a.mtl`),
      );
      assertEquals(
        found(await loadScene(`${folder}/b.obj`, { allowNetwork: true })),
        names.map(() => false),
      );
      const asked: string[] = [];
      const resolver = (location: string) =>
        asked.push(location) === 1 ? bytesOf(model(names)["a.mtl"]) : undefined;
      await loadScene(`${origin}/a.obj`, { resolver });
      assertEquals(asked.filter((location) => !location.startsWith(origin)), []);
    });
  });
});

Deno.test("a local scene touches the network only when allowed", async () => {
  await onServer({ "a.png": PICTURE }, async (origin, requests) => {
    await inFolder(model([`${origin}/a.png`]), async (folder) => {
      const scene = await loadScene(`${folder}/a.obj`);
      assertEquals([found(scene), requests], [[false], []]);
      assertStringIncludes(scene.warnings[0], "on the network, which was not allowed");
      assertEquals(found(await loadScene(`${folder}/a.obj`, { allowNetwork: true })), [true]);
    });
  });
});

Deno.test("bytes read local files only when they are given a place", async () => {
  await inFolder({ "a.mtl": "newmtl m\nKd 1 0 0" }, async (folder) => {
    const bytes = bytesOf(`mtllib ${folder}/a.mtl\nusemtl m\n${TRIANGLE_OBJ}`);
    assertStringIncludes((await loadScene(bytes)).warnings[0], "no folder to look in");
    assertEquals(
      (await loadScene(bytes, { file: `${folder}/a.obj` })).shapes()[0].material.baseColor,
      [1, 0, 0],
    );
  });
});

Deno.test("a resolver gets resolved names, and may give a stream or throw", async () => {
  const files = model(["..\\maps\\a.png", "b.png"], "models/");
  const resolver = (location: string) => {
    if (location === "models/b.png") throw new Error("not in the archive");
    return new Blob([bytesOf(location === "maps/a.png" ? PICTURE : files[location])]).stream();
  };
  const scene = await loadFiles(files, { resolver });
  assertEquals([found(scene), scene.warnings], [[true, false], [
    'models/a.mtl: cannot load texture "b.png": not in the archive',
  ]]);
});
