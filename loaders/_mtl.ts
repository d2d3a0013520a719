import type { Vec3 } from "../geometry/mesh.ts";
import type { Material } from "../scene/material.ts";
import { toUtf8 } from "../unicode/to_utf8.ts";
import type { LoadContext, NamedFile } from "./_context.ts";
import { LineScanner } from "./_line_scanner.ts";
import { loadMtlTexture } from "./_mtl_texture.ts";
import { isRecoverable } from "./_named_files.ts";

/** The statements of one material that matter to a Lambertian surface, by keyword in lower case. */
interface Definition {
  context: LoadContext;
  kd?: Vec3;
  ke?: Vec3;
  d?: number;
  tr?: number;
  map_kd?: string;
  map_ke?: string;
  map_d?: string;
}

/** Reads the rest of a statement into a definition. */
function readStatement(keyword: string, scanner: LineScanner, definition: Definition): void {
  const amount = () => Math.max(scanner.number(), 0) || 0;
  if (keyword === "map_kd" || keyword === "map_ke" || keyword === "map_d") {
    definition[keyword] = scanner.rest();
  } else if (keyword === "kd" || keyword === "ke") {
    const red = amount();
    definition[keyword] = scanner.more() ? [red, amount(), amount()] : [red, red, red];
  } else if (keyword === "d" || keyword === "tr") {
    if (scanner.more()) scanner.take("-halo");
    definition[keyword] = Math.min(amount(), 1);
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

/** Makes a material and loads its textures. */
async function buildMaterial(name: string, definition: Definition): Promise<Material> {
  const { context, kd, ke, d, tr } = definition;
  const [diffuse, emissiveTexture, opacity] = await Promise.all(
    [definition.map_kd, definition.map_ke, definition.map_d].map((statement) =>
      loadMtlTexture(statement, context)
    ),
  );
  // A map multiplies its colour, but Maya and Blender write black beside a map that replaces it.
  const tint = (color: Vec3 | undefined): Vec3 =>
    color?.some((value) => value > 0) ? color : [1, 1, 1];
  return {
    name,
    baseColor: diffuse ? tint(kd) : kd ?? [0.8, 0.8, 0.8],
    // Exporters name the diffuse map again to say that its alpha counts.
    baseTexture: opacity && opacity.image !== diffuse?.image
      ? (await import("./_opacity_map.ts")).withOpacityMap(diffuse, opacity, context)
      : diffuse,
    emissive: emissiveTexture ? tint(ke) : ke,
    emissiveTexture,
    // Some exporters write opacity as `Tr`, and nobody means a surface to be wholly unseen.
    alpha: d ?? (tr === undefined || tr === 1 ? 1 : 1 - tr),
  };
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
  const materials = new Map<string, Material>();
  const complete = libraries.length > 0 && libraries.every((library) => library);
  await Promise.all([...names].map(async (name) => {
    const definition = definitions.get(name);
    if (definition) materials.set(name, await buildMaterial(name, definition));
    else if (complete && name !== "" && name !== "(null)") {
      context.warn(`no material library has "${name}"`);
    }
  }));
  return materials;
}
