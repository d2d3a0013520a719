// @internal Shared between modules; no part of the public API.
import { writeFan } from "./_fan.ts";

// A copy of another length.
function resized(array: Uint32Array, length: number): Uint32Array {
  const copy = new Uint32Array(length);
  copy.set(array.subarray(0, length));
  return copy;
}

/** The triangles of a list of faces so far, and the face that comes next. */
export class TriangleList {
  indices: Uint32Array;
  /** Each triangle's places in the list, and its face, if they are wanted. */
  readonly origins: { corners: Uint32Array; faces: Uint32Array } | undefined;
  count = 0;
  /** The number of the next face, and where it starts in the list. */
  face = 0;
  start = 0;
  readonly list: ArrayLike<number>;

  constructor(list: ArrayLike<number>, indices: Uint32Array, withCorners: boolean) {
    this.list = list;
    this.indices = indices;
    this.origins = withCorners
      ? { corners: new Uint32Array(indices.length), faces: new Uint32Array(indices.length / 3) }
      : undefined;
  }

  resize(capacity: number): void {
    if (3 * capacity === this.indices.length) return;
    this.indices = resized(this.indices, 3 * capacity);
    if (!this.origins) return;
    this.origins.corners = resized(this.origins.corners, 3 * capacity);
    this.origins.faces = resized(this.origins.faces, capacity);
  }

  /** Makes room for more triangles: an outline that touches itself can make more than its share. */
  reserve(more: number): void {
    if (3 * (this.count + more) > this.indices.length) {
      this.resize(Math.ceil(1.5 * (this.count + more)));
    }
  }

  /** Adds the next face, which ends at `end`, as a fan. */
  addFan(end: number): void {
    this.#finishFace(end, writeFan(this.indices, 3 * this.count, this.start, end));
  }

  /** Adds the next face, from `written` numbers that count from its first corner. */
  addFace(end: number, triangles: Uint32Array, written: number): void {
    this.reserve(written / 3);
    const { indices, start } = this, first = 3 * this.count;
    for (let i = 0; i < written; i++) indices[first + i] = start + triangles[i];
    this.#finishFace(end, first + written);
  }

  // Turns the places that were written to `indices` into vertices.
  #finishFace(end: number, written: number): void {
    const { indices, origins, list } = this;
    for (let at = 3 * this.count; at < written; at++) {
      if (origins) origins.corners[at] = indices[at];
      indices[at] = list[indices[at]];
    }
    for (let i = this.count; origins && 3 * i < written; i++) origins.faces[i] = this.face;
    this.count = written / 3;
    this.face++;
    this.start = end + 1;
  }
}
