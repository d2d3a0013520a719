// Which image a texture gets, and how large it stays.
import { assertAlmostEquals, assertEquals, assertStringIncludes } from "@std/assert";
import { encode as encodePng } from "npm:fast-png@8.0.0";
import { crc32 } from "node:zlib";
import type { Scene } from "../../scene/scene.ts";
import { programTest } from "../_optional.ts";
import { bytesOf, type Files, loadFiles, png } from "./_files.ts";
import { GltfBuilder } from "./_gltf_builder.ts";

/** A glTF file with a triangle for each material. Image `i` is the file of that number. */
function gltf(
  materials: object[],
  textures: object[] = [0, 1, 2].map((source) => ({ source })),
): string {
  const primitives = materials.map((_, material) => ({ attributes: { POSITION: 0 }, material }));
  const images = [0, 1, 2].map((i) => ({ uri: `${i}` }));
  return JSON.stringify(
    new GltfBuilder().json({}, { materials, textures, images, meshes: [{ primitives }] }),
  );
}

const showing = (index: number, more = {}) => ({
  pbrMetallicRoughness: { baseColorTexture: { index } },
  ...more,
});
const sizesOf = (scene: Scene) =>
  scene.textures().map(({ image }) => `${image.width}×${image.height}`);

/** Black and white columns, of which every fourth is opaque. */
function stripes(width: number, height = width): Uint8Array {
  const data = new Uint8Array(4 * width * height)
    .map((_, at) => (at % 4 < 3 ? at >> 2 & 1 : (at >> 2) % 4 === 0) ? 255 : 0);
  return encodePng({ width, height, data });
}

Deno.test("an extension's image goes before the fallback, which serves if that cannot be read", async () => {
  for (const name of ["EXT_texture_webp", "EXT_texture_avif", "KHR_texture_basisu"]) {
    const text = gltf([showing(0)], [{ source: 0, extensions: { [name]: { source: 1 } } }]);
    const load = async (files: Files) => {
      const scene = await loadFiles({ "a.gltf": text }, {
        resolver: (name) => name in files ? bytesOf(files[name]) : undefined,
      });
      return [scene.textures()[0]?.name, scene.warnings.length];
    };
    const good = await png(1, 2, 3, 255), bad = "RIFF\0\0\0\0WEBPVP8 ";
    assertEquals(await load({ 0: good, 1: good }), ["1", 0]);
    assertEquals([await load({ 0: good, 1: bad }), await load({ 0: good })], [["0", 0], ["0", 0]]);
    assertEquals(await load({ 0: bad, 1: bad }), [undefined, 1]);
  }
});

programTest(
  "a glTF texture may be WebP alone",
  { program: "cwebp", debianPackage: "webp" },
  async (program) => {
    const child = new Deno.Command(program, {
      args: ["-quiet", "-lossless", "-o", "-", "--", "-"],
      stdin: "piped",
      stdout: "piped",
    }).spawn();
    await new Blob([bytesOf(await png(200, 100, 50, 255))]).stream().pipeTo(child.stdin);
    const text = gltf([showing(0)], [{ extensions: { EXT_texture_webp: { source: 0 } } }]);
    const webp = (await child.output()).stdout;
    const scene = await loadFiles({ "a.gltf": text }, { resolver: () => webp });
    assertEquals([...scene.textures()[0].image.data.subarray(0, 3)], [200, 100, 50]);
  },
);

Deno.test("glTF ignores a PNG's gamma, and takes a deep data map as it is", async () => {
  const deep = encodePng({
    width: 1,
    height: 1,
    depth: 16,
    channels: 3,
    data: new Uint16Array(3).fill(32768),
  });
  const chunk = Uint8Array.of(0, 0, 0, 4, ...bytesOf("gAMA"), 0, 1, 0x86, 0xa0, 0, 0, 0, 0);
  new DataView(chunk.buffer).setUint32(12, crc32(chunk.subarray(4, 12)));
  const linear = Uint8Array.of(...deep.subarray(0, 33), ...chunk, ...deep.subarray(33));
  const text = gltf([showing(0, { normalTexture: { index: 0 } })]);
  const load = async (options = {}) =>
    (await loadFiles({ "a.gltf": text }, { resolver: () => linear, ...options })).textures()
      .map(({ image }) => image.data[0]);
  const [color, normal] = await load();
  assertAlmostEquals(color, 0.214, 1e-3);
  assertAlmostEquals(normal, 0.5, 1e-3);
  assertEquals(await load({ textureBudget: 100 }), [128, 128]);
});

Deno.test("textureSize averages colours as light and data as numbers, and keeps a mask's coverage", async () => {
  const text = gltf([
    showing(0, { normalTexture: { index: 0 } }),
    showing(0, { alphaMode: "MASK" }),
  ]);
  const notes: string[] = [], onWarning = (text: string) => notes.push(text);
  const scene = await loadFiles({ "a.gltf": text }, {
    resolver: () => stripes(64),
    textureSize: 8,
    onWarning,
  });
  const [color, normal, mask] = scene.textures().map(({ image }) => image.data);
  assertEquals([color[0], normal[0]], [188, 128]);
  assertEquals(mask.filter((value, at) => at % 4 === 3 && value >= 128).length, 16);
  assertEquals([notes, scene.warnings], [["Reduced 3 of 3 textures to 8 pixels a side"], []]);
});

Deno.test("a budget takes from the largest textures, over all the files of a scene", async () => {
  const images = [stripes(128), stripes(64, 16), stripes(8)], notes: string[] = [];
  const files: Files = {
    "one.gltf": gltf([showing(0)]),
    "two.gltf": gltf([showing(1), showing(2)]),
  };
  const load = (textureBudget: number) =>
    loadFiles({ "a.wrl": '#VRML V2.0 utf8\nInline { url "one.gltf" } Inline { url "two.gltf" }' }, {
      resolver: (name) => images[Number(name)] ?? bytesOf(files[name]),
      textureBudget,
      onWarning: (text) => notes.push(text),
    });
  const whole = 4 * (128 * 128 + 64 * 16 + 8 * 8);
  assertEquals([sizesOf(await load(whole)), notes], [["128×128", "64×16", "8×8"], []]);
  assertEquals(sizesOf(await load(whole - 1)), ["64×64", "64×16", "8×8"]);
  assertEquals(sizesOf(await load(6000)), ["32×32", "32×8", "8×8"]);
  assertStringIncludes(notes[1], "Reduced 2 of 3 textures to 32 pixels a side, to fit");
});
