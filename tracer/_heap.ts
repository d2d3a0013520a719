import { bytesOf } from "../images/bytes.ts";
import { type Rows, viewRows } from "./records.ts";

/** Rows of their own, and the number that the first of them has in the heap. */
export interface Block extends Rows {
  first: number;
}

/** What is to stand from a row on. */
interface Segment {
  first: number;
  write(target: Uint8Array): void;
}

/** The rows of a packed scene, in pieces: only the back end joins them, so nothing is copied twice. */
export class Heap {
  rows = 0;
  #segments: Segment[] = [];

  /** The next row that starts a cache line. */
  align(): number {
    return this.rows = Math.ceil(this.rows / 4) * 4;
  }

  /** Sets room aside for bytes that `write` makes when they are needed, and gives its first row. */
  addLater(bytes: number, write: Segment["write"]): number {
    const first = this.rows;
    this.#segments.push({ first, write });
    this.rows += Math.ceil(bytes / 16);
    return first;
  }

  /** Adds an array as it is, and gives its first row. */
  add(array: ArrayBufferView): number {
    return this.addLater(array.byteLength, (target) => target.set(bytesOf(array)));
  }

  /** Joins the pieces, and lets go of them. */
  moveTo(target: Uint8Array): void {
    for (const { first, write } of this.#segments.splice(0)) write(target.subarray(first * 16));
  }

  /** Adds rows of zeros, to be filled in. */
  reserve(count: number): Block {
    const rows = viewRows(count);
    this.align();
    return { ...rows, first: this.add(rows.words) };
  }
}
