import { type Rows, viewRows } from "./records.ts";

/** Rows of their own, and the number that the first of them has in the heap. */
export interface Block extends Rows {
  first: number;
}

/** Bytes that are to stand from a row on. */
export interface Segment {
  first: number;
  bytes: Uint8Array;
}

/** The rows of a packed scene, in pieces: only the back end joins them, so nothing is copied twice. */
export class Heap {
  readonly segments: Segment[] = [];
  rows = 0;

  /** The next row that starts a cache line. */
  align(): number {
    return this.rows = Math.ceil(this.rows / 4) * 4;
  }

  /** Adds an array as it is, and gives its first row. */
  add({ buffer, byteOffset, byteLength }: ArrayBufferView): number {
    const first = this.rows;
    this.segments.push({ first, bytes: new Uint8Array(buffer, byteOffset, byteLength) });
    this.rows += Math.ceil(byteLength / 16);
    return first;
  }

  /** Adds rows of zeros, to be filled in. */
  reserve(count: number): Block {
    const rows = viewRows(count);
    this.align();
    return { ...rows, first: this.add(rows.words) };
  }
}
