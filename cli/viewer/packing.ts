// @internal Shared between modules; no part of the public API.
// Plain data with typed arrays as one file: the length of some JSON in four bytes, that JSON, and
// the arrays that it refers to as `{ typed, offset, length }`. Each starts at a multiple of four.

const TYPES = { Float32Array, Uint32Array, Uint16Array, Uint8Array };

/** Packs a value. An array that it holds twice is stored once. */
export function pack(value: unknown): Blob {
  const arrays: Uint8Array[] = [], offsets = new Map<unknown, number>();
  const padding = (length: number): number => -length & 3;
  let end = 0;
  const json = new TextEncoder().encode(JSON.stringify(value, (_, part) => {
    if (part === Infinity) return { typed: "Infinity" };
    if (!ArrayBuffer.isView(part)) return part;
    const { buffer, byteOffset, byteLength, length } = part as Uint8Array;
    if (!offsets.has(part)) {
      offsets.set(part, end);
      arrays.push(new Uint8Array(buffer, byteOffset, byteLength));
      if (padding(byteLength)) arrays.push(new Uint8Array(padding(byteLength)));
      end += byteLength + padding(byteLength);
    }
    const [typed] = Object.entries(TYPES).find(([, type]) => part instanceof type)!;
    return { typed, offset: offsets.get(part), length };
  }));
  const spaces = " ".repeat(padding(json.length));
  const header = Uint32Array.of(json.length + spaces.length);
  return new Blob([header, json, spaces, ...arrays as Uint8Array<ArrayBuffer>[]]);
}

/** Undoes `pack`. The arrays are views of the buffer, and images that were one are one again. */
export function unpack<T>(buffer: ArrayBuffer): T {
  const [length] = new Uint32Array(buffer, 0, 1), images = new Map<number, unknown>();
  return JSON.parse(new TextDecoder().decode(new Uint8Array(buffer, 4, length)), (key, part) => {
    if (key === "image") {
      const { byteOffset, length } = part.data;
      return length ? images.get(byteOffset) ?? (images.set(byteOffset, part), part) : part;
    }
    if (!part?.typed) return part;
    if (part.typed === "Infinity") return Infinity;
    return new TYPES[part.typed as "Uint8Array"](buffer, 4 + length + part.offset, part.length);
  });
}
