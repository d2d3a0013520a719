// The packages for JSR and npm.
import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import manifest from "../../deno.json" with { type: "json" };
import { readLines } from "../../streams/mod.ts";
import { programTest } from "../_optional.ts";
import { contentsOf } from "../cli/_contents_of.ts";
import { RED_ROOM } from "../cli/_red_room.ts";
import { fetchModules } from "../cli/_start_viewer.ts";
import { assertBaked, outside, ROOT } from "./_outside.ts";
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
  "the npm tarball installs in an empty folder, with its types and its command, and bakes under Node",
  { program: "npm", debianPackage: "npm" },
  (npm) =>
    outside(async ({ folder, run, deno, write }) => {
      const tarball = `${folder}/cubelight.tgz`;
      await run([Deno.execPath(), "task", "pack", tarball], { cwd: ROOT });
      write("package.json", `{ "private": true, "type": "module" }`);
      await run([npm, "install", "--no-audit", "--no-fund", tarball, "typescript@6.0.3"]);

      write("main.js", tourModule(manifest.name));
      await assertToured(await run(["node", "main.js"]));

      const modules = Object.keys(manifest.exports).map((path) => manifest.name + path.slice(1));
      write("each.js", modules.map((name) => `import "${name}";`).join("\n"));
      assertEquals(await run(["node", "each.js"]), "");

      write("each.ts", modules.map((name, i) => `export * as m${i} from "${name}";`).join("\n"));
      const strictly = "--noEmit --strict --target es2022 --module nodenext".split(" ");
      assertEquals(await run(["npx", "--no", "--", "tsc", ...strictly, "each.ts"]), "");

      write("room.wrl", RED_ROOM);
      const cubelight = (line: string) =>
        run(["npx", "--no", "--", "cubelight", ...line.split(" ")]);
      const bake = "bake room.wrl --size 8 --grid 2,1,2 --sky skyblue --backend cpu --json";
      assertEquals(JSON.parse(await cubelight(bake)).skipped, false);
      assertBaked(`${folder}/baked`);
      await deno("run", "-A", `${ROOT}/cli/mod.ts`, ...bake.split(" "), "--out", "by-deno");
      for (const name of ["probes.json", "cubemap.ktx2"]) {
        assertEquals(contentsOf(`${folder}/baked`)[name], contentsOf(`${folder}/by-deno`)[name]);
      }
      const main = `node_modules/${manifest.name}/cli/mod.js`;
      assertEquals(JSON.parse(await run(["node", main, ...bake.split(" ")])).skipped, true);

      const viewer = new Deno.Command("node", {
        args: [main, "view", "--port", "0"],
        cwd: folder,
        stdout: "piped",
        stderr: "null",
      }).spawn();
      try {
        const { value: url } = await readLines(viewer.stdout).next();
        const modules = String(await fetchModules(url));
        for (const name of ["three.core", "GLTFLoader", "apply_bake_to_three", "render_view"]) {
          assertStringIncludes(modules, `${name}.js`);
        }
      } finally {
        viewer.kill();
        await viewer.status;
      }
    }),
);
