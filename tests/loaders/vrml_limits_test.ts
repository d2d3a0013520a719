import { assert, assertEquals, assertRejects } from "@std/assert";
import { InputError } from "../../streams/input_error.ts";
import { seededRandom } from "../_random.ts";
import { BOX, type Files, load, SQUARE, VRML1, VRML97, X3D, xml } from "./_vrml_samples.ts";

const levels = (count: number, make: (i: number) => string) =>
  Array.from({ length: count }, (_, i) => make(i + 1)).join("\n");
const refused = (text: string, reason: string, files?: Files) =>
  assertRejects(() => load(text, files), InputError, reason);

Deno.test("VRML: cycles of nodes, PROTOs and files are refused", async () => {
  await refused("DEF A Group { children Transform { children USE A } }", '"A" contains itself');
  await refused(`${VRML1}DEF A Separator { USE A }`, "contains itself");
  await refused(xml('<Group DEF="A"><Group USE="A"/></Group>'), "contains itself");
  await refused(
    "PROTO P [ field MFNode c [] ] { Group { children IS c } } DEF A P { c USE A }",
    "itself",
  );
  await refused("PROTO A [] { Group { children A {} } } A {}", "PROTO A contains itself");
  await refused("PROTO A [] { B {} } PROTO B [] { A {} } B {}", "PROTO B contains itself");
  await refused('EXTERNPROTO A [] "a.wrl" A {}', "contains itself", {
    "a.wrl": `${VRML97}EXTERNPROTO B [] "b.wrl" PROTO A [] { Group { children B {} } }`,
    "b.wrl": `${VRML97}EXTERNPROTO A [] "a.wrl" PROTO B [] { A {} }`,
  });
  await refused('Inline { url "main" }', "cycle of Inlines");
  await refused('Inline { url "a.x3d" }', "cycle of Inlines", {
    "a.x3d": xml('<Inline url="b.wrl"/>'),
    "b.wrl": `${VRML1}WWWInline { name "a.x3d" separate FALSE }`,
  });
});

Deno.test("VRML: deep nesting is refused, however it is written", async () => {
  const nested = (depth: number) => "Group { children ".repeat(depth) + BOX + "}".repeat(depth);
  assertEquals((await load(nested(250))).stats().area, 24);
  const texts = [
    nested(100_000),
    "Blob { a ".repeat(100_000),
    "PROTO A [] {".repeat(100_000),
    VRML1 + "Separator {".repeat(100_000),
    xml("<Group>".repeat(100_000)),
    xml("", { head: "<a>".repeat(100_000) }),
    `DEF N0 ${BOX} ${levels(20_000, (i) => `DEF N${i} Group { children USE N${i - 1} }`)}`,
    `PROTO P0 [] { ${BOX} } ${levels(20_000, (i) => `PROTO P${i} [] { P${i - 1} {} }`)} P20000 {}`,
  ];
  for (const text of texts) await refused(text, "more than 256 deep (maxDepth)");
  const resolver = () => new TextEncoder().encode(`${VRML97}Inline { url "a/b.wrl" }`);
  await assertRejects(() => load(resolver(), {}, { resolver }), InputError, "maxFileDepth");
});

Deno.test("VRML: growth by doubling is refused before it happens", async () => {
  const uses = levels(60, (i) => `DEF N${i} Group { children [ USE N${i - 1} USE N${i - 1} ] }`);
  await refused(`DEF N0 ${BOX} ${uses}`, "maxNodes");
  for (const link of ["", "a IS a"]) {
    const proto = (i: number, body: string) => `PROTO P${i} [ field SFFloat a 1 ] { ${body} }`;
    const chain = levels(
      60,
      (i) => proto(i, `Group { children [ ${`P${i - 1} { ${link} }`.repeat(2)} ] }`),
    );
    await refused(
      `${proto(0, "Shape { geometry Sphere { radius IS a } }")} ${chain} P60 {}`,
      "maxNodes",
    );
  }
  const files: Files = { "0": VRML97 + BOX };
  for (let i = 1; i <= 30; i++) files[i] = VRML97 + `Inline { url "${i - 1}" }`.repeat(2);
  await refused('Inline { url "30" }', "maxNodes", files);
});

Deno.test("X3D XML: entities that multiply or contain themselves are refused", async () => {
  const text = (entities: string) =>
    xml('<WorldInfo title="&e9;"/>', { doctype: `<!DOCTYPE X3D [${entities}]>` });
  const tenfold = levels(9, (i) => `<!ENTITY e${i} "${`&e${i - 1};`.repeat(10)}">`);
  await refused(text(`<!ENTITY e0 "ha">${tenfold}`), "XML entities expand to more than");
  await refused(text('<!ENTITY e9 "&e9;">'), "contains itself");
});

Deno.test("VRML: counts that the file cannot hold are refused", async () => {
  const shape = (geometry: string) => `${X3D}Shape { geometry ${geometry} }`;
  await refused(
    shape("ElevationGrid { xDimension 90000 zDimension 90000 height 1 }"),
    "could hold",
  );
  await refused(shape(`TriangleStripSet { ${SQUARE} stripCount 2000000000 }`), "could hold");
  await refused(
    "Shape { geometry Box {} appearance Appearance { texture PixelTexture { image 60000 60000 4 0 } } }",
    "could hold",
  );
  const spine = levels(5000, (i) => `0 ${i} 0`), section = levels(5000, (i) => `${i} 0`);
  await refused(shape(`Extrusion { spine [${spine}] crossSection [${section}] }`), "maxExpansion");
  const faces = `DEF F IndexedFaceSet { coordIndex [${"0 1 2 -1 ".repeat(20_000)}] }`;
  await refused(
    VRML1 + faces + "Coordinate3 { point [0 0 0 1 0 0 0 1 0] } USE F ".repeat(3000),
    "maxExpansion",
  );
});

Deno.test("VRML: a damaged file loads or gives an InputError", async () => {
  const samples = [
    `${X3D}UNIT angle d 0.5 PROTO P [ inputOutput SFNode g Cone {} inputOutput SFVec3f t 1 0 0 ] {
      Transform { translation IS t children Shape { geometry IS g appearance Appearance { material Material {}
      texture PixelTexture { image 2 1 3 0xFF 0 } textureTransform TextureTransform { scale 2 2 } } } } }
      DEF A P { g IndexedFaceSet { ${SQUARE} coordIndex [ 0 1 2 -1 0 2 3 ] colorIndex [ 0 1 ] colorPerVertex FALSE
      color Color { color [ 1 0 0 0 1 0 ] } } } Switch { whichChoice 0 children USE A } SpotLight { radius 2 }
      P { g Extrusion { spine [ 0 0 0 0 1 0 1 1 0 ] scale [ 1 1 ] } } P { g Disk2D { innerRadius 0.5 } }
      P { g ElevationGrid { xDimension 2 zDimension 2 height [ 0 1 2 3 ] } } P { g LineSet { ${SQUARE} vertexCount 3 } }`,
    `${VRML1}Separator { Material { diffuseColor [ 1 0 0 0 1 0 ] transparency [ 0 1 ] } MaterialBinding { value PER_PART }
      Coordinate3 { point [ 0 0 0 1 0 0 0 1 0 ] } Normal { vector 0 0 1 } NormalBinding { value OVERALL } PointSet { startIndex 1 }
      DEF A IndexedFaceSet { coordIndex [ 0 1 2 ] } Switch { whichChild 0 USE A } Cone { parts ( SIDES | BOTTOM ) height 1 } }`,
    xml(
      `<ProtoDeclare name="P" > <ProtoInterface> <field name="children" type="SFFloat" value="2" /> </ProtoInterface>
      <ProtoBody> <Sphere> <IS> <connect nodeField="radius" protoField="children" /> </IS> </Sphere> </ProtoBody> </ProtoDeclare>
      <Shape DEF="A" > <ProtoInstance name="P" > <Box/> </ProtoInstance> </Shape> <Group> <Shape USE="A" /> </Group>
      <Shape> <TriangleFanSet fanCount=" 3 " > <Coordinate point=" 0 0 0 1 0 0 0 1 0 " /> </TriangleFanSet> </Shape>`,
    ),
  ];
  const random = seededRandom(6), pick = (count: number) => Math.floor(random() * count);
  const odd = ["", "", "-1", "0", "0.5", "7", "1e30", "-1e30", "[ ]", "NULL"];
  let loaded = 0;
  for (let round = 0; round < 3000; round++) {
    const words = samples[round % 3].split(" ");
    for (let edits = 1 + pick(2); edits > 0; edits--) {
      words[3 + pick(words.length - 3)] = random() < 0.6
        ? odd[pick(odd.length)]
        : words[pick(words.length)];
    }
    try {
      (await load(words.join(" "))).stats();
      loaded++;
    } catch (error) {
      assert(error instanceof InputError, `${(error as Error).stack}\n${words.join(" ")}`);
    }
  }
  assert(loaded > 300, `only ${loaded} loaded`);
});

Deno.test("VRML: floods of PROTOs and of USEs are refused while they are read", async () => {
  // The ends of these files are broken, and are never reached.
  await refused(`${levels(50_001, (i) => `PROTO P${i} [] {}`)} Group {`, "maxNodes");
  await refused(`DEF A ${BOX} ${"USE A ".repeat(500_000)} Group {`, "maxNodes");
});
