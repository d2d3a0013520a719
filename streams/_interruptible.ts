/** Waits that can be broken off, since a stalled stream never settles its writes, even on abort. */
export class Interruptible {
  readonly #pending = new Set<(reason: unknown) => void>();

  /** Settles as `promise` does, unless `interrupt` comes first. */
  wait(promise: Promise<void>): Promise<void> {
    return new Promise((resolve, reject) => {
      this.#pending.add(reject);
      promise.then(resolve, reject).then(() => this.#pending.delete(reject));
    });
  }

  /** Rejects every wait that is still pending. */
  interrupt(reason: unknown): void {
    for (const reject of this.#pending) reject(reason);
    this.#pending.clear();
  }
}
