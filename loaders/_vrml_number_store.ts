import { type ArrayClass, slabArray } from "../geometry/slab.ts";
import { NumberList } from "./_number_list.ts";
import type { NumberScanner } from "./_number_scanner.ts";

const LONG = 16_384, SHORT = 128, SAMPLE_BYTES = 16_384, CLOSE_LIST = 93, CLOSE = 125;

/** How many numbers come before `end`, or the next bracket, quote or comment; and where that is. */
function countAhead({ bytes, position }: NumberScanner, end: number) {
  let count = 0, at = position;
  for (let inside = 1; at < end; at++) {
    const byte = bytes[at];
    if (byte === CLOSE_LIST || byte === CLOSE || (byte > 32 && byte < 43)) break;
    const isPart = byte > 44 ? 1 : 0;
    count += isPart & ~inside;
    inside = isPart;
  }
  return { count, stop: at };
}

/** Somewhat more than the numbers before the next bracket, going by the first of them. */
function estimateAhead(scanner: NumberScanner): number {
  const { bytes, position } = scanner, length = bytes.indexOf(CLOSE_LIST, position) - position;
  const { count, stop } = countAhead(scanner, position + Math.min(length, SAMPLE_BYTES));
  return stop === position ? 0 : Math.ceil(1.2 * count * length / (stop - position));
}

/** Collects the lists of a file one after another, with few allocations and no long copies. */
export class NumberStore<T extends Float32Array | Int32Array> extends NumberList<T> {
  /** Whether a bracket ends the present list. */
  bracketed = false;

  constructor(readonly kind: ArrayClass<T>, readonly scanner: NumberScanner) {
    super(kind);
  }

  /** A long list gets its room at once. What it does not fill is never touched, and so is free. */
  override reserve(count: number): T {
    if (this.length < LONG || this.length + count <= this.data.length) return super.reserve(count);
    const { scanner } = this;
    const ahead = this.bracketed
      ? estimateAhead(scanner)
      : countAhead(scanner, scanner.bytes.length).count;
    // Comments, or shorter numbers further on, can make that too few: growth must be geometric.
    const larger = new this.kind(this.length + Math.max(count + ahead, this.length >> 2));
    larger.set(this.data);
    return this.data = larger;
  }

  /** Long lists keep their storage, and the others are copied out of it. */
  override take(): T {
    const { length, data } = this;
    this.length = 0;
    if (length > LONG) {
      this.data = new this.kind(LONG);
      return data.subarray(0, length) as T;
    }
    const copy = slabArray(this.kind, length);
    if (length > SHORT) copy.set(data.subarray(0, length));
    else for (let i = 0; i < length; i++) copy[i] = data[i];
    return copy;
  }
}
