/** A binary heap that gives the item furthest to the left first, and of those the lowest. */
export class PointHeap<Item extends { x: number; y: number }> {
  readonly #items: Item[] = [];

  push(item: Item): void {
    const items = this.#items;
    let at = items.length;
    for (; at > 0 && isBefore(item, items[at - 1 >> 1]); at = at - 1 >> 1) {
      items[at] = items[at - 1 >> 1];
    }
    items[at] = item;
  }

  /** Takes the first item, unless it comes after `limit`. */
  popUpTo(limit: { x: number; y: number }): Item | undefined {
    const items = this.#items, first = items[0];
    if (!first || isBefore(limit, first)) return;
    const last = items.pop()!;
    let at = 0;
    for (let child = 1; child < items.length; at = child, child = 2 * at + 1) {
      if (child + 1 < items.length && isBefore(items[child + 1], items[child])) child++;
      if (!isBefore(items[child], last)) break;
      items[at] = items[child];
    }
    if (items.length > 0) items[at] = last;
    return first;
  }
}

/** Whether `a` is to the left of `b`, or straight below it. */
export function isBefore(a: { x: number; y: number }, b: { x: number; y: number }): boolean {
  return a.x < b.x || a.x === b.x && a.y < b.y;
}
