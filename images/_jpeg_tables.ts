import { dctFactor, zigzag } from "./_dct_order.ts";

const SHORT_BITS = 10, SHORT_ENTRIES = 1 << SHORT_BITS;

/** The 16-bit entries of one code's table, as the kernel looks them up. */
export const CODE_ENTRIES = SHORT_ENTRIES + (1 << 16);

/** Reads a segment of quantization tables, as the factors that the transform needs. */
export function readQuantizers(body: Uint8Array, quantizers: Float32Array[]): void {
  const order = zigzag();
  for (let at = 0; at < body.length;) {
    const wide = body[at] >> 4 > 0, factors = quantizers[body[at++] & 15] = new Float32Array(64);
    for (const index of order) {
      factors[index] = (wide ? body[at++] << 8 | body[at++] : body[at++]) * dctFactor(index);
    }
    if (at > body.length) throw new RangeError("a quantization table is too short");
  }
}

/** Reads a segment of Huffman codes: the four for DC come first, and then those for AC. */
export function readCodes(body: Uint8Array, codes: (Uint8Array | undefined)[]): void {
  for (let at = 0; at < body.length;) {
    const kind = body[at++], count = body.subarray(at, at + 16).reduce((sum, n) => sum + n, 0);
    if (kind & 0xec || at + 16 + count > body.length) throw new RangeError("a code is damaged");
    codes[kind >> 2 | kind & 3] = body.subarray(at, at += 16 + count);
  }
}

/** Fills the table of a code, from its count of each length and then its symbols. */
export function fillCodeTable(table: Uint16Array, code: Uint8Array): void {
  table.fill(0);
  for (let length = 1, next = 16, start = 0; length <= 16; length++) {
    for (let i = 0; i < code[length - 1]; i++) {
      const entry = length << 8 | code[next++], end = start + (1 << 16 - length);
      if (end > 1 << 16) throw new RangeError("a code is damaged");
      if (length > SHORT_BITS) table.fill(entry, SHORT_ENTRIES + start, SHORT_ENTRIES + end);
      else table.fill(entry, start >> 16 - SHORT_BITS, end >> 16 - SHORT_BITS);
      start = end;
    }
  }
}
