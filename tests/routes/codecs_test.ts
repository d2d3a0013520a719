// Every kind of texture gives the same pixels by URL, under Node and on a web page.
import { assert, assertEquals } from "@std/assert";
import { gzipSync } from "node:zlib";
import manifest from "../../deno.json" with { type: "json" };
import { decodeImage, encodeCompactHdr, encodeExr, encodePng } from "../../images/mod.ts";
import { browserTest, bundle } from "../_browser.ts";
import { serveCheckout } from "../_serve_checkout.ts";
import { encodeBasis } from "../images/_basis.ts";
import {
  assertClose,
  blotches,
  inWorkshop,
  noise,
  peerTest,
  type Workshop,
} from "../images/_fixtures.ts";
import { outside, ROOT } from "./_outside.ts";

const SIZE = { width: 20, height: 12 };

/** Files by their names. Some of their pixels are coloured and wholly clear. */
async function writeSamples(shop: Workshop): Promise<Record<string, number[]>> {
  const clear = noise(SIZE, "rgba8");
  for (let i = 3; i < 200; i += 4) clear.data[i] = 0;
  shop.write("clear.png", await encodePng(clear));
  // Chromium 156 stretches an AVIF's alpha as if it were of limited range, so this one is a mask.
  const mask = { ...clear, data: clear.data.map((value, i) => i % 4 < 3 ? value : value && 255) };
  shop.write("mask.png", await encodePng(mask as typeof clear));
  shop.write("soft.png", await encodePng(blotches(SIZE, "rgb8")));
  shop.write("light.exr", await encodeExr(blotches({ width: 64, height: 32 }, "rgb32f")));
  shop.run("-lossless -exact clear.png -o clear.webp");
  shop.run("soft.png -o lossy.webp");
  shop.run("--lossless mask.png mask.avif", "avifenc");
  shop.run("soft.png lossy.avif", "avifenc");
  shop.run("light.exr --compression dwaa -o dwa.exr", "oiiotool");
  shop.write("etc1s.ktx2", await encodeBasis([clear], { isUASTC: false }));
  shop.write(
    "uastc.ktx2",
    await encodeBasis([clear], { isUASTC: true, needSupercompression: true }),
  );
  shop.write("light.chdr", encodeCompactHdr(noise(SIZE)));
  const names =
    "clear.png clear.webp lossy.webp mask.avif lossy.avif dwa.exr etc1s.ktx2 uastc.ktx2 light.chdr";
  return Object.fromEntries(names.split(" ").map((name) => [name, [...shop.read(name)]]));
}

/** A module whose `decodeAll` gives the pixels of each file. */
function decodingModule(specifier: string, files: Record<string, number[]>): string {
  return `import { decodeImage } from ${JSON.stringify(specifier)};
    export async function decodeAll() {
      const all = {};
      for (const [name, file] of Object.entries(${JSON.stringify(files)})) {
        all[name] = [...(await decodeImage(Uint8Array.from(file))).data];
      }
      return JSON.stringify(all);
    }`;
}

async function assertDecoded(printed: string, files: Record<string, number[]>, lossy = 0) {
  const all = JSON.parse(printed);
  for (const [name, file] of Object.entries(files)) {
    const { data } = await decodeImage(Uint8Array.from(file));
    assertClose(all[name], data, name.startsWith("lossy") ? lossy : 0, name);
  }
}

const PRINT = "console.log(await decodeAll());";

peerTest(
  "textures decode by URL with no permission, and fetch only their codecs",
  "cwebp",
  async (shop) => {
    const files = await writeSamples(shop);
    await using server = serveCheckout();
    await outside(async ({ write, deno, npmPackages }) => {
      const run = ["run", "--quiet", "--no-prompt", "--allow-import=127.0.0.1", "main.js"];
      write("main.js", decodingModule(`${server.origin}/images/mod.ts`, {}));
      await deno(...run);
      assertEquals(npmPackages(), ["zstddec"]);
      write("main.js", decodingModule(`${server.origin}/images/mod.ts`, files) + PRINT);
      await assertDecoded(await deno(...run), files);
    });
  },
);

peerTest("textures decode under Node", "cwebp", async (shop) => {
  const files = await writeSamples(shop);
  await outside(async ({ folder, run, write }) => {
    const tarball = `${folder}/cubelight.tgz`;
    await run([Deno.execPath(), "pack", "--allow-dirty", "--output", tarball], { cwd: ROOT });
    write("package.json", `{ "private": true, "type": "module" }`);
    await run(["npm", "install", "--no-audit", "--no-fund", tarball]);
    write("main.js", decodingModule(`${manifest.name}/images`, files) + PRINT);
    await assertDecoded(await run(["node", "main.js"]), files);
  });
});

browserTest("textures decode on a web page", (chromium) =>
  inWorkshop("cwebp", async (shop) => {
    const files = await writeSamples(shop);
    await outside(async ({ folder, write }) => {
      write("main.js", decodingModule(`${ROOT}/images/mod.ts`, files));
      const { call, errors } = await chromium.load(`${folder}/main.js`);
      // Decoders of lossy files may round and enlarge chroma in their own ways.
      await assertDecoded(await call<string>("decodeAll"), files, 3);
      assertEquals(errors, []);
    });
  }));

Deno.test("the decoder of compact HDR bundles to under 1.5 kB gzipped", () =>
  outside(async ({ folder, write }) => {
    const path = JSON.stringify(`${ROOT}/images/decode_compact_hdr.ts`);
    write("main.js", `export { decodeCompactHdr } from ${path};`);
    const { length } = gzipSync(await bundle(`${folder}/main.js`, { minify: true }));
    assert(length < 1500, `${length} bytes`);
  }));
