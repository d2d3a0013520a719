import type { ViewData } from "./_view_data.ts";

/**
 * The length of some JSON in four bytes, that JSON, and the typed arrays that it refers to as
 * `{ typed, offset, length }`. Each part starts at a multiple of four.
 */
export function packView(view: ViewData): Blob {
  const arrays: Uint8Array[] = [], offsets = new Map<unknown, number>();
  const padding = (length: number): number => -length & 3;
  let end = 0;
  const json = new TextEncoder().encode(JSON.stringify(view, (_, value) => {
    if (!ArrayBuffer.isView(value)) return value;
    const { buffer, byteOffset, byteLength, length } = value as Uint8Array;
    if (!offsets.has(value)) {
      offsets.set(value, end);
      arrays.push(new Uint8Array(buffer, byteOffset, byteLength));
      if (padding(byteLength)) arrays.push(new Uint8Array(padding(byteLength)));
      end += byteLength + padding(byteLength);
    }
    return { typed: value.constructor.name, offset: offsets.get(value), length };
  }));
  const spaces = " ".repeat(padding(json.length));
  const header = Uint32Array.of(json.length + spaces.length);
  return new Blob([header, json, spaces, ...arrays as Uint8Array<ArrayBuffer>[]]);
}
