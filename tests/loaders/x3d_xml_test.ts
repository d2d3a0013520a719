import { assertEquals, assertMatch, assertRejects } from "@std/assert";
import { existsSync } from "node:fs";
import { loadScene } from "../../loaders/load_scene.ts";
import type { Scene } from "../../scene/scene.ts";
import { InputError } from "../../streams/input_error.ts";
import { programTest } from "../_optional.ts";
import { assertBounds, assertClose, load, SQUARE, VRML97, X3D, xml } from "./_vrml_samples.ts";

Deno.test("X3D XML: fields, DEF and USE, and containerField", async () => {
  const scene = await load(xml(`<!-- <Shape><Sphere radius="9"/></Shape> -->
    <Collision><Shape DEF='P' containerField="proxy" class="x"><Box size="2,4, 6"/></Shape></Collision>
    <Transform translation = '1 0 0' ><MetadataString name="a>b" value='"c"'/><Shape USE="P"/></Transform >
    <Switch whichChoice="1"><MetadataSet/><WorldInfo/><Shape><Appearance><Material diffuseColor="1 0 0"/></Appearance>
      <IndexedFaceSet solid="false" coordIndex="0 1 2" colorIndex=""><Coordinate point="0 0 0,&#10;9 0 0 0 1 0"/>
    </IndexedFaceSet></Shape></Switch>
    <Script><field name="f" type="SFNode" accessType="initializeOnly"><Shape USE="P"/></field>
      <![CDATA[ if (a < b) "</Scene>" ]]></Script><ROUTE fromNode="a" toNode="b"/>`));
  assertBounds(scene, [0, -2, -3, 9, 2, 3]);
  const { baseColor, doubleSided } = scene.shapes().at(-1)!.material;
  assertEquals([baseColor, doubleSided, scene.stats().shapes], [[1, 0, 0], true, 2]);
});

Deno.test("X3D XML: prototypes, with instances that do not name their field", async () => {
  const scene = await load(
    xml(`
    <ProtoDeclare name="Cube"><ProtoInterface>
      <field name="size" type="SFVec3f" accessType="initializeOnly" value="4 4 4"/></ProtoInterface>
      <ProtoBody><Box><IS><connect nodeField="size" protoField="size"/></IS></Box></ProtoBody></ProtoDeclare>
    <ProtoDeclare name="Holder"><ProtoInterface>
      <field name="parts" type="MFNode" accessType="inputOutput"><Shape><Sphere/></Shape></field>
      <field name="at" type="SFVec3f" accessType="inputOutput"/></ProtoInterface>
      <ProtoBody><Transform><IS><connect nodeField="children" protoField="parts"/>
        <connect nodeField="translation" protoField="at"/></IS></Transform></ProtoBody></ProtoDeclare>
    <ExternProtoDeclare name="Far" url='"gone.wrl" "far.wrl#Far"'/><ProtoInstance name="Far"/>
    <ProtoInstance name="Holder"><fieldValue name="parts">
      <Shape><ProtoInstance name="Cube"/></Shape>
      <Shape><ProtoInstance name="Cube" containerField="geometry"><fieldValue name="size" value="1 1 1"/></ProtoInstance></Shape>
    </fieldValue></ProtoInstance>`),
    { "far.wrl": `${VRML97}PROTO Far [] { Shape { geometry Box {} } }` },
  );
  assertEquals(scene.stats().area, 24 + 96 + 6);
});

Deno.test("X3D XML: units, entities, and URLs with or without inner quotes", async () => {
  const doctype = `<!DOCTYPE X3D PUBLIC "a>b" "https://example.invalid/x3d.dtd" [ <!-- it's -->
    <!ENTITY two "200"> <!ENTITY size '&two; &two; &two;'> <!ENTITY secret SYSTEM "a&b.wrl"> ]>`;
  const scene = await load(
    xml(
      `<Shape DEF="&secret;&#x41;&lt;"><Box size="&size;"/></Shape><Inline url="a&amp;b.wrl"/>
      <Inline url="&quot;no.wrl&quot;, &quot;a&amp;b.wrl&quot;"/>`,
      { doctype, head: '<unit category="length" name="cm" conversionFactor="0.01"/>' },
    ),
    { "a&b.wrl": `${VRML97}Shape { geometry Box {} }` },
  );
  assertBounds(scene, [-1, -1, -1, 1, 1, 1]);
  assertEquals(scene.shapes().map(({ name }) => name), ["&secret;A<", "", ""]);
});

Deno.test("X3D XML: unknown elements and attributes, and wrong counts, only warn", async () => {
  const scene = await load(xml('<Blob/><Blob/><Shape><Box bevel="x" size="1 2"/></Shape>'));
  assertEquals(scene.stats().area, 24);
  assertMatch(
    scene.warnings.join("\n"),
    /^.*2:8: .*Blob\n.*2:34: .*bevel.*\n.*2:44: .*wrong count.*$/,
  );
});

Deno.test("X3D XML: a syntax error gives file, line and column", async () => {
  const cases = {
    "<Group></Shape>": "2:15: expected </Group>, found </Shape>",
    '<Box size="1 x 2"/>': '2:21: expected a number, found "x"',
    "<Box size=1/>": "2:18: expected a quoted value",
    '<Box solid="yes"/>': "2:20: expected true or false",
    "<!-- open": '2:8: "-->" is missing',
    "<ProtoInstance/>": '2:8: <ProtoInstance> needs the attribute "name"',
  };
  for (const [text, message] of Object.entries(cases)) {
    await assertRejects(() => load(xml(text)), InputError, `/scenes/main:${message}`);
  }
  const whole = xml('<Shape DEF="a"><!-- b --><Box size="1 2 3"/></Shape>');
  for (let length = 1; length < whole.length; length++) {
    await assertRejects(() => load(whole.slice(0, length)), InputError);
  }
});

/** The numbers that describe a scene. */
function summary(scene: Scene): number[] {
  const { shapes, triangles, area, min, max } = scene.stats();
  const colors = scene.shapes().flatMap(({ material }) => material.baseColor ?? []);
  const lights = scene.lights().flatMap((light) => [...light.worldDirection, light.intensity]);
  return [shapes, triangles, area, ...min, ...max, ...colors, ...lights, scene.warnings.length];
}

programTest(
  "X3D XML: a scene that Castle Game Engine converted is the same scene",
  { program: "tovrmlx3d", debianPackage: "view3dscene" },
  async (program) => {
    const text = `${X3D}PROTO Part [ inputOutput SFColor tint 1 0 0 inputOutput SFNode form NULL ] {
        Shape { appearance Appearance { material Material { diffuseColor IS tint } } geometry IS form } }
      DEF A Transform { rotation 1 2 3 0.5 center 1 0 0 scale 1 2 3 children [
        Part { form Extrusion { spine [0 0 0, 0 2 0, 1 3 0] } } SpotLight { direction 1 -1 0 }
        Part { tint 0 1 0 form IndexedFaceSet { ${SQUARE} coordIndex [0 1 2 3 -1] } } ] }
      Switch { whichChoice 1 children [ Part { form Cone {} } Transform { translation 9 0 0 children USE A } ] }`;
    const path = await Deno.makeTempFile({ suffix: ".x3dv" });
    try {
      await Deno.writeTextFile(path, text);
      const { stdout } = await new Deno.Command(program, { args: [path, "--encoding", "xml"] })
        .output();
      assertClose(summary(await load(stdout)), summary(await load(text)), 1e-3);
    } finally {
      await Deno.remove(path);
    }
  },
);

const MODELS = "/usr/share/assimp/models", hasModels = existsSync(MODELS);

Deno.test({
  name: `VRML and X3D: Assimp's models load${
    hasModels ? "" : " (needs: apt-get install assimp-testmodels)"
  }`,
  ignore: !hasModels,
  async fn() {
    const files = [
      "WRL/MotionCaptureROM.WRL",
      "X3D/ComputerKeyboard.x3d",
      "X3D/HelloX3dTrademark.x3d",
    ];
    for (const file of files) {
      assertEquals((await loadScene(`${MODELS}/${file}`)).stats().area > 1, true, file);
    }
    const [ours, same] = await Promise.all(
      ["WRL/Wuson.wrl", "OBJ/WusonOBJ.obj"].map(async (file) =>
        (await loadScene(`${MODELS}/${file}`)).stats()
      ),
    );
    assertClose([ours.triangles, ours.area], [same.triangles, same.area], 1e-3);
  },
});
