// A record is a list of fields, packed in order into rows of four 32-bit words.

const SIZES = { f32: 1, u32: 1, vec2f: 2, vec3f: 3, vec4f: 4 } as const;

/** The WGSL type of each field. */
export type Fields = Record<string, keyof typeof SIZES>;

/** Where a record's fields lie. */
export interface RecordLayout<F extends Fields = Fields> {
  fields: F;
  rows: number;
  /** In words. No field straddles two rows. */
  offsets: Record<keyof F, number>;
}

/** Values for some of a record's fields. */
export type RecordValues<F extends Fields> = {
  [Name in keyof F]?: F[Name] extends "f32" | "u32" ? number : ArrayLike<number>;
};

/** The same memory as words and as floats. */
export interface Rows {
  words: Uint32Array;
  reals: Float32Array;
}

/** The words that a field of this type takes. */
export function sizeOf(type: Fields[string]): number {
  return SIZES[type];
}

/** Lays fields out. */
export function record<const F extends Fields>(fields: F): RecordLayout<F> {
  const offsets: Record<string, number> = {};
  let end = 0;
  for (const [name, type] of Object.entries(fields)) {
    if (end % 4 + SIZES[type] > 4) end += 4 - end % 4;
    offsets[name] = end;
    end += SIZES[type];
  }
  return { fields, rows: Math.ceil(end / 4), offsets: offsets as Record<keyof F, number> };
}

/** Sees a buffer as rows, or makes so many rows of zeros. */
export function viewRows(source: ArrayBufferLike | number): Rows {
  const buffer = typeof source === "number" ? new ArrayBuffer(source * 16) : source;
  return { words: new Uint32Array(buffer), reals: new Float32Array(buffer) };
}

/** Writes the fields that are given into the record at a row. */
export function writeRecord<F extends Fields>(
  { fields, offsets }: RecordLayout<F>,
  { words, reals }: Rows,
  row: number,
  values: RecordValues<F>,
): void {
  for (const name in values) {
    const value = values[name], at = row * 4 + offsets[name];
    if (typeof value === "number") (fields[name] === "u32" ? words : reals)[at] = value;
    else if (value) { for (let i = 0; i < SIZES[fields[name]]; i++) reals[at + i] = value[i]; }
  }
}
