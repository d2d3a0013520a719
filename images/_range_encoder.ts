import { CONTEXTS } from "./decode_compact_hdr.ts";

/** Writes the stream of whole numbers that `decodeCompactHdr` reads. */
export class RangeEncoder {
  readonly #odds = new Uint16Array(CONTEXTS).fill(1 << 15);
  /** The lower end of the interval: its last three digits are still in `#low`. */
  #bytes = new Uint8Array(1 << 16);
  #length = 0;
  #low = 0;
  #range = 1 << 24;

  /** Writes a number of up to 18 bits and a sign, learning from those of the same context. */
  write(context: number, value: number): void {
    const first = 64 * context, size = Math.abs(value), bits = 32 - Math.clz32(size);
    for (let i = 0; i <= bits && i < 18; i++) this.#writeBit(first + i, +(i < bits));
    for (let i = 1; i < bits; i++) {
      this.#writeBit(first + (i > 1 ? 19 : 20 + bits), size >> bits - 1 - i & 1);
    }
    if (bits) this.#writeBit(first + 20, +(value < 0));
  }

  /** The whole stream. */
  finish(): Uint8Array {
    for (let i = 0; i < 3; i++) this.#shift();
    return this.#bytes.subarray(0, this.#length);
  }

  #writeBit(context: number, bit: number): void {
    for (; this.#range < 1 << 23; this.#range <<= 8) this.#shift();
    const chance = this.#odds[context], bound = (this.#range >> 12) * (chance >> 4);
    this.#low += bit * bound;
    this.#range = bit ? this.#range - bound : bound;
    this.#odds[context] += bit ? -(chance >> 6) : 65535 - chance >> 6;
  }

  /** Moves a digit out of `#low`, and carries into those before it. */
  #shift(): void {
    if (this.#length === this.#bytes.length) {
      const larger = new Uint8Array(2 * this.#length);
      larger.set(this.#bytes);
      this.#bytes = larger;
    }
    for (let at = this.#length++, sum = this.#low >>> 16; sum > 0; sum >>= 8) {
      this.#bytes[at] = sum += this.#bytes[at];
      at--;
    }
    this.#low = (this.#low & 0xffff) << 8;
  }
}
