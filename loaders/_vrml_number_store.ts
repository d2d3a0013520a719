import { NumberList } from "./_number_list.ts";
import type { NumberScanner } from "./_number_scanner.ts";

const LONG = 16_384, SHORT = 128, SLAB = 262_144;

/** How many numbers come before the next bracket, quote or comment. */
function countAhead({ bytes, position }: NumberScanner): number {
  let count = 0;
  for (let at = position, inside = 1; at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte === 93 || byte === 125 || (byte > 32 && byte < 43)) break;
    const isPart = byte > 44 ? 1 : 0;
    count += isPart & ~inside;
    inside = isPart;
  }
  return count;
}

/** Collects the lists of a file one after another, with few allocations and no long copies. */
export class NumberStore<T extends Float32Array | Int32Array> extends NumberList<T> {
  #slab: T;
  #slabUsed = 0;

  constructor(readonly kind: new (length: number) => T, readonly scanner: NumberScanner) {
    super(kind);
    this.#slab = new kind(0);
  }

  /** A long list gets just the room that it needs, by counting what is still to be read. */
  override reserve(count: number): T {
    if (this.length < LONG || this.length + count <= this.data.length) return super.reserve(count);
    // A list with comments in it is counted piece by piece, so growth must still be geometric.
    const room = Math.max(count + countAhead(this.scanner), this.length >> 2);
    const larger = new this.kind(this.length + room);
    larger.set(this.data);
    return this.data = larger;
  }

  /** Long lists keep their storage, and the others share slabs: a buffer each would cost more. */
  override take(): T {
    const { length, data } = this;

    this.length = 0;
    if (length > LONG) {
      this.data = new this.kind(LONG);
      return data.subarray(0, length) as T;
    }
    if (this.#slabUsed + length > this.#slab.length) {
      this.#slab = new this.kind(Math.min(2 * (this.#slab.length + length) + SHORT, SLAB));
      this.#slabUsed = 0;
    }
    const slab = this.#slab, start = this.#slabUsed;
    if (length > SHORT) slab.set(data.subarray(0, length), start);
    else for (let i = 0; i < length; i++) slab[start + i] = data[i];
    return slab.subarray(start, this.#slabUsed += length) as T;
  }
}
