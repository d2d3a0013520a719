import { assertEquals, assertRejects, assertStringIncludes } from "@std/assert";
import { InputError } from "../../streams/input_error.ts";
import { loadFiles } from "./_files.ts";
import { GltfBuilder } from "./_gltf_builder.ts";

Deno.test("bad glTF is refused with the path of the fault", async () => {
  const vectors = { type: "VEC3", componentType: 5126 };
  const chain = (length: number, children: (next: number) => number[]) =>
    Array.from({ length }, (_, i) => ({ children: i + 1 < length ? children(i + 1) : [] }));
  const cases: [Record<string, unknown>, string][] = [
    [{ extensionsRequired: ["ACME_warp_drive"] }, "a.gltf: the required extension ACME_warp_drive"],
    [{ asset: { version: "1.0" } }, "this is glTF 1.0"],
    [{ asset: null }, "not glTF 2"],
    [{ nodes: [{ mesh: 4 }] }, "nodes[0].mesh names meshes[4], which does not exist"],
    [{ nodes: [{ scale: [1, "2", 3] }] }, "nodes[0].scale must be an array of 3 numbers"],
    [{ nodes: [{ children: [1] }, { children: [0] }] }, "cycle of nodes"],
    [{ nodes: chain(50_000, (next) => [next]) }, "nested more than 256 deep"],
    [{ nodes: chain(60, (next) => [next, next]) }, "more than 500000 nodes"],
    [
      { accessors: [{ ...vectors, bufferView: 0, count: 4e9 }] },
      "a count of 4000000000 is more than bufferViews[0] holds",
    ],
    [{ accessors: [{ ...vectors, count: 1e8 }] }, "maxExpansion"],
    [{ bufferViews: [{ buffer: 0, byteLength: 37 }] }, "buffers[0] has only 36"],
    [{ buffers: [{ uri: "gone.bin" }] }, 'cannot load buffer "gone.bin": no such file'],
    [{ buffers: [{ uri: "data:;base64,@@" }] }, "malformed base64"],
  ];
  for (const [change, message] of cases) {
    await assertRejects(() => new GltfBuilder().load({}, change), InputError, message);
  }
});

Deno.test("a JSON syntax error gives line and column", async () => {
  const cases = [
    ['{\n "é": [1, 2,]\n}', "a.gltf:2:13: bad JSON: expected a value"],
    ['{\r\n "a": {}\r\n "b": 1}', 'a.gltf:3:2: bad JSON: expected "," or "}"'],
    ['{"uri": "a\\q.png"}', "a.gltf:1:11: bad JSON: expected the end of the string"],
    ['{"a": [[], {"b": tru}]}', "a.gltf:1:18: bad JSON: expected a value"],
    ['{"a": 1', "but the file is cut short"],
    ["{} x", "a.gltf:1:4: bad JSON: expected nothing more"],
  ];
  for (const [text, message] of cases) {
    await assertRejects(() => loadFiles({ "a.gltf": text }), InputError, message);
  }
});

Deno.test("a glTF index out of range drops its triangle only", async () => {
  const gltf = new GltfBuilder();
  const scene = await gltf.load({
    indices: gltf.accessor("SCALAR", Uint32Array.of(0, 1, 4e9, 0, 1, 2, 3, 1, 2)),
  });
  assertEquals(scene.stats().triangles, 1);
  assertStringIncludes(scene.warnings.join(), "meshes[0].primitives[0]: dropped 2 faces");
});

Deno.test("missing and undecodable glTF textures are warnings", async () => {
  const scene = await new GltfBuilder().load({ material: 0 }, {
    images: [{ uri: "gone.png" }, { bufferView: 0 }],
    textures: [{ source: 0 }, { source: 1 }],
    materials: [{
      pbrMetallicRoughness: { baseColorTexture: { index: 0 } },
      emissiveFactor: [1, 1, 1],
      emissiveTexture: { index: 1 },
    }],
  });
  assertEquals([scene.stats().area, scene.warnings.length], [1, 2]);
  assertEquals(scene.warnings[0], 'a.gltf: cannot load texture "gone.png": no such file');
  assertStringIncludes(scene.warnings[1], '"images[1]"');
});
