// Small files that unpack to millions of tiny items, each of which takes far more than its text.
import { assertEquals, assertRejects } from "@std/assert";
import { gzipSync } from "node:zlib";
import { InputError } from "../../streams/input_error.ts";
import { loadFiles } from "./_files.ts";
import { VRML97, X3D } from "./_vrml_samples.ts";

const GLTF = '{"asset":{"version":"2.0"},', XML = '<X3D version="3.3"><Scene>';
const PLY = "ply\nformat ascii 1.0\n";

const FLOODS = [
  ["glTF nodes", `${GLTF}"nodes":[`, "{},", "{}]}", "maxExpansion"],
  ["glTF meshes", `${GLTF}"meshes":[`, "{},", "{}]}", "maxExpansion"],
  ["JSON arrays", `${GLTF}"extras":[`, "[],", "[]]}", "maxExpansion"],
  ["VRML URLs", `${VRML97}Inline { url [`, '"a" ', "] }", "maxExpansion"],
  ["VRML flags", `${X3D}CADLayer { visible [`, "TRUE ", "] }", "maxExpansion"],
  ["VRML USEs", `${VRML97}DEF a Material {} Shape { appearance [`, "USE a ", "] }", "maxExpansion"],
  ["XML URLs", `${XML}<Inline url='`, '"a" ', "'/></Scene></X3D>", "maxExpansion"],
  ["XML flags", `${XML}<CADLayer visible='`, "true ", "'/></Scene></X3D>", "maxExpansion"],
  ["XML references", `${XML}<Inline url='`, "&lt;", "'/></Scene></X3D>", "maxExpansion"],
  ["XML attributes", `${XML}<Group `, 'a="" ', "/></Scene></X3D>", "more than 1024 attributes"],
  ["PLY elements", PLY, "element a 0\n", "end_header\n", "more than 65536 elements"],
  ["PLY properties", `${PLY}element a 0\n`, "property int a\n", "end_header\n", "more than 65536"],
];

for (const [name, head, item, tail, reason] of FLOODS) {
  Deno.test(`a gzipped flood of ${name} is refused`, async () => {
    const flood = gzipSync(head + item.repeat(1_500_000) + tail);
    await assertRejects(() => loadFiles({ flood }), InputError, reason);
  });
}

Deno.test("glTF nodes count once each, shown or not, and again for each further place", async () => {
  const load = (scene: number[], maxNodes: number) => {
    const nodes = [{ name: "top", children: [1] }, { name: "leaf" }, {}];
    const text = JSON.stringify({ asset: { version: "2.0" }, nodes, scenes: [{ nodes: scene }] });
    return loadFiles({ "a.gltf": text }, { maxNodes });
  };
  assertEquals((await load([0, 2], 3)).find("leaf")?.parent?.name, "top");
  await assertRejects(() => load([2], 2), InputError, "maxNodes");
  await assertRejects(() => load([0, 0], 3), InputError, "maxNodes");
});

Deno.test("a gzipped glTF of 200,000 ordinary nodes loads", async () => {
  const nodes = Array.from({ length: 200_000 }, (_, i) => ({
    name: `part${i}`,
    translation: [i % 100, 0, Math.floor(i / 100)],
  }));
  const packed = gzipSync(JSON.stringify({ asset: { version: "2.0" }, nodes }));
  assertEquals((await loadFiles({ packed })).find("part199999")?.worldMatrix[14], 1999);
});
