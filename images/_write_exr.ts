import { concatBytes, fromLatin1, viewOf, words } from "./bytes.ts";

/** A header attribute. */
export function exrAttribute(name: string, type: string, value: Uint8Array): Uint8Array {
  return concatBytes([fromLatin1(`${name}\0${type}\0`), words(value.length), value]);
}

/** The attribute that lists channels, each with the 16 bytes that describe it. */
export function exrChannels(channels: { name: string; fields: Uint8Array }[]): Uint8Array {
  const entries = channels.flatMap(({ name, fields }) => [fromLatin1(`${name}\0`), fields]);
  return exrAttribute("channels", "chlist", concatBytes([...entries, new Uint8Array(1)]));
}

/** Puts a single-part OpenEXR file together from its attributes and its chunks. */
export function writeExr(attributes: Uint8Array[], chunks: Uint8Array[]): Uint8Array<ArrayBuffer> {
  const start = Uint8Array.of(0x76, 0x2f, 0x31, 1, 2, 0, 0, 0);
  const header = concatBytes([start, ...attributes, new Uint8Array(1)]);
  const table = new Uint8Array(8 * chunks.length), view = viewOf(table);
  let offset = header.length + table.length;
  for (const [index, chunk] of chunks.entries()) {
    view.setBigUint64(8 * index, BigInt(offset), true);
    offset += chunk.length;
  }
  return concatBytes([header, table, ...chunks]);
}
