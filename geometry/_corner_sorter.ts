const INSERTION_LIMIT = 12;

/** Whether point `a` comes before point `b`: by x, then by y. */
export function precedes(xy: Float64Array, a: number, b: number): boolean {
  return xy[2 * a] < xy[2 * b] || (xy[2 * a] === xy[2 * b] && xy[2 * a + 1] < xy[2 * b + 1]);
}

/** Whether two points are in one place. */
export function coincide(xy: Float64Array, a: number, b: number): boolean {
  return xy[2 * a] === xy[2 * b] && xy[2 * a + 1] === xy[2 * b + 1];
}

/** A stable sort of corners: into buckets by x, which leaves little to the merge sort after it. */
export class CornerSorter {
  readonly #xy: Float64Array;
  readonly #order: Int32Array;
  readonly #spare: Int32Array;
  readonly #buckets: Int32Array;

  constructor(xy: Float64Array) {
    const capacity = xy.length / 2;
    this.#xy = xy;
    this.#order = new Int32Array(capacity);
    this.#spare = new Int32Array(capacity);
    this.#buckets = new Int32Array(capacity + 2);
  }

  /** Gives an array that begins with the first `count` of `corners`, in order. */
  sort(corners: Int32Array, count: number): Int32Array {
    const xy = this.#xy, order = this.#order, bucketOf = this.#spare, buckets = this.#buckets;
    let least = Infinity, greatest = -Infinity;
    for (let i = 0; i < count; i++) {
      const x = xy[2 * corners[i]];
      if (x < least) least = x;
      if (x > greatest) greatest = x;
    }
    const scale = Math.min((count - 1) / (greatest - least), Number.MAX_VALUE);
    buckets.fill(0, 0, count + 1);
    for (let i = 0; i < count; i++) {
      buckets[(bucketOf[i] = (xy[2 * corners[i]] - least) * scale | 0) + 1]++;
    }
    for (let i = 1; i < count; i++) buckets[i] += buckets[i - 1];
    for (let i = 0; i < count; i++) order[buckets[bucketOf[i]]++] = corners[i];
    for (let i = 0, start = 0; start < count; start = buckets[i++]) {
      if (buckets[i] - start > 1) this.#mergeSort(start, buckets[i]);
    }
    return order;
  }

  #mergeSort(start: number, end: number): void {
    const xy = this.#xy, order = this.#order, spare = this.#spare;
    if (end - start <= INSERTION_LIMIT) {
      for (let i = start + 1; i < end; i++) {
        const corner = order[i];
        let at = i;
        for (; at > start && precedes(xy, corner, order[at - 1]); at--) order[at] = order[at - 1];
        order[at] = corner;
      }
      return;
    }
    const middle = (start + end) >> 1;
    this.#mergeSort(start, middle);
    this.#mergeSort(middle, end);
    for (let i = start; i < middle; i++) spare[i] = order[i];
    for (let at = start, low = start, high = middle; low < middle; at++) {
      order[at] = high < end && precedes(xy, order[high], spare[low])
        ? order[high++]
        : spare[low++];
    }
  }
}
