import { assertEquals, assertMatch, assertStrictEquals } from "@std/assert";
import {
  assertBounds,
  assertClose,
  BOX,
  load,
  VRML1,
  VRML97,
  X3D,
  X3D4,
  xml,
} from "./_vrml_samples.ts";

const box = (size: number) => `Shape { geometry Box { size ${size} ${size} ${size} } }`;
const SIZED = `PROTO Sized [ field SFVec3f size 2 2 2 eventIn SFVec3f move ] {
  Transform { set_translation IS move children Shape { geometry Box { size IS size } } }
  ${box(50)} }`;

Deno.test("VRML: Transform applies its fields in the standard's order", async () => {
  const cases = {
    "translation 1 2 3 rotation 0 0 5 1.5707963 scale 2 1 1": [0, 0, 2, 2, 4, 4],
    "center 1 0 0 rotation 0 0 1 3.1415927 scale 2 1 1": [1, -1, -1, 5, 1, 1],
    "scale 3 1 1 scaleOrientation 0 0 1 1.5707963": [-1, -3, -1, 1, 3, 1],
    "rotation 0 0 0 1": [-1, -1, -1, 1, 1, 1],
  };
  for (const [fields, bounds] of Object.entries(cases)) {
    assertBounds(await load(`Transform { ${fields} children ${BOX} }`), bounds);
  }
  const matrix = `MatrixTransform { matrix 2 0 0 0 0 1 0 0 0 0 1 0 5 0 0 1 children ${BOX} }`;
  assertBounds(await load(matrix), [3, -1, -1, 7, 1, 1]);
});

Deno.test("X3D: each grouping node shows the children that it should", async () => {
  const two = `[ ${box(1)} ${box(2)} ]`;
  const cases = {
    [`Switch { children ${two} }`]: 0,
    [`Switch { whichChoice 2 choice [ WorldInfo {} ${two.slice(1)} }`]: 24,
    [`Switch { whichChoice 9 children ${two} }`]: 0,
    [`LOD { range 10 level ${two} }`]: 6,
    [`Collision { proxy ${box(9)} children ${two} }`]: 30,
    [`Billboard { children Anchor { url "elsewhere.wrl" children StaticGroup { children ${two} } } }`]:
      30,
    [`CADAssembly { children CADPart { scale 2 2 2 children CADFace { shape ${box(1)} } } }`]: 24,
    [`CADLayer { visible [FALSE TRUE] children ${two} }`]: 24,
    [`Group { visible FALSE children ${two} }`]: 0,
    [`HAnimHumanoid { skeleton DEF J HAnimJoint { children ${box(1)} } joints USE J }`]: 6,
  };
  for (const [text, area] of Object.entries(cases)) {
    const scene = await load(X3D + text);
    assertEquals([scene.stats().area, scene.warnings], [area, []], text);
  }
});

Deno.test("VRML: a Switch can be turned after loading", async () => {
  const scene = await load(`DEF S Switch { choice [ ${box(1)} WorldInfo {} ${box(2)} ] }`);
  scene.find("S")!.selectChild(2);
  assertEquals(scene.stats().area, 24);
});

Deno.test("VRML: Collision decides what collides", async () => {
  const scene = await load(`Collision { proxy DEF Proxy ${BOX} children ${BOX} }
    Collision { collide FALSE children ${BOX} } DEF Plain ${BOX}`);
  assertEquals(scene.shapes({ collidable: true }).map(({ name }) => name), ["Proxy", "Plain"]);
});

Deno.test("VRML: a PROTO shows its first node, with given or default values", async () => {
  const scene = await load(`${SIZED} Sized {} Sized { size 1 1 1 }`);
  assertEquals([scene.stats().area, scene.warnings], [30, []]);
});

Deno.test("VRML: PROTOs nest, pass values on, and stand in any field", async () => {
  const scene = await load(`
    PROTO Paint [ field SFColor constructor 1 0 0 ] { Material { diffuseColor IS constructor } }
    PROTO Part [ exposedField SFColor tint 0 0 1 field MFNode more [ ${box(8)} ] ] {
      PROTO Inner [ field SFNode look NULL ] {
        Shape { appearance Appearance { material IS look } geometry Box {} } }
      Group { children [ Inner { look Paint { constructor IS tint } } Group { children IS more } ] }
    }
    Part { tint 0 1 0 more [] } Part { more Shape { appearance Appearance { material Paint {} } geometry Box {} } }`);
  assertBounds(scene, [-1, -1, -1, 1, 1, 1]);
  const shapes = scene.shapes();
  assertEquals(shapes.map(({ material }) => material.baseColor), [[0, 1, 0], [0, 0, 1], [1, 0, 0]]);
  assertStrictEquals(shapes[0].geometry, shapes[1].geometry);
});

Deno.test("VRML: names in a PROTO's body stay there", async () => {
  const scene = await load(`DEF A ${box(1)} PROTO P [] { DEF A ${box(9)} } USE A`);
  assertEquals(scene.stats().area, 12);
});

Deno.test("VRML: EXTERNPROTO finds a PROTO by name, or the first, in either encoding", async () => {
  const scene = await load(
    `EXTERNPROTO A [ field SFVec3f size ] [ "urn:x:y" "lib/a.wrl#Sized" ]
    EXTERNPROTO B [] "lib/a.wrl" EXTERNPROTO C [] "c.x3d#C" EXTERNPROTO Unused [] "missing.wrl"
    A { size 1 1 1 } A {} B {} C {}`,
    {
      "lib/a.wrl": `${VRML97}PROTO First [] { ${box(10)} } ${SIZED}`,
      "c.x3d": xml(
        `<ProtoDeclare name="C"><ProtoBody><Shape><Box size="3 3 3"/></Shape></ProtoBody></ProtoDeclare>`,
      ),
    },
  );
  assertEquals([scene.stats().area, scene.warnings], [6 + 24 + 600 + 54, []]);
});

Deno.test("VRML: a URL is relative to the file that it is written in", async () => {
  const scene = await load(
    `EXTERNPROTO P [ field MFString url ] "lib/p.wrl" P {} P { url "part.wrl" }`,
    {
      "lib/p.wrl": `${VRML97}PROTO P [ field MFString url "part.wrl" ] { Inline { url IS url } }`,
      "lib/part.wrl": VRML97 + box(1),
      "part.wrl": VRML97 + box(2),
    },
  );
  assertEquals(scene.stats().area, 30);
});

Deno.test("VRML: Inline reads any format, and shares a file's geometry", async () => {
  const scene = await load(
    `${X3D}Inline { url ["gone.wrl" "a/one.wrl"] } Inline { url "a/one.wrl" }
    Inline { url "a/one.wrl" load FALSE } Transform { scale 2 2 2 children Inline { url "t.obj" } }`,
    {
      "a/one.wrl": `${VRML1}WWWInline { name "../two.x3d" }`,
      "two.x3d": xml("<Shape><Box/></Shape>"),
      "t.obj": "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n",
    },
  );
  assertEquals([scene.stats().area, scene.warnings], [50, []]);
  assertStrictEquals(scene.shapes()[0].geometry, scene.shapes()[1].geometry);
});

Deno.test("VRML: a missing or broken file only warns", async () => {
  const scene = await load(
    `EXTERNPROTO P [] "gone.wrl" EXTERNPROTO Q [] "empty.wrl#Q" P {} Q {}
    Inline { url "lost.wrl" } Inline { url "bad.wrl" } ${BOX}`,
    { "bad.wrl": `${VRML97}Shape {`, "empty.wrl": VRML97 },
  );
  assertEquals(scene.stats().area, 24);
  assertMatch(
    scene.warnings.join("\n"),
    /gone.wrl.*\n.*names no PROTO\n.*lost.wrl.*\n.*bad.wrl:2:8: /,
  );
});

Deno.test("X3D: UNIT scales lengths and angles, for its own file only", async () => {
  const scene = await load(
    `${X3D4}UNIT angle degrees 0.017453292519943 UNIT length mm 0.001
    Transform { translation 5000 0 0 rotation 0 0 1 90 children Inline { url "metres.wrl" } }
    ${box(1000)} SpotLight { cutOffAngle 30 radius 2000 }`,
    { "metres.wrl": `${VRML97}Shape { geometry Box { size 6 2 2 } }` },
  );
  assertBounds(scene, [-0.5, -3, -1, 6, 3, 1]);
  const [{ outerConeAngle, range }] = scene.lights();
  assertClose([outerConeAngle, range], [Math.PI / 6, 2]);
});

Deno.test("VRML: a node from inside a group can be used again, also by a PROTO", async () => {
  const scene = await load(`
    DEF Outer Transform { translation 10 0 0 children DEF Inner Transform {
      translation 1 0 0 children DEF Part Shape { geometry Box {} } } }
    Transform { translation 100 0 0 children [ USE Inner USE Inner USE Part ] }
    PROTO P [] { USE Outer } DEF Copy P {}`);
  const shapes = scene.shapes();
  assertEquals(shapes.map((shape) => shape.worldMatrix[12]), [11, 101, 101, 100, 11]);
  assertEquals(new Set(shapes.map((shape) => shape.geometry)).size, 1);
  assertEquals([shapes[0].ancestorNames[1], shapes[4].ancestorNames[1]], ["Outer", "Copy"]);
});
