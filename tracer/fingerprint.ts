// @internal Shared between modules; no part of the public API.
/** Mixes 32 bits, as the kernels do. */
export function hash(value: number): number {
  value = Math.imul(value ^ (value >>> 16), 0x7feb352d);
  value = Math.imul(value ^ (value >>> 15), 0x846ca68b);
  return (value ^ (value >>> 16)) >>> 0;
}

/** Sixteen hex digits that tell data apart. It guards against mistakes, not against forgers. */
export function fingerprint(text: string, arrays: ArrayBufferView[]): string {
  let low = 1, high = 2;
  for (const view of [Uint32Array.from(text, (char) => char.codePointAt(0)!), ...arrays]) {
    const words = new Int32Array(view.buffer, view.byteOffset, view.byteLength >>> 2);
    for (let i = 0; i < words.length; i++) {
      low = Math.imul(low ^ words[i], 0x9e3779b1);
      low ^= low >>> 15;
      high = Math.imul((high << 13 | high >>> 19) + low, 0x85ebca6b);
    }
    high ^= words.length;
  }
  return [hash(high), hash(low)].map((word) => word.toString(16).padStart(8, "0")).join("");
}
