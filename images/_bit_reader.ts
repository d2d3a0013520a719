/** Reads bits, the lowest of each byte first. Past the end they are zeros. */
export class BitReader {
  readonly #bytes: Uint8Array;
  #next = 0;
  #held = 0;
  #count = 0;

  constructor(bytes: Uint8Array) {
    this.#bytes = bytes;
  }

  /** Whether more bits have been taken than there are. */
  get overrun(): boolean {
    return 8 * this.#next - this.#count > 8 * this.#bytes.length;
  }

  /** Goes to a number of bits after a byte. */
  seek(byte: number, bits: number): void {
    this.#next = byte + (bits >> 3);
    this.#held = this.#count = 0;
    this.read(bits & 7);
  }

  /** The next bits, at most 16, without taking them. */
  peek(count: number): number {
    for (; this.#count < count; this.#count += 8, this.#next++) {
      if (this.#next < this.#bytes.length) this.#held |= this.#bytes[this.#next] << this.#count;
    }
    return this.#held & (1 << count) - 1;
  }

  /** Takes at most 16 bits. */
  read(count: number): number {
    const bits = this.peek(count);
    this.#held >>= count;
    this.#count -= count;
    return bits;
  }
}
