import { assertEquals, assertRejects, assertStringIncludes } from "@std/assert";
import { InputError } from "../../streams/input_error.ts";
import { assertClose, atCorners, loadFiles, png } from "./_files.ts";
import { binaryPly, PLY_FACE, PLY_VERTICES, TEXT_SAMPLES } from "./_samples.ts";

const text = (header: string, data: string) =>
  `ply\nformat ascii 1.0\n${header}end_header\n${data}`;
const load = (content: string | Uint8Array, files = {}) =>
  loadFiles({ "a.ply": content, ...files });
const properties = (type: string, names: string) =>
  names.split(" ").map((name) => `property ${type} ${name}\n`).join("");
const POINTS = "0 0 0\n2 0 0\n0 1 0\n";

Deno.test("binary PLY loads in either byte order, with any line end in its header", async () => {
  for (const order of ["little", "big"] as const) {
    for (const lineEnd of ["\n", "\r\n", "\r"]) {
      assertEquals(atCorners(await load(binaryPly(order, lineEnd)), "positions"), [
        0,
        0,
        0,
        2,
        0,
        0,
        0,
        1,
        0,
      ]);
    }
  }
});

Deno.test("PLY vertices have normals, texture coordinates and sRGB colours", async () => {
  const header = PLY_VERTICES + properties("float", "nx ny nz quality s t") +
    properties("uchar", "red green blue alpha") + PLY_FACE;
  const scene = await load(
    text(header, `${POINTS.replaceAll("\n", " 0 0 2 7 0.5 0.25 255 188 0 51\n")}3 0 1 2`),
  );
  assertClose(atCorners(scene, "normals").slice(0, 3), [0, 0, 1]);
  assertClose(atCorners(scene, "uvs").slice(0, 2), [0.5, 0.75]);
  assertClose(atCorners(scene, "colors").slice(0, 4), [1, 0.503, 0, 0.2], 1e-3);
});

Deno.test("PLY faces keep their colours and texture coordinates when another is dropped", async () => {
  const faces = `${PLY_FACE.replace("1", "3")}property list uchar float texcoord\n${
    properties("float", "red green blue")
  }`;
  const data = `${POINTS}3 0 1 3 0 0 0 0\n3 0 -1 2 0 0 0 0\n3 0 1 2 6 0 0 1 0 0 1 0 1 0\n`;
  const scene = await load(text(`comment TextureFile my skin.png\n${PLY_VERTICES}${faces}`, data), {
    "my skin.png": await png(1, 2, 3, 4),
  });
  assertEquals(atCorners(scene, "uvs"), [0, 1, 1, 1, 0, 0]);
  assertEquals(atCorners(scene, "colors").slice(0, 4), [0, 1, 0, 1]);
  assertEquals(scene.shapes()[0].material.baseTexture?.image.width, 1);
  assertStringIncludes(scene.warnings.join(), "dropped 2 faces");
});

Deno.test("PLY holds concave faces, strips or only points", async () => {
  const vertices = PLY_VERTICES.replace("3", "4"), dart = "0 0 0\n2 1 0\n4 0 0\n2 3 0\n";
  assertEquals((await load(text(vertices + PLY_FACE, `${dart}4 0 1 2 3`))).stats().area, 4);
  const strips = await load(
    text(
      `${vertices}element tristrips 1\nproperty list int int vertex_indices\n`,
      `${dart}8 0 1 3 2 -1 0 1 2`,
    ),
  );
  assertEquals([...strips.shapes()[0].mesh().indices], [0, 1, 3, 3, 1, 2, 0, 1, 2]);
  const cloud = await load(text(`${vertices}property list uchar int unused\n`, dart));
  assertEquals([cloud.shapes()[0].geometry.type, cloud.bounds().max], ["points", [4, 3, 0]]);
});

Deno.test("bad PLY is refused with its place", async () => {
  const cases: [string | Uint8Array, string][] = [
    [TEXT_SAMPLES.ply.replace("vertex 3", "vertex 4000000000"), "more than the file could hold"],
    [TEXT_SAMPLES.ply.replace("3 0 1 2", "4000000000 0 1 2"), "found the end of the file"],
    [TEXT_SAMPLES.ply.replace("float y", "real y"), 'a.ply:6:10: expected a type, found "real"'],
    [TEXT_SAMPLES.ply.replace("2 0 0", "2 O 0"), 'a.ply:12:3: expected a number, found "O"'],
    [TEXT_SAMPLES.ply.split("end_header")[0], 'expected "end_header"'],
    [TEXT_SAMPLES.ply.replace("vertex_indices", "corners"), 'no list called "vertex_indices"'],
    [text(PLY_FACE, "3 0 1 2"), 'no "vertex" element'],
    [binaryPly("little").subarray(0, -2), "ends before its data does (at byte"],
  ];
  for (const [content, message] of cases) {
    await assertRejects(() => load(content), InputError, message);
  }
});
