// @internal Shared between modules; no part of the public API.
// Short typed arrays as views of shared buffers. A buffer of its own costs an array several times
// the time and memory of its numbers, and scenes have them by the hundred thousand.

const SLAB_BYTES = 131_072, MOST_BYTES = 16_384;

/** A class of typed arrays. */
export interface ArrayClass<T> {
  new (length: number): T;
  new (buffer: ArrayBuffer, byteOffset: number, length: number): T;
  readonly BYTES_PER_ELEMENT: number;
}

let slab: ArrayBuffer | undefined, used = 0;

/** A new array of zeros, which shares its buffer with others if it is short. */
export function slabArray<T>(type: ArrayClass<T>, length: number): T {
  const bytes = 8 * Math.ceil(length * type.BYTES_PER_ELEMENT / 8);
  if (bytes > MOST_BYTES || bytes === 0) return new type(length);
  // A slab that was transferred to another thread has a length of 0.
  if (!slab || used + bytes > slab.byteLength) {
    slab = new ArrayBuffer(SLAB_BYTES);
    used = 0;
  }
  used += bytes;
  return new type(slab, used - bytes, length);
}
