import type { Material } from "../scene/material.ts";
import { toUtf8 } from "../unicode/to_utf8.ts";
import type { LoadContext, NamedFile } from "./_context.ts";
import { LineScanner } from "./_line_scanner.ts";
import { type Definition, MAPS, wantMaterial } from "./_mtl_material.ts";
import { isRecoverable } from "./_named_files.ts";

/** Reads the rest of a statement into a definition. */
function readStatement(keyword: string, scanner: LineScanner, definition: Definition): void {
  const amount = () => Math.max(scanner.number(), 0) || 0;
  const map = keyword === "map_bump" ? "bump" : MAPS.find((name) => name === keyword);
  if (map) definition[map] = scanner.rest();
  else if (keyword === "kd" || keyword === "ke") {
    const red = amount();
    definition[keyword] = scanner.more() ? [red, amount(), amount()] : [red, red, red];
  } else if (keyword === "d" || keyword === "tr" || keyword === "pr" || keyword === "pm") {
    if (scanner.more()) scanner.take("-halo");
    definition[keyword] = Math.min(amount(), 1);
  } else if (keyword === "ns" || keyword === "ni") {
    // Few materials have a use for these, so one that is no number deserves no warning.
    const value = Number(scanner.more() ? scanner.word().replace(",", ".") : NaN);
    if (value >= 0 && value < Infinity) definition[keyword] = value;
  }
}

/** Adds the materials of a library to `definitions`. A bad statement is skipped with a warning. */
function parseLibrary({ bytes, context }: NamedFile, definitions: Map<string, Definition>): void {
  const scanner = new LineScanner(toUtf8(bytes), context);
  let current: Definition | undefined, faults = 0;
  for (; scanner.next() && faults < 10; scanner.skipLine()) {
    const keyword = scanner.word().toLowerCase();
    try {
      if (keyword === "newmtl") definitions.set(scanner.rest(), current = { context });
      else if (current) readStatement(keyword, scanner, current);
    } catch (error) {
      if (!isRecoverable(error)) throw error;
      context.warn(error.reason, { line: error.line, column: error.column });
      faults++;
    }
  }
}

/** Loads the materials called `names` from the libraries that `mtllib` statements give. */
export async function loadMaterials(
  statements: string[],
  names: Set<string>,
  context: LoadContext,
): Promise<Map<string, Material>> {
  // A statement may list several files, yet a single name may have spaces in it.
  const files = statements.flatMap((statement) =>
    statement.replaceAll('"', "").split(/(?<=\.mtl)\s+/i)
  );
  const libraries = await Promise.all(
    files.map((file) => context.readFile(file, "material library")),
  );
  const definitions = new Map<string, Definition>();
  // The first library that has a name decides.
  for (
    const library of [...new Map(libraries.map((file) => [file?.bytes, file])).values()].reverse()
  ) {
    if (library) parseLibrary(library, definitions);
  }
  const wanted: [string, () => Material][] = [];
  const complete = libraries.length > 0 && libraries.every((library) => library);
  for (const name of names) {
    const definition = definitions.get(name);
    if (definition) wanted.push([name, wantMaterial(name, definition)]);
    else if (complete && name !== "" && name !== "(null)") {
      context.warn(`no material library has "${name}"`);
    }
  }
  await context.loadImages();
  return new Map(wanted.map(([name, make]) => [name, make()]));
}
