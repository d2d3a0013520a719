// The packages for JSR and npm.
import { assert, assertEquals } from "@std/assert";
import manifest from "../../deno.json" with { type: "json" };
import { programTest } from "../_optional.ts";
import { outside, ROOT } from "./_outside.ts";
import { assertToured, tourModule } from "./_tour.ts";

const entries = Object.values(manifest.exports);

Deno.test("JSR would get the code that the entry points reach, the docs, and no more", () =>
  outside(async ({ run }) => {
    const deno = (...args: string[]) => run([Deno.execPath(), ...args], { cwd: ROOT });
    // This fails on slow types too.
    const report = await deno("publish", "--dry-run", "--allow-dirty");
    const root = new URL("../../", import.meta.url).href;
    const below = (urls: string[]) =>
      urls.filter((url) => url.startsWith(root)).map((url) => url.slice(root.length));
    const shipped = below(report.match(/file:\S+(?= \()/g) ?? []);

    const reached = new Set(["deno.json", "LICENSE", "README.md"]);
    for (const entry of ["mod.ts", "cli/mod.ts"]) {
      const { modules } = JSON.parse(await deno("info", "--json", "--no-config", entry));
      const urls = modules.map(({ specifier }: { specifier: string }) => specifier);
      for (const path of below(urls)) reached.add(path);
    }
    assertEquals(shipped.filter((path) => !path.startsWith("docs/")).sort(), [...reached].sort());
    assert(shipped.includes("docs/streams.md"));
  }));

Deno.test("the documentation of every entry point is complete", () =>
  outside(async ({ run }) => {
    await run([Deno.execPath(), "doc", "--lint", ...entries], { cwd: ROOT });
    // JSR shows each module's own comment as its front page.
    const lacksComment = (path: string) =>
      !Deno.readTextFileSync(`${ROOT}/${path}`).includes("@module");
    assertEquals(entries.filter(lacksComment), []);
  }));

programTest(
  "the npm tarball installs in an empty folder, and bakes in worker threads under Node",
  { program: "npm", debianPackage: "npm" },
  (npm) =>
    outside(async ({ folder, run, write }) => {
      const tarball = `${folder}/cubelight.tgz`;
      await run([Deno.execPath(), "pack", "--allow-dirty", "--output", tarball], { cwd: ROOT });
      write("package.json", `{ "private": true, "type": "module" }`);
      await run([npm, "install", "--no-audit", "--no-fund", tarball]);

      write("main.js", tourModule(manifest.name));
      await assertToured(await run(["node", "main.js"]));

      const modules = Object.keys(manifest.exports).map((path) => manifest.name + path.slice(1));
      write("each.js", modules.map((name) => `import "${name}";`).join("\n"));
      assertEquals(await run(["node", "each.js"]), "");
    }),
);
