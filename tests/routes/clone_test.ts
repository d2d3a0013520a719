// The README's commands, in a clone of the last commit, with nothing in Deno's cache.
import { assertEquals, assertMatch } from "@std/assert";
import { pathToFileURL } from "node:url";
import { programTest } from "../_optional.ts";
import { assertBaked, outside, ROOT } from "./_outside.ts";

/** The words of the README's first command that runs a task. */
function commandIn(readme: string, task: string): string[] {
  const [line] = readme.match(new RegExp(`^npx -y deno@2 task ${task}( [^#\n]*)?`, "m")) ?? [];
  if (!line) throw new Error(`The README has no command for the task "${task}"`);
  return line.trim().split(/\s+/);
}

programTest(
  "a fresh clone runs the README's commands",
  { program: "git", debianPackage: "git" },
  (git) =>
    outside(async ({ folder, run, npmPackages }) => {
      await run([git, "clone", "--quiet", pathToFileURL(ROOT).href, "cubelight"]);
      const cwd = `${folder}/cubelight`, readme = Deno.readTextFileSync(`${cwd}/README.md`);

      // A scene that is no glTF needs no package.
      await run(
        [...commandIn(readme, "bake").slice(0, 5), "examples/rotunda.x3dv", "--size", "16"],
        { cwd },
      );
      assertEquals(npmPackages(), []);
      for (const task of ["lightmap", "bake"]) {
        await run([...commandIn(readme, task), "--samples", "2"], { cwd });
      }
      assertBaked(`${cwd}/baked`);
      assertEquals(
        JSON.parse(Deno.readTextFileSync(`${cwd}/baked/lightmaps.json`)).pages.length,
        1,
      );

      // Every test file is loaded with all that it imports, but few tests and examples run: the
      // rest have just run in the checkout.
      const few = ["tests", "README.md", "--filter", "/^the command line has the version|README/"];
      const report = await run([...commandIn(readme, "test"), ...few], { cwd });
      assertMatch(report, /^ok \| [1-9]\d* passed \| 0 failed/m);
      assertEquals(await run([git, "status", "--short"], { cwd }), "");
    }),
);
