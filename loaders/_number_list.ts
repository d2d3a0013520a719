/** A list of numbers in a typed array that doubles when it is full. */
export class NumberList<T extends Float32Array | Int32Array | Uint32Array> {
  /** The storage; only the first `length` elements count. */
  data: T;
  length = 0;

  constructor(private readonly type: new (length: number) => T, capacity = 16) {
    this.data = new type(capacity);
  }

  /** Makes room for `count` more elements, and gives the storage. */
  reserve(count: number): T {
    if (this.length + count > this.data.length) {
      const larger = new this.type(Math.max(this.length + count, 2 * this.data.length));
      larger.set(this.data);
      this.data = larger;
    }
    return this.data;
  }

  /** Appends one number. */
  push(value: number): void {
    if (this.length === this.data.length) this.reserve(1);
    this.data[this.length++] = value;
  }

  /** Appends `value` until the list has `length` elements. */
  pad(length: number, value: number): void {
    if (length <= this.length) return;
    this.reserve(length - this.length).fill(value, this.length, length);
    this.length = length;
  }

  /** The elements, in the list's own storage. */
  view(): T {
    return this.data.subarray(0, this.length) as T;
  }

  /** Gives a copy of the elements and empties the list, which keeps its storage for reuse. */
  take(): T {
    const copy = this.data.slice(0, this.length) as T;
    this.length = 0;
    return copy;
  }
}
