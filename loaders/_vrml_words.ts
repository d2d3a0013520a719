// Names as strings. A file repeats a few of them, so each is made only once.

const SLOTS = 1024, LONGEST = 32;

/** The same text as the engine keeps it for property names, which it compares in one step. */
export function intern(text: string): string {
  return Object.keys({ [text]: 0 })[0];
}

/** The recent short texts of a file. */
export class Words {
  #known = new Array<string>(SLOTS).fill("");
  #decoder = new TextDecoder();

  constructor(readonly bytes: Uint8Array) {}

  /** The text of some bytes. */
  text(start: number, end: number): string {
    const { bytes } = this, length = end - start;
    if (length === 0) return "";
    if (length > LONGEST) return this.#decoder.decode(bytes.subarray(start, end));
    const sample = bytes[start] | bytes[start + (length >> 1)] << 8 | bytes[end - 1] << 16;
    const slot = Math.imul(sample | length << 24, 0x9e3779b1) >>> 22, known = this.#known[slot];
    if (known.length === length) {
      let at = start;
      while (at < end && bytes[at] < 128 && bytes[at] === known.charCodeAt(at - start)) at++;
      if (at === end) return known;
    }
    return this.#known[slot] = intern(this.#decoder.decode(bytes.subarray(start, end)));
  }
}
