// @internal Shared between modules; no part of the public API.
// Byte-level helpers for the codecs.
export { viewOf } from "../unicode/utf8.ts";

/** The most that deflate can expand. */
export const DEFLATE_RATIO = 1032;

/** The bytes of a typed array, shared. */
export function bytesOf(array: ArrayBufferView): Uint8Array {
  return new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
}

/** The bytes of a text whose characters are all below 256. */
export function fromLatin1(text: string): Uint8Array {
  return Uint8Array.from(text, (character) => character.charCodeAt(0));
}

/** A text with one character for each byte. */
export function toLatin1(bytes: Uint8Array): string {
  let text = "";
  for (const byte of bytes) text += String.fromCharCode(byte);
  return text;
}

/** Little-endian 32-bit words. */
export function words(...values: number[]): Uint8Array {
  return bytesOf(Uint32Array.from(values));
}

/** Joins byte arrays. */
export function concatBytes(parts: Uint8Array[]): Uint8Array<ArrayBuffer> {
  const whole = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    whole.set(part, offset);
    offset += part.length;
  }
  return whole;
}

/** One sample of a row. The most significant bits come first. */
export function sampleAt(row: Uint8Array, index: number, bits: number): number {
  if (bits === 16) return row[2 * index] << 8 | row[2 * index + 1];
  const bit = index * bits;
  return (row[bit >>> 3] >> (8 - bits - (bit & 7))) & ((1 << bits) - 1);
}

/** Streams bytes in slices, which bounds how far a decompressor can run ahead of its reader. */
function sliced(bytes: Uint8Array, length: number): ReadableStream<BufferSource> {
  let offset = 0;
  return new ReadableStream({
    pull(controller) {
      if (offset >= bytes.length) controller.close();
      else controller.enqueue(new Uint8Array(bytes.subarray(offset, offset += length)));
    },
  });
}

/** Compresses to a zlib stream. */
export async function deflate(bytes: Uint8Array): Promise<Uint8Array> {
  const reader = sliced(bytes, 1 << 20).pipeThrough(new CompressionStream("deflate")).getReader();
  const parts: Uint8Array[] = [];
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    parts.push(next.value);
  }
  return concatBytes(parts);
}

/** The first `length` bytes of a zlib stream. Throws if it is damaged or has fewer. */
export async function inflate(bytes: Uint8Array, length: number): Promise<Uint8Array> {
  const reader = sliced(bytes, 1 << 15).pipeThrough(new DecompressionStream("deflate")).getReader();
  const result = new Uint8Array(length);
  for (let filled = 0; filled < length;) {
    const { done, value } = await reader.read();
    if (done) throw new RangeError(`it is truncated, at ${filled} of ${length} bytes`);
    result.set(value.subarray(0, length - filled), filled);
    filled += value.length;
  }
  // Whatever follows the pixels, sound or not, is of no use.
  await reader.cancel().catch(() => {});
  return result;
}
