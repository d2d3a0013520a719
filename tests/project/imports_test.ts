import { assert, assertEquals } from "@std/assert";
import { existsSync } from "node:fs";
import { posix } from "node:path";
import { ROOT, sourceFiles } from "./_source_files.ts";

const BELOW_SCENE = ["unicode", "streams", "kernels", "images", "geometry"];

/** The folders, or single files, that each folder may import from. */
const MAY_IMPORT: Record<string, string[]> = {
  unicode: [],
  streams: ["unicode"],
  kernels: [],
  images: ["unicode", "streams", "kernels"],
  geometry: ["kernels"],
  scene: ["geometry", "images", "streams/input_error.ts", "streams/parse_json.ts"],
  loaders: [...BELOW_SCENE, "scene"],
  tracer: [...BELOW_SCENE, "scene"],
  lighting: [...BELOW_SCENE, "scene", "tracer"],
  gpu: [...BELOW_SCENE, "scene", "tracer", "lighting"],
  lightmaps: [...BELOW_SCENE, "scene", "loaders", "tracer", "lighting", "gpu"],
  cli: [...BELOW_SCENE, "scene", "loaders", "lighting", "gpu", "lightmaps", "engines"],
  engines: [
    "geometry/mesh.ts",
    "images/cube_geometry.ts",
    "images/decode_compact_hdr.ts",
    "images/packed_floats.ts",
    "lighting/probe_set.ts",
    "lighting/read_probe_grid.ts",
  ],
};

/** What a file imports or exports from, types included, but for the examples in its comments. */
function importsOf(file: string): { specifier: string; lazy: boolean }[] {
  const code = Deno.readTextFileSync(`${ROOT}/${file}`).replace(/^\s*(\/?\*|\/\/).*$/gm, "");
  const statement =
    /^(?:import |(?:import|export) [^;"`=(]*? from )"([^"]+)"(?: with .*)?;|\bimport\(\s*"([^"]+)"/gm;
  return [...code.matchAll(statement)].map(([, eager, lazy]) => (
    { specifier: eager ?? lazy, lazy: !eager }
  ));
}

for (const [folder, allowed] of Object.entries(MAY_IMPORT)) {
  Deno.test(`${folder} imports only from ${allowed.join(", ") || "itself"}`, () => {
    const files = sourceFiles(folder), wrong: string[] = [];
    assert(files.some((file) => importsOf(file).length > 0));
    for (const file of files) {
      for (const { specifier, lazy } of importsOf(file)) {
        const path = posix.join(file, "..", specifier);
        const fine = specifier.startsWith(".")
          // The type checker passes over a lazy import of a file that is gone.
          ? (!lazy || existsSync(`${ROOT}/${path}`)) &&
            [folder, ...allowed].some((start) => `${path}/`.startsWith(`${start}/`))
          // A package is pinned, and loads only when it is needed. Browsers have no `node:`.
          : lazy && /^npm:.+@\d+\.\d+\.\d+(\/|$)/.test(specifier) ||
            folder === "cli" && specifier.startsWith("node:");
        if (!fine) wrong.push(`${file} imports ${specifier}`);
      }
    }
    assertEquals(wrong, []);
  });
}

Deno.test("no folder uses a file of another that starts with an underscore", () => {
  const wrong = Object.keys(MAY_IMPORT).flatMap((folder) =>
    sourceFiles(folder).flatMap((file) =>
      importsOf(file).map(({ specifier }) => posix.join(file, "..", specifier))
        .filter((path) => !path.startsWith(`${folder}/`) && /\/_/.test(path))
        .map((path) => `${file} imports ${path}`)
    )
  );
  assertEquals(wrong, []);
});

Deno.test("the commands reach their runtime through one file, so that they run under Node", () => {
  const usesDeno = (file: string) => /\bDeno\.\w/.test(Deno.readTextFileSync(`${ROOT}/${file}`));
  assertEquals(sourceFiles("cli").filter(usesDeno), ["cli/_system.ts"]);
});

Deno.test("the source uses none of the newer JavaScript that Node 20 lacks", () => {
  const newer =
    /^\s*(await )?using \w+ =|\b(Map|Object)\.groupBy|Array\.fromAsync|Promise\.(withResolvers|try)|Math\.f16round|\.(union|intersection|isSubsetOf)\(|\.(values|entries)\(\)\s*\.(map|filter|some|every|find|reduce|flatMap|toArray)\(/m;
  const codeOf = (file: string) =>
    Deno.readTextFileSync(`${ROOT}/${file}`).replace(/^\s*(\/?\*|\/\/).*$/gm, "");
  // The viewer's page runs in a browser.
  const files = Object.keys(MAY_IMPORT).flatMap((folder) => sourceFiles(folder))
    .filter((file) => !file.startsWith("cli/viewer/"));
  assertEquals(
    files.flatMap((file) => codeOf(file).match(newer)?.[0].concat(` in ${file}`) ?? []),
    [],
  );
});
