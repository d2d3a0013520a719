// Bundles, as a CDN or a build tool would make them.
import { assert, assertEquals } from "@std/assert";
import { browserTest, bundle } from "../_browser.ts";
import { outside, ROOT } from "./_outside.ts";
import { assertToured, tourModule } from "./_tour.ts";

const ISOLATION = {
  "cross-origin-opener-policy": "same-origin",
  "cross-origin-embedder-policy": "require-corp",
};

for (const isolated of [false, true]) {
  const title = `a page ${isolated ? "with" : "without"} cross-origin isolation bakes in workers`;
  browserTest(title, (chromium) =>
    outside(async ({ folder, write }) => {
      write("main.js", tourModule(`${ROOT}/mod.ts`, { draco: false }));
      const script = await bundle(`${folder}/main.js`, { minify: true });
      await using server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, (ask) => {
        const [body, type] = ask.url.endsWith(".js")
          ? [script, "text/javascript"]
          : [`<!doctype html><link rel="icon" href="data:,">`, "text/html"];
        return new Response(body, { headers: { "content-type": type, ...isolated && ISOLATION } });
      });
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

for (const entry of ["mod.ts", "geometry/mod.ts"]) {
  Deno.test(`triangulateFace from ${entry} bundles to under 25 KB, and works`, () =>
    outside(async ({ folder, write }) => {
      write("main.js", `export { triangulateFace } from ${JSON.stringify(`${ROOT}/${entry}`)};`);
      const script = await bundle(`${folder}/main.js`, { minify: true });
      const { size } = new Blob([script]);
      assert(size < 25_000, `${size} bytes: some top-level statement may have a side effect`);
      const { triangulateFace } = await import(
        `data:text/javascript,${encodeURIComponent(script)}`
      );
      assertEquals(triangulateFace([0, 0, 1, 0, 1, 1, 0, 1], { dimensions: 2 }).length, 6);
    }));
}
