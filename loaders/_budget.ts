import { RefusedError } from "./_context.ts";
import type { LoadSceneOptions } from "./load_scene_options.ts";

/** What any load may unpack or generate, however small its files are. */
const FREE_BYTES = 64 * 2 ** 20;

/** The limits of one load, and how much of them it has used. */
export class Budget {
  readonly maxBytes: number;
  readonly maxExpansion: number;
  readonly maxNodes: number;
  readonly maxDepth: number;
  readonly maxFileDepth: number;
  #held = 0;
  #read = 0;
  #generated = 0;
  #nodes = 0;

  constructor(options: LoadSceneOptions) {
    const limit = (name: keyof LoadSceneOptions & `max${string}`, fallback: number) => {
      const value = options[name] ?? fallback;
      if (!(value >= 0)) throw new RangeError(`${name} must be 0 or more, not ${value}`);
      return value;
    };
    this.maxBytes = limit("maxBytes", 2 ** 32);
    this.maxExpansion = limit("maxExpansion", 100);
    this.maxNodes = limit("maxNodes", 500_000);
    this.maxDepth = limit("maxDepth", 256);
    this.maxFileDepth = limit("maxFileDepth", 32);
  }

  /** How many more bytes fit. */
  get bytesLeft(): number {
    return this.maxBytes - this.#held;
  }

  /** Counts bytes that are kept in memory. */
  hold(count: number, file: string | undefined): void {
    if ((this.#held += count) <= this.maxBytes) return;
    throw new RefusedError(`the scene takes more than ${this.maxBytes} bytes (maxBytes)`, { file });
  }

  /** Counts input, which entitles the load to generate more. */
  earn(count: number): void {
    this.#read += count;
  }

  /** Counts bytes that are unpacked or generated. */
  generate(count: number, file: string | undefined): void {
    if (!((this.#generated += count) <= FREE_BYTES + this.maxExpansion * this.#read)) {
      const reason = `the data expands to over ${this.maxExpansion} times its size (maxExpansion)`;
      throw new RefusedError(reason, { file });
    }
    this.hold(count, file);
  }

  /** Counts nodes. */
  addNodes(count: number, file: string | undefined): void {
    if ((this.#nodes += count) <= this.maxNodes) return;
    const reason = `the scene expands to more than ${this.maxNodes} nodes (maxNodes)`;
    throw new RefusedError(reason, { file });
  }
}
