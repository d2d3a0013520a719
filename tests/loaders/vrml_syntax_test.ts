import { assert, assertEquals, assertMatch, assertRejects, assertStrictEquals } from "@std/assert";
import { gzipSync } from "node:zlib";
import { Buffer } from "node:buffer";
import { InputError } from "../../streams/input_error.ts";
import {
  assertBounds,
  assertClose,
  BOX,
  load,
  shapeOf,
  SQUARE,
  VRML97,
  X3D4,
} from "./_vrml_samples.ts";

const UNIT_BOX = [-1, -1, -1, 1, 1, 1];

Deno.test("VRML: a circuit board's hyphenated names and material-only shapes", async () => {
  const scene = await load(`
    Shape { appearance Appearance { material DEF PIN-01 Material { diffuseColor .8 .7 .4 } } }
    DEF 0805_R.1+ Shape { geometry Box {} appearance Appearance{material USE PIN-01 } }
    USE 0805_R.1+`);
  assertBounds(scene, UNIT_BOX);
  assertEquals(scene.shapes().map(({ name }) => name), ["0805_R.1+", "0805_R.1+"]);
  assertEquals(scene.shapes()[0].material.baseColor, [0.8, 0.7, 0.4]);
});

Deno.test("VRML: numbers in every spelling, with commas and comments anywhere", async () => {
  const { shape } = await shapeOf(`IndexedFaceSet { coordIndex [,0,,0x1 # one
    +2,#two
    ,-1,] coord Coordinate { point [ , 1.,.5,-0 # ] }
    +1e1 , 2E-1,, -.25e+1 3.#three
    4,5,, ] } }`);
  assert(shape.geometry.type === "faces");
  assertClose(shape.geometry.positions, [1, 0.5, 0, 10, 0.2, -2.5, 3, 4, 5]);
  assertEquals([...shape.geometry.faces], [0, 1, 2, -1]);
  assertBounds(await load(`Transform{translation,1,,2,3,children[${BOX},]}`), [0, 1, 2, 2, 3, 4]);
});

Deno.test("VRML: lists of every length keep their numbers", async () => {
  const lengths = [1, 170, 171, 5461, 5462, 40_000, 2, 30_000];
  const values = (n: number) => Array.from({ length: 3 * n }, (_, i) => (i * 7 + n) % 1001 - 500);
  const list = (n: number) => values(n).map((x, i) => n === 30_000 && i % 9 === 0 ? `${x} #\n` : x);
  const scene = await load(
    lengths.map((n) => `Shape { geometry PointSet { coord Coordinate { point [${list(n)}] } } }`)
      .join(""),
  );
  const found = scene.shapes().map(({ geometry }) =>
    "positions" in geometry && [...geometry.positions]
  );
  assertEquals(found, lengths.map(values));
});

Deno.test("VRML: what C libraries print for NaN is read as 0, with a warning", async () => {
  const scene = await load(`Shape { geometry PointSet { coord Coordinate {
    point [ nan -nan 1, -1.#IND00 1.#QNAN 2, inf 5 3 ] } } }`);
  const { geometry } = scene.shapes()[0];
  assertEquals("positions" in geometry && [...geometry.positions], [0, 0, 1, 0, 0, 2, 0, 5, 3]);
  assertEquals(scene.warnings, ['/scenes/main:3:13: read "nan" as 0']);
});

Deno.test("VRML: gzip, marks, UTF-16, Windows-1252 and line ends change nothing", async () => {
  const text = `${VRML97}# größe\nDEF Tür Shape { # a box\ngeometry Box { size 2 4 6 } }\n`;
  const forms = [
    gzipSync(text),
    Buffer.from(`\ufeff${text}`),
    Buffer.from(`\ufeff${text}`, "utf16le"),
    Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
    Buffer.from(text, "latin1"),
    text.replaceAll("\n", "\r"),
    text.replaceAll("\n", "\r\n"),
  ];
  for (const form of forms) {
    const scene = await load(form, {}, { file: "/scenes/plain.wrl" });
    assertBounds(scene, [-1, -2, -3, 1, 2, 3]);
    assertEquals(scene.shapes()[0].name, "Tür");
  }
});

Deno.test("VRML: USE takes the nearest DEF before it, and shares geometry", async () => {
  const scene = await load(`DEF A Shape { geometry Sphere {} } DEF A ${BOX}
    Transform { translation 5 0 0 children USE A } Transform { scale -1 2 1 children USE A }`);
  const [, first, moved, mirrored] = scene.shapes();
  assertStrictEquals(moved.mesh(), first.mesh());
  assertStrictEquals(mirrored.material, first.material);
  assertBounds(scene, [-1, -2, -1, 6, 2, 1]);
});

Deno.test("VRML: scripts, sensors and routes are passed over in silence", async () => {
  const scene = await load(`DEF T TimeSensor { loop TRUE cycleInterval 2 }
    DEF Root Group { children [
      DEF S Script { eventIn SFTime go field MFNode parts [ DEF Kept ${BOX} USE Root ]
        field SFNode none NULL eventOut SFBool done field SFVec3f v 1 2 3
        url "javascript: throw \\"} ran\\"" }
      ROUTE T.time TO S.go ] }
    ROUTE T . time TO S .go
    Shape { geometry Text { string ["a" "b"] fontStyle FontStyle {} } } USE Kept`);
  assertBounds(scene, UNIT_BOX);
  assertEquals(scene.shapes().length, 1);
});

Deno.test("VRML: an unknown node or field warns once for each kind", async () => {
  const scene = await load(`Blob { a 1 2 b [ "x" ] c ${BOX} } Blob {}
    Shape { shine TRUE geometry Box { bevel 1 2 size 4 4 4 } shine [ Box {} ] } USE Nothing`);
  assertEquals(scene.stats().area, 96);
  assertEquals(scene.warnings, [
    "/scenes/main:2:1: skipped unknown or unsupported node Blob",
    "/scenes/main:3:13: skipped unknown field shine of Shape",
    "/scenes/main:3:39: skipped unknown field bevel of Box",
    "/scenes/main:3:85: skipped USE Nothing, which no DEF comes before",
  ]);
});

Deno.test("VRML: a node in the wrong field is skipped with a warning", async () => {
  const scene = await load("Box {} Shape { appearance Box {} geometry Material {} }");
  assertEquals([scene.shapes().length, scene.warnings.length], [0, 3]);
});

Deno.test("X3D classic: header statements, imports and block comments", async () => {
  const scene = await load(`${X3D4}COMPONENT CADGeometry:2 COMPONENT Shape : 1 META "a" "b"
    #/* Shape { geometry Box { size 9 9 9 } } # still
    a comment */# DEF B ${BOX} EXPORT B AS C IMPORT I.X AS Y IMPORT I.Z`);
  assertBounds(scene, UNIT_BOX);
});

Deno.test("VRML: a syntax error gives file, line and column", async () => {
  const cases = {
    "Shape { geometry Box {\n size 1 2 } }": '3:11: expected a number, found "}"',
    "Shape { geometry Box { size 1 2 3 4 } }": '2:35: expected a field or "}", found "4"',
    "Coordinate { point [ 1 2 é ] }": '2:26: expected a number or "]", found "é"',
    "IndexedFaceSet { coordIndex [ 1.5 ] }": '2:32: expected an integer or "]", found ".5"',
    "Coordinate { point [ 1 1e39 1 ] }": "2:24: the number is too large",
    "Box { solid maybe }": '2:13: expected TRUE or FALSE, found "maybe"',
    'Inline { url "a }': "2:14: the string is not closed",
    "Group {} } Group {}": '2:10: expected a node, found "}"',
    "Group {} PROTO P [ field SFFoo a 1 ] {}": '2:26: expected a field type, found "SFFoo"',
  };
  for (const [text, message] of Object.entries(cases)) {
    await assertRejects(() => load(text), InputError, `/scenes/main:${message}`);
  }
});

Deno.test("VRML: a file that is cut short inside a node is an error", async () => {
  const tail = `DEF F Shape { geometry IndexedFaceSet { ${SQUARE} coordIndex [0 1 2] ccw TRUE } }`;
  for (let length = 1; length < tail.length; length++) {
    const error = await assertRejects(() => load(`${BOX} ${tail.slice(0, length)}`), InputError);
    assertEquals(error.line, 2);
  }
});

Deno.test("VRML: a stray brace after the last node only warns", async () => {
  const scene = await load(`${BOX} }`);
  assertEquals(scene.stats().area, 24);
  assertMatch(scene.warnings[0], /main:2:27: skipped the end of the file/);
});

Deno.test("VRML: a long list is read whole, however its numbers are spelt", async () => {
  // The long spellings come first, so that the list is longer than its start suggests.
  const spellings = [
    "-1234.56789012",
    "1.5e2",
    "999999999",
    "4294967296",
    "+3.",
    "-.25",
    "-0",
    "7",
  ];
  const words = spellings.flatMap((word) => new Array<string>(15_000).fill(word));
  const scene = await load(
    `Shape { geometry PointSet { coord Coordinate { point [${words.join(" ")}] } } }`,
  );
  assertEquals(scene.shapes()[0].mesh().positions, Float32Array.from(words, Number));
});
