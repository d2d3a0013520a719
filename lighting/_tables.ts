/** The tables of a packed scene, as they are being written. */
export class Tables {
  words: Uint32Array;
  /** The same memory as `words`. Both are replaced when `reserve` needs more room. */
  reals: Float32Array;
  #rows = 0;

  constructor(expectedRows: number) {
    this.words = new Uint32Array(expectedRows * 4);
    this.reals = new Float32Array(this.words.buffer);
  }

  /** Adds rows of zeros, and gives the address of the first. */
  reserve(rows: number): number {
    const first = this.#rows;
    this.#rows += rows;
    if (this.#rows * 4 > this.words.length) {
      const grown = new Uint32Array(Math.max(this.#rows * 4, this.words.length * 2));
      grown.set(this.words);
      this.words = grown;
      this.reals = new Float32Array(grown.buffer);
    }
    return first;
  }

  /** Adds words, and gives the address of the first in words. */
  addWords(values: ArrayLike<number>): number {
    const address = this.reserve(Math.ceil(values.length / 4)) * 4;
    this.words.set(values, address);
    return address;
  }

  /** Adds floats, and gives the address of the first in words. */
  addReals(values: ArrayLike<number>): number {
    const address = this.reserve(Math.ceil(values.length / 4)) * 4;
    this.reals.set(values, address);
    return address;
  }

  /** All that has been written. */
  finish(): Uint32Array {
    return this.words.subarray(0, this.#rows * 4);
  }
}

/** Where a distribution's words end. */
export const DISTRIBUTION_END = 2 ** 31;

/** The words of a distribution in proportion to the weights, or an even one if all are zero. */
export function distribution(weights: Float64Array): Uint32Array {
  const total = sum(weights);
  const words = new Uint32Array(weights.length + 1);
  let running = 0;
  for (let i = 0; i < weights.length; i++) {
    running += weights[i];
    const share = total > 0 ? running / total : (i + 1) / weights.length;
    words[i + 1] = Math.round(share * DISTRIBUTION_END);
  }
  return words;
}

/** The sum of the values. */
export function sum(values: Float64Array): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

/** The brightest source: sums over many paths must still fit single precision. */
export const MOST_LIGHT = 1e24;

/** A source's strength, brought within what the tracers can add up. NaN is no light. */
export function boundedLight(value: number): number {
  return value > 0 ? Math.min(value, MOST_LIGHT) : 0;
}
