// examples/vite, as its README has it, but with a coarser bake.
import { assert, assertEquals } from "@std/assert";
import { cpSync } from "node:fs";
import { convertImage, decodeImage } from "../../mod.ts";
import { browserTest } from "../_browser.ts";
import { servePage } from "../engines/_engine_page.ts";
import { namesIn, outside, ROOT } from "./_outside.ts";

browserTest(
  "the Vite example bakes in prebuild, and its page shows the room",
  (chromium) =>
    outside(async ({ folder, run, write }) => {
      const filter = (path: string) =>
        !/[\\/](node_modules|dist|public|package-lock\.json)$/.test(path);
      cpSync(`${ROOT}/examples/vite`, folder, { recursive: true, filter });
      const manifest = Deno.readTextFileSync(`${folder}/package.json`)
        .replace("cubelight lightmap", "$& --size 320 --samples 8")
        .replace("--size 256", "--size 16");
      write("package.json", manifest);
      await run([Deno.execPath(), "task", "pack", `${folder}/cubelight.tgz`], {
        cwd: ROOT,
      });
      await run(["npm", "install", "--no-audit", "--no-fund"]);
      await run(["npm", "run", "build"]);
      assert(namesIn(`${folder}/dist/baked`).includes("lightmap-0.chdr"));

      const html = Deno.readTextFileSync(`${folder}/dist/index.html`);
      await using server = servePage(
        html,
        (path) => Deno.readFile(`${folder}/dist${path}`).catch(() => undefined),
      );
      const { page, errors } = await chromium.open("about:blank");
      page.setDefaultTimeout(120_000);
      await page.setViewportSize({ width: 320, height: 200 });
      await page.goto(server.url);
      await page.waitForSelector("input:enabled");
      const darkShare = async () => {
        const { data } = convertImage(await decodeImage(await page.screenshot()), "rgb8");
        return data.filter((_, i) => i % 3 === 1 && data[i - 1] + data[i] + data[i + 1] < 12)
          .length / (320 * 200);
      };
      const baked = await darkShare();
      await page.uncheck("input");
      // Without a bake the mirror and all other metal have nothing to reflect.
      const plain = await darkShare();
      assert(
        plain > 0.015 && baked < plain / 2,
        `${baked} of the picture is black, and ${plain} unbaked`,
      );
      assertEquals(errors, []);
    }),
);
