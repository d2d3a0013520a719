import { assertEquals, assertRejects, assertStringIncludes } from "@std/assert";
import { loadScene } from "../../loaders/mod.ts";
import { InputError } from "../../streams/input_error.ts";
import { atCorners, loadFiles } from "./_files.ts";
import { binaryStl, STL_FACET, TEXT_SAMPLES } from "./_samples.ts";

const load = (content: string | Uint8Array) => loadFiles({ "a.stl": content });

Deno.test("a binary STL loads whatever its header says or its end has", async () => {
  for (
    const header of ["solid part\nfacet normal 0 0 1", "#VRML V2.0 utf8", "\0".repeat(80), "STLB"]
  ) {
    for (const tail of header[0] === "#" ? [[]] : [[], [13, 10]]) {
      const scene = await loadScene(Uint8Array.from([...binaryStl(header), ...tail]));
      assertEquals(atCorners(scene, "positions"), [0, 0, 0, 2, 0, 0, 0, 1, 0]);
    }
  }
  assertEquals((await load(binaryStl("streamed", { count: 0 }))).stats().area, 1);
});

Deno.test("a binary STL has colours only if its header says so", async () => {
  const header = "COLOR=\0\0\xff\xff";
  assertEquals(atCorners(await load(binaryStl(header, { spare: 31 })), "colors").slice(0, 4), [
    1,
    0,
    0,
    1,
  ]);
  assertEquals(atCorners(await load(binaryStl(header, { spare: 0x8000 })), "colors").slice(0, 4), [
    0,
    0,
    1,
    1,
  ]);
  assertEquals(
    (await load(binaryStl("plain", { spare: 31 }))).shapes()[0].mesh().colors,
    undefined,
  );
});

Deno.test("a text STL may have several solids, capitals, quads and one line only", async () => {
  const quad = STL_FACET.replace("vertex 0 1", "vertex 2 1 0\nvertex 0 1").replace(
    "0 0 1",
    "nan -1.#IND00 nan",
  );
  const scene = await load(
    `solid a b\n${quad}endsolid\nsolid\nendsolid\n${TEXT_SAMPLES.stl.toUpperCase()}`,
  );
  assertEquals([scene.shapes().map(({ name }) => name), scene.stats().area], [["a b", "CAFÉ"], 3]);
  assertEquals((await load(TEXT_SAMPLES.stl.replaceAll("\n", " "))).stats().area, 1);
});

Deno.test("bad STL is refused with its place", async () => {
  const cases: [string | Uint8Array, string][] = [
    [binaryStl("solid", { count: 4e9 }), "counts 4000000000 triangles, but the file holds only 1"],
    [binaryStl("part").subarray(0, 120), "holds only 0"],
    [binaryStl("part").subarray(0, 40), "too short"],
    [
      TEXT_SAMPLES.stl.replace("vertex 2", "vortex 2"),
      'a.stl:5:1: expected "vertex", found "vortex"',
    ],
    [TEXT_SAMPLES.stl.slice(0, 62), "found the end of the file"],
  ];
  for (const [content, message] of cases) {
    await assertRejects(() => load(content), InputError, message);
  }
  assertStringIncludes((await load(`solid\n${STL_FACET}`)).warnings.join(), "may be truncated");
});
