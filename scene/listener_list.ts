import { throwCollected } from "./_throw_collected.ts";

/**
 * Callbacks, called in order; a callback may add and remove listeners, itself too.
 *
 * A listener removed during a call to `emit` is not called by it any more, and one added waits for
 * the next.
 *
 * @example
 * ```ts
 * import { ListenerList } from "@cubelight/std/scene";
 * import { assertEquals } from "@std/assert";
 *
 * const heard: number[] = [];
 * const listeners = new ListenerList<[number]>();
 * const stop = listeners.add((value) => {
 *   heard.push(value);
 *   stop();
 * });
 * listeners.emit(1);
 * listeners.emit(2);
 * assertEquals(heard, [1]);
 * ```
 */
export class ListenerList<Args extends unknown[] = []> {
  // Each listener with its turn of joining, which tells those that joined during an emit.
  #listeners = new Map<(...args: Args) => void, number>();
  #turn = 0;

  /** How many listeners there are. */
  get size(): number {
    return this.#listeners.size;
  }

  /** Adds a listener, unless it is there already, and gives a function that removes it. */
  add(listener: (...args: Args) => void): () => void {
    if (typeof listener !== "function") throw new TypeError("A listener must be a function");
    if (!this.#listeners.has(listener)) this.#listeners.set(listener, this.#turn++);
    return () => void this.delete(listener);
  }

  /** Whether a listener is on the list. */
  has(listener: (...args: Args) => void): boolean {
    return this.#listeners.has(listener);
  }

  /** Removes a listener and tells whether it was there. */
  delete(listener: (...args: Args) => void): boolean {
    return this.#listeners.delete(listener);
  }

  /** Removes all listeners. */
  clear(): void {
    this.#listeners.clear();
  }

  /** Calls every listener, even after one throws; then throws that error, or an `AggregateError`. */
  emit(...args: Args): void {
    const end = this.#turn;
    const errors: unknown[] = [];
    for (const [listener, turn] of this.#listeners) {
      if (turn >= end) break;
      try {
        listener(...args);
      } catch (error) {
        errors.push(error);
      }
    }
    throwCollected(errors, "Several listeners failed");
  }
}
