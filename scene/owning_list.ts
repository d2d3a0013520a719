import { throwCollected } from "./_throw_collected.ts";

/**
 * A list, stack and queue in one, which disposes of the items that it deletes, and of all at its end.
 *
 * `pop`, `shift` and `extract` hand an item back, and with it the duty to dispose of it.
 *
 * @example
 * ```ts
 * import { Component, OwningList } from "@cubelight/std/scene";
 * import { assertEquals } from "@std/assert";
 *
 * const first = new Component(), second = new Component();
 * {
 *   using queue = new OwningList([first, second]);
 *   queue.shift();
 * }
 * assertEquals([first.disposed, second.disposed], [false, true]);
 * ```
 */
export class OwningList<T extends Disposable> implements Disposable, Iterable<T> {
  // The places before #start have been shifted off; they are cut away when they are half of all.
  #items: (T | undefined)[] = [];
  #start = 0;
  #members = new Set<T>();

  /** Makes a list that owns these items. */
  constructor(items: Iterable<T> = []) {
    for (const item of items) this.push(item);
  }

  /** How many items it has. */
  get length(): number {
    return this.#items.length - this.#start;
  }

  /** The item at an index; a negative one counts from the end. */
  at(index: number): T | undefined {
    return this.#items.at(index < 0 ? index : this.#start + index);
  }

  /** Whether it has an item. */
  includes(item: T): boolean {
    return this.#members.has(item);
  }

  /** The index of an item, or −1. */
  indexOf(item: T): number {
    return this.includes(item) ? this.#items.indexOf(item, this.#start) - this.#start : -1;
  }

  /** Adds an item at the end, and gives it back. An item can be on the list only once. */
  push(item: T): T {
    this.#admit(item);
    this.#items.push(item);
    return item;
  }

  /** Adds an item so that it has this index, and gives it back. */
  insert(index: number, item: T): T {
    checkIndex(index, this.length);
    this.#admit(item);
    this.#items.splice(this.#start + index, 0, item);
    return item;
  }

  /** Puts an item in the place of another, and disposes of that one. */
  set(index: number, item: T): void {
    checkIndex(index, this.length - 1);
    const former = this.at(index)!;
    if (item === former) return;
    this.#admit(item);
    this.#items[this.#start + index] = item;
    this.#members.delete(former);
    former[Symbol.dispose]();
  }

  /** Takes the last item off, without disposing of it. */
  pop(): T | undefined {
    if (this.length === 0) return undefined;
    const item = this.#items.pop()!;
    this.#members.delete(item);
    return item;
  }

  /** Takes the first item off, without disposing of it, in constant time on average. */
  shift(): T | undefined {
    if (this.length === 0) return undefined;
    const item = this.#items[this.#start]!;
    this.#members.delete(item);
    this.#items[this.#start++] = undefined;
    if (this.#start > this.length) {
      this.#items = this.#items.slice(this.#start);
      this.#start = 0;
    }
    return item;
  }

  /** Takes an item off, without disposing of it, and tells whether it was there. */
  extract(item: T): boolean {
    const index = this.indexOf(item);
    if (index >= 0) this.#items.splice(this.#start + index, 1);
    return this.#members.delete(item);
  }

  /** Takes an item off and disposes of it, and tells whether it was there. */
  delete(item: T): boolean {
    if (!this.extract(item)) return false;
    item[Symbol.dispose]();
    return true;
  }

  /** Disposes of all items, last first. Errors are thrown once all is done. */
  clear(): void {
    const errors: unknown[] = [];
    for (let item = this.pop(); item; item = this.pop()) {
      try {
        item[Symbol.dispose]();
      } catch (error) {
        errors.push(error);
      }
    }
    throwCollected(errors, "Several items failed while being disposed of");
  }

  /** The same as `clear`, for `using`. */
  [Symbol.dispose](): void {
    this.clear();
  }

  /** Goes through the items that it has now, first to last. */
  [Symbol.iterator](): Iterator<T> {
    return (this.#items.slice(this.#start) as T[]).values();
  }

  #admit(item: T): void {
    if (typeof item?.[Symbol.dispose] !== "function") {
      throw new TypeError("An item of an OwningList must be disposable");
    }
    if (this.#members.has(item)) throw new RangeError("The item is on the list already");
    this.#members.add(item);
  }
}

// Refuses an index that is not a whole number from 0 to `last`.
function checkIndex(index: number, last: number): void {
  if (Number.isInteger(index) && index >= 0 && index <= last) return;
  throw new RangeError(`The index must be a whole number from 0 to ${last}, not ${index}`);
}
