// Makes WGSL of the tracer's records and constants.
import { type RecordLayout, sizeOf } from "../../tracer/records.ts";

const upper = (name: string): string => name.replace(/(?<=.)[A-Z]/g, "_$&").toUpperCase();
const capital = (name: string): string => name[0].toUpperCase() + name.slice(1);

/** The rows of each record, and the word of each field: `PATH_ROWS`, `PATH_SEED`. */
export function recordConstants(records: Record<string, RecordLayout>): Record<string, number> {
  return Object.fromEntries(
    Object.entries(records).flatMap(([name, { rows, offsets }]) =>
      Object.entries({ rows, ...offsets })
        .map(([field, value]) => [upper(name + capital(field)), value])
    ),
  );
}

/** Declares whole numbers. */
export function constantsWgsl(constants: Record<string, number>): string {
  return Object.entries(constants).map(([name, value]) => `const ${name} = ${value}u;\n`).join("");
}

/** A field of the record at `at`, out of the row that `rowOf` names. */
function fieldOf(layout: RecordLayout, field: string, rowOf: (row: number) => string): string {
  const type = layout.fields[field], offset = layout.offsets[field];
  const bits = `${rowOf(offset >> 2)}.${"xyzw".slice(offset % 4, offset % 4 + sizeOf(type))}`;
  return type === "u32" ? bits : `bitcast<${type}>(${bits})`;
}

function storeOf(name: string, { fields, offsets, rows }: RecordLayout): string {
  const words: string[] = Array(rows * 4).fill("0u");
  for (const [field, type] of Object.entries(fields)) {
    for (let i = 0; i < sizeOf(type); i++) {
      const part = sizeOf(type) > 1 ? `r.${field}.${"xyzw"[i]}` : `r.${field}`;
      words[offsets[field] + i] = type === "u32" ? part : `bitcast<u32>(${part})`;
    }
  }
  const stores = Array.from(
    { length: rows },
    (_, row) => `storeRow(at + ${row}u, vec4u(${words.slice(row * 4, row * 4 + 4).join(", ")}));`,
  );
  return `fn store${name}(at: u32, r: ${name}) { ${stores.join(" ")} }`;
}

/** Each record's structure, its `load` and a reader a field; for work in progress, its `store` too. */
export function recordsWgsl(records: Record<string, RecordLayout>, isWork: boolean): string {
  const read = (row: number): string => `${isWork ? "workRow" : "row"}(at + ${row}u)`;
  return Object.entries(records).flatMap(([name, layout]) => {
    const fields = Object.entries(layout.fields);
    const rows = Array.from({ length: layout.rows }, (_, row) => `let r${row} = ${read(row)};`);
    const values = fields.map(([field]) => fieldOf(layout, field, (row) => `r${row}`));
    return [
      `struct ${name} { ${fields.map(([field, type]) => `${field}: ${type}`).join(", ")} }`,
      `fn load${name}(at: u32) -> ${name} { ${rows.join(" ")} return ${name}(${
        values.join(", ")
      }); }`,
      ...isWork ? [storeOf(name, layout)] : [],
      ...fields.map(([field, type]) =>
        `fn ${name.toLowerCase()}${capital(field)}(at: u32) -> ${type} ` +
        `{ return ${fieldOf(layout, field, read)}; }`
      ),
    ];
  }).join("\n") + "\n";
}
