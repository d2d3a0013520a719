// Turns rows of the table into node types, each when a file first needs it.
import { intern } from "./_vrml_words.ts";
import type { Field, FieldKind, NodeType } from "./_x3d_node.ts";
import { SILENT_TYPES, VRML1_TYPES, X3D_TYPES } from "./_x3d_table.ts";

/** A field whose value is passed over. */
export const SKIPPED_FIELD: Field = { name: "", kind: "skip" };

const KINDS: Readonly<Record<string, FieldKind>> = {
  SFBool: "bool",
  MFBool: "bools",
  SFFloat: "float",
  SFDouble: "float",
  SFInt32: "float",
  SFVec2f: "vec2",
  SFVec2d: "vec2",
  SFVec3f: "vec3",
  SFVec3d: "vec3",
  SFColor: "vec3",
  SFRotation: "rotation",
  SFMatrix4f: "matrix",
  SFMatrix4d: "matrix",
  MFInt32: "ints",
  SFImage: "ints",
  SFString: "string",
  MFString: "strings",
  SFNode: "nodes",
  MFNode: "nodes",
};

const types = new Map<string, NodeType>();

/** The kind for a field type such as `SFVec3f`, or nothing if the word is no field type. */
export function fieldKind(typeName: string): FieldKind | undefined {
  if (Object.hasOwn(KINDS, typeName)) return KINDS[typeName];
  if (/^MF(Float|Double|Vec[23][fd]|Color(RGBA)?|Rotation)$/.test(typeName)) return "floats";
  return /^[SM]F(Time|ColorRGBA|Vec4[fd]|Matrix[34][fd]|Image)$/.test(typeName)
    ? "skip"
    : undefined;
}

/** Reads the fields of a row. A name given twice takes its last meaning. */
function parseFields(row: string): Map<string, Field> {
  const fields = new Map<string, Field>();
  for (const group of row.split("; ")) {
    const [kind, ...names] = group.split(" ");
    for (const spelling of names) {
      const [written, name = written] = spelling.split(">");
      fields.set(intern(written), { name: intern(name), kind: intern(kind) as FieldKind });
    }
  }
  return fields;
}

/** The type that a name means in a version, if it is one that is read. */
export function builtInType(name: string, version: number): NodeType | undefined {
  // Some programs mix the versions, so each falls back on the names of the other.
  const modern = Object.hasOwn(X3D_TYPES, name);
  const vrml1 = (version === 1 || !modern) && Object.hasOwn(VRML1_TYPES, name);
  if (!vrml1 && !modern) return undefined;
  const key = vrml1 ? `${name}_1` : name;
  let type = types.get(key);
  if (!type) {
    const [role, row] = vrml1 ? ["children", VRML1_TYPES[name]] : X3D_TYPES[name];
    const common = vrml1 ? "skip fields" : "skip metadata";
    type = { name: intern(key), role, fields: parseFields(`${common}; ${row}`), vrml1 };
    types.set(key, type);
  }
  return type;
}

/** A type whose nodes are passed over, whatever fields they have. */
export function skippedType(name: string, version: number): NodeType {
  return { name, role: "", fields: new Map([["*", SKIPPED_FIELD]]), vrml1: version === 1 };
}

/** Whether nodes of a type that is not read deserve no warning. */
export function isSilentType(name: string): boolean {
  return SILENT_TYPES.test(name);
}
