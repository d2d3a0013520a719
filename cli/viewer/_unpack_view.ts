import type { ViewData } from "./_view_data.ts";

/** Undoes `packView`. The arrays are views of the buffer. */
export function unpackView(buffer: ArrayBuffer): ViewData {
  const [length] = new Uint32Array(buffer, 0, 1), types = { Float32Array, Uint32Array, Uint8Array };
  return JSON.parse(
    new TextDecoder().decode(new Uint8Array(buffer, 4, length)),
    (_, value) =>
      value?.typed
        ? new types[value.typed as "Uint8Array"](buffer, 4 + length + value.offset, value.length)
        : value,
  );
}
