import type { InputError } from "../streams/input_error.ts";
import type { LoadContext } from "./_context.ts";
import { NumberScanner } from "./_number_scanner.ts";

const LINE_FEED = 10,
  RETURN = 13,
  SPACE = 32,
  HASH = 35,
  PLUS = 43,
  COMMA = 44,
  MINUS = 45,
  ZERO = 48,
  BACKSLASH = 92;

/** How C libraries print numbers that are not finite. */
const NOT_FINITE = /^[-+]?(nan(\(\w*\))?|inf(inity)?|1\.#\w+(e[-+]\d+)?)$/i;

/** Reads the words and numbers of a text whose statements are lines: OBJ, MTL, PLY and STL. */
export class LineScanner extends NumberScanner {
  #decoder = new TextDecoder();

  constructor(bytes: Uint8Array, readonly context: LoadContext) {
    super(bytes);
  }

  /** Skips blanks within a line, and tells whether anything but a comment follows on it. */
  more(): boolean {
    const bytes = this.bytes;
    for (let at = this.position; at < bytes.length; at++) {
      const byte = bytes[at];
      if (byte > SPACE || byte === LINE_FEED || byte === RETURN) {
        this.position = at;
        return byte === BACKSLASH
          ? !this.#joinLines() || this.more()
          : byte > SPACE && byte !== HASH;
      }
    }
    this.position = bytes.length;
    return false;
  }

  // Steps over each backslash that ends a line, and tells whether there was one.
  #joinLines(): boolean {
    const bytes = this.bytes, start = this.position;
    for (let at = start; bytes[at] === BACKSLASH; this.position = at) {
      do at++; while (bytes[at] === SPACE || bytes[at] === 9);
      if (bytes[at] !== LINE_FEED && bytes[at] !== RETURN) break;
      if (bytes[at] === RETURN) at++;
      if (bytes[at] === LINE_FEED) at++;
      while (bytes[at] === SPACE || bytes[at] === 9) at++;
    }
    return this.position > start;
  }

  /** Goes to the end of the line. */
  skipLine(): void {
    const bytes = this.bytes;
    let at = this.position;
    while (at < bytes.length && bytes[at] !== LINE_FEED && bytes[at] !== RETURN) at++;
    this.position = at;
  }

  /** Skips white space, line ends and comments, and tells whether anything follows. */
  next(): boolean {
    const bytes = this.bytes;
    for (;;) {
      let at = this.position;
      while (at < bytes.length && bytes[at] <= SPACE) at++;
      this.position = at;
      if (at >= bytes.length || bytes[at] !== HASH) return at < bytes.length;
      this.skipLine();
    }
  }

  /** Whether a word ends at `position`. */
  atWordEnd(): boolean {
    const at = this.position;
    return at >= this.bytes.length || this.bytes[at] <= SPACE;
  }

  /** Reads up to the next white space. */
  word(): string {
    const start = this.position;
    while (!this.atWordEnd()) this.position++;
    return this.#decoder.decode(this.bytes.subarray(start, this.position));
  }

  /** Steps over a word if it is this one, given in lower case, in either case. */
  take(word: string): boolean {
    const bytes = this.bytes, start = this.position, end = start + word.length;
    if (end > bytes.length || (end < bytes.length && bytes[end] > SPACE)) return false;
    for (let i = 0; i < word.length; i++) {
      if ((bytes[start + i] | 32) !== word.charCodeAt(i)) return false;
    }
    this.position = end;
    return true;
  }

  /** Reads what is left of the line, trimmed. */
  rest(): string {
    const start = this.position;
    this.skipLine();
    return this.#decoder.decode(this.bytes.subarray(start, this.position)).trim();
  }

  /** Reads the next number on the line, which must be there. */
  number(): number {
    if (!this.more()) throw this.expected("a number");
    const start = this.position, value = this.float();
    return this.position > start && this.atWordEnd() ? value : this.#oddNumber(start, value);
  }

  // Deals with a word of which `value` is at best the first part.
  #oddNumber(start: number, value: number): number {
    const end = this.position, after = this.bytes[end];
    if (after === COMMA && end > start) {
      const whole = this.#afterComma(start, value);
      if (whole === whole) return whole;
    }
    this.position = start;
    const word = this.word();
    if (NOT_FINITE.test(word)) return NaN;
    if (end > start && (after === HASH || after === BACKSLASH)) {
      this.position = end;
      return value;
    }
    if (end > start && /^[-+.\de]+$/i.test(word)) {
      const message = `the malformed number "${word.slice(0, 40)}" is read as ${value}`;
      this.context.warnOnce("malformed number", message, () => this.place(start));
      return value;
    }
    this.position = start;
    throw this.expected("a number");
  }

  // Reads on from a comma: decimals, as programs write them in many countries, or a blank after a
  // number in a list. Gives NaN for anything else.
  #afterComma(start: number, whole: number): number {
    const { bytes } = this, comma = this.position++;
    if (this.atWordEnd()) return whole;
    let digits = 0, at = bytes[start] === MINUS || bytes[start] === PLUS ? start + 1 : start;
    for (; at === comma || (bytes[at] >= ZERO && bytes[at] <= ZERO + 9); at++) {
      if (at !== comma) digits = 10 * digits + bytes[at] - ZERO;
    }
    if (at <= comma + 1) return NaN;
    this.position = at;
    if (this.atWordEnd() && at - start < 16) {
      return (bytes[start] === MINUS ? -digits : digits) / 10 ** (at - comma - 1);
    }
    this.position = start;
    return Number(this.word().replace(",", "."));
  }

  /** Makes the error for what is at `position`. */
  expected(what: string): InputError {
    const place = this.place(), ended = this.position >= this.bytes.length;
    const word = this.word().slice(0, 40);
    const found = ended
      ? "the end of the file"
      : word
      ? JSON.stringify(word)
      : "the end of the line";
    return this.context.error(`expected ${what}, found ${found}`, place);
  }
}
