// Bundles, as a CDN or a build tool would make them.
import { assert, assertEquals } from "@std/assert";
import { browserTest, bundle } from "../_browser.ts";
import { RED_ROOM } from "../cli/_red_room.ts";
import { COMPRESSIONS, sphere, writeSphere } from "../loaders/_compressed_gltf.ts";
import { outside, ROOT } from "./_outside.ts";
import { assertToured, tourModule } from "./_tour.ts";

const ISOLATION = {
  "cross-origin-opener-policy": "same-origin",
  "cross-origin-embedder-policy": "require-corp",
};

/** Serves files with their types, and a blank page at any other path. */
function servePage(files: Record<string, [BodyInit, string]>, headers = {}) {
  return Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, ({ url }) => {
    const [body, type] = files[new URL(url).pathname] ??
      [`<!doctype html><link rel="icon" href="data:,">`, "text/html"];
    return new Response(body, { headers: { "content-type": type, ...headers } });
  });
}

for (const isolated of [false, true]) {
  const title = `a page ${isolated ? "with" : "without"} cross-origin isolation bakes in workers`;
  browserTest(title, (chromium) =>
    outside(async ({ folder, write }) => {
      write("main.js", tourModule(`${ROOT}/mod.ts`, { draco: false }));
      const script = await bundle(`${folder}/main.js`, { minify: true });
      await using server = servePage(
        { "/main.js": [script, "text/javascript"] },
        isolated ? ISOLATION : {},
      );
      const { page, errors } = await chromium.open(`http://127.0.0.1:${server.addr.port}/`);
      assertEquals(await page.evaluate("crossOriginIsolated"), isolated);
      const printed = await page.evaluate<string>(
        `new Promise((resolve, reject) => (console.log = resolve, import("/main.js").catch(reject)))`,
      );
      await page.close();
      await assertToured(printed, { draco: false });
      assertEquals(errors, []);
    }));
}

browserTest(
  "a page whose policy forbids workers bakes the same, with a note",
  (chromium) =>
    outside(async ({ folder, write }) => {
      write(
        "main.js",
        `import { bakeOnCpu, loadScene } from ${JSON.stringify(`${ROOT}/mod.ts`)};
      const scene = await loadScene(new TextEncoder().encode(${JSON.stringify(RED_ROOM)}));
      const notes = [], options = { at: [0, 1, 0], size: 8, onWarning: (text) => notes.push(text) };
      const sh = async (threads) => (await bakeOnCpu(scene, { ...options, threads })).probes;
      export default { inline: await sh(1), refused: await sh(2), notes };`,
      );
      const policy = { "content-security-policy": "default-src 'self' data: 'unsafe-eval'" };
      const script = await bundle(`${folder}/main.js`);
      await using server = servePage({ "/main.js": [script, "text/javascript"] }, policy);
      const { page } = await chromium.open(`http://127.0.0.1:${server.addr.port}/`);
      const { inline, refused, notes } = await page.evaluate<Record<string, unknown[]>>(
        `import("/main.js").then((module) => module.default)`,
      );
      await page.close();
      assertEquals([refused, notes.length], [inline, 1]);
      assert(String(notes[0]).includes("worker-src blob:"));
    }),
);

browserTest(
  "a page loads Draco when the decoder's WebAssembly lies beside it",
  (chromium) =>
    outside(async ({ folder, write }) => {
      write("main.js", `export { loadScene } from ${JSON.stringify(`${ROOT}/loaders/mod.ts`)};`);
      const decoder = import.meta.resolve("npm:draco3dgltf@1.5.9");
      const files: Record<string, [BodyInit, string]> = {
        "/main.js": [await bundle(`${folder}/main.js`), "text/javascript"],
        "/ball.glb": [new Uint8Array(await writeSphere(COMPRESSIONS.Draco)), "model/gltf-binary"],
        "/draco_decoder_gltf.wasm": [
          Deno.readFileSync(new URL("draco_decoder_gltf.wasm", decoder)),
          "application/wasm",
        ],
      };
      await using server = servePage(files);
      const { page, errors } = await chromium.open(`http://127.0.0.1:${server.addr.port}/`);
      const triangles = await page.evaluate(
        `import("/main.js").then((ours) => ours.loadScene("ball.glb")).then((x) => x.stats().triangles)`,
      );
      await page.close();
      assertEquals([triangles, errors], [sphere.indices.length / 3, []]);
    }),
);

// The function is 25 KB. From the root, the bundler adds a stub for each lazily imported file.
for (const [entry, kilobytes] of [["mod.ts", 35], ["geometry/mod.ts", 27]]) {
  Deno.test(`triangulateFace from ${entry} bundles to under ${kilobytes} KB, and works`, () =>
    outside(async ({ folder, write }) => {
      write("main.js", `export { triangulateFace } from ${JSON.stringify(`${ROOT}/${entry}`)};`);
      const script = await bundle(`${folder}/main.js`, { minify: true });
      const { size } = new Blob([script]);
      assert(
        size < kilobytes * 1000,
        `${size} bytes: some top-level statement may have a side effect`,
      );
      const { triangulateFace } = await import(
        `data:text/javascript,${encodeURIComponent(script)}`
      );
      assertEquals(triangulateFace([0, 0, 1, 0, 1, 1, 0, 1], { dimensions: 2 }).length, 6);
    }));
}
