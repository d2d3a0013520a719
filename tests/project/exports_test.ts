// Every name in exports.txt is a promise. After adding one, rewrite the list with:
//
//     deno test -A tests/project/exports_test.ts -- --update
import { assertEquals } from "@std/assert";
import manifest from "../../deno.json" with { type: "json" };
import { ROOT } from "./_source_files.ts";

const LIST = new URL("exports.txt", import.meta.url);

/** The names that each entry point exports, types included. */
function exportedNames(): Map<string, string[]> {
  const args = ["doc", "--quiet", "--json", ...Object.values(manifest.exports)];
  const { stdout } = new Deno.Command(Deno.execPath(), { args, cwd: ROOT, stderr: "inherit" })
    .outputSync();
  const { nodes } = JSON.parse(new TextDecoder().decode(stdout));
  return new Map(
    Object.entries(manifest.exports).map(([entry, path]) => {
      const symbols: { name: string; declarations: { declarationKind: string }[] }[] =
        nodes[new URL(`../../${path}`, import.meta.url).href].symbols;
      const exported = symbols.filter(({ declarations }) =>
        declarations[0].declarationKind === "export"
      );
      return [entry.slice(2), exported.map(({ name }) => name).sort()];
    }),
  );
}

Deno.test("the public exports are those of the list", () => {
  const { "": root, ...modules } = Object.fromEntries(exportedNames());
  const lines = Object.entries(modules).flatMap(([entry, names]) =>
    names.map((name) => `${entry} ${name}`)
  );
  if (Deno.args.includes("--update")) Deno.writeTextFileSync(LIST, `${lines.join("\n")}\n`);
  const listed = Deno.readTextFileSync(LIST).trim().split(/\r?\n/);
  assertEquals({
    removed: listed.filter((line) => !lines.includes(line)),
    added: lines.filter((line) => !listed.includes(line)),
  }, { removed: [], added: [] });

  // A name that two modules export would silently be missing from the root.
  const { cli: _, ...library } = modules;
  assertEquals(root, Object.values(library).flat().sort());
});
