// The tokens of the classic encodings, read straight from bytes. XML attributes hold the same.
import type { InputError } from "../streams/input_error.ts";
import type { LoadContext } from "./_context.ts";
import { FAR } from "./_far_points.ts";
import { NumberScanner } from "./_number_scanner.ts";
import { NumberStore } from "./_vrml_number_store.ts";
import { Words } from "./_vrml_words.ts";

export const END = -1, QUOTE = 34, OPEN_LIST = 91, CLOSE_LIST = 93, OPEN = 123, CLOSE = 125;
const LINE_FEED = 10, RETURN = 13, HASH = 35, STAR = 42, DOT = 46, SLASH = 47, BACKSLASH = 92;
const LARGEST_FLOAT = 3.4028235677973362e38;

/** Whether a byte may be in a name. Exporters use far more than the standards allow. */
function inWord(byte: number): boolean {
  if (byte > CLOSE_LIST) return byte !== OPEN && byte !== CLOSE;
  return byte > 32 && byte !== QUOTE && byte !== HASH && byte !== 44 && byte !== OPEN_LIST &&
    byte !== CLOSE_LIST;
}

/** Whether a byte starts a number. */
export function startsNumber(byte: number): boolean {
  return (byte >= 48 && byte <= 57) || byte === 45 || byte === 46 || byte === 43;
}

/** A cursor over the words, strings and numbers of a text. */
export class Lexer extends NumberScanner {
  /** Where the last token that was looked at starts. */
  start = 0;
  /** What `#` opens. From X3D 4 on, `#/*` opens a comment of several lines. */
  comments: "none" | "line" | "block" = "line";
  #floats = new NumberStore(Float32Array, this);
  #integers = new NumberStore(Int32Array, this);
  #words: Words | undefined;

  constructor(bytes: Uint8Array, readonly context: LoadContext) {
    super(bytes);
  }

  /** Skips space, commas and comments, and gives the next byte or `END`. */
  peek(): number {
    let byte = this.skipSeparators();
    while (byte === HASH && this.comments !== "none") {
      this.#skipComment();
      byte = this.skipSeparators();
    }
    this.start = this.position;
    return byte;
  }

  #skipComment(): void {
    const { bytes } = this;
    let at = this.position;
    if (this.comments === "block" && bytes[at + 1] === SLASH && bytes[at + 2] === STAR) {
      do at = bytes.indexOf(HASH, at + 1); while (
        at >= 0 && (bytes[at - 1] !== SLASH || bytes[at - 2] !== STAR)
      );
      if (at < 0) throw this.error("the comment is not closed", this.position);
      at++;
    } else while (at < bytes.length && bytes[at] !== LINE_FEED && bytes[at] !== RETURN) at++;
    this.position = at;
  }

  /** Takes the next token if it is the given byte. */
  accept(byte: number): boolean {
    if (this.peek() !== byte) return false;
    this.position++;
    return true;
  }

  /** Takes the next token, which must be the given byte. */
  expect(byte: number): void {
    if (!this.accept(byte)) throw this.unexpected(`"${String.fromCharCode(byte)}"`);
  }

  /** The text of some bytes. */
  text(start: number, end: number): string {
    return (this.#words ??= new Words(this.bytes)).text(start, end);
  }

  /** Takes the next name or keyword; empty if something else comes. */
  maybeWord(): string {
    this.peek();
    const { bytes, start } = this;
    let at = start;
    while (at < bytes.length && inWord(bytes[at])) at++;
    this.position = at;
    return this.text(start, at);
  }

  /** Takes the next token, which must be a name or keyword. */
  word(expected: string): string {
    const word = this.maybeWord();
    if (!word) throw this.unexpected(expected);
    return word;
  }

  /** Takes the next token if it is the given keyword. */
  acceptWord(word: string): boolean {
    if (this.peek() !== word.charCodeAt(0)) return false;
    if (this.maybeWord() === word) return true;
    this.position = this.start;
    return false;
  }

  /** Takes a quoted string. A backslash before anything but `"` or `\` stays, as in a path. */
  string(): string {
    if (!this.accept(QUOTE)) throw this.unexpected("a string");
    const { bytes, position } = this;
    let at = position;
    while (at < bytes.length && bytes[at] !== QUOTE) at += bytes[at] === BACKSLASH ? 2 : 1;
    if (at >= bytes.length) throw this.error("the string is not closed");
    this.position = at + 1;
    return this.text(position, at).replace(/\\(["\\])/g, "$1");
  }

  /** Takes a number, or gives NaN if something else comes. */
  maybeNumber(): number {
    const byte = this.peek();
    let value = this.float();
    if (value === 0 && (this.bytes[this.position] | 32) === 120) {
      this.position = this.start;
      value = this.integer();
    }
    if (Math.abs(value) > LARGEST_FLOAT) throw this.error("the number is too large");
    if (value === value && this.bytes[this.position] !== HASH) return value;
    const mayBeOdd = startsNumber(byte) || (byte | 32) === 105 || (byte | 32) === 110;
    return mayBeOdd && this.#acceptNotANumber() ? 0 : value;
  }

  // Exporters print what the C library does for a normal that they divided by zero.
  #acceptNotANumber(): boolean {
    const ahead = this.text(this.start, Math.min(this.start + 16, this.bytes.length));
    const match = /^[+-]?(nan(\(ind\))?|inf(inity)?|1\.#(IND|INF|QNAN)\d*)(?![\w.])/i.exec(ahead);
    if (!match) return false;
    this.context.warnOnce("NaN", `read "${match[0]}" as 0`, () => this.place(this.start));
    this.position = this.start + match[0].length;
    return true;
  }

  /** Takes as many numbers as come; `bracketed` says that a bracket is to end them. */
  floatList(bracketed = false): Float32Array {
    const { bytes, position } = this, list = this.#floats;
    list.bracketed = bracketed;
    for (;;) {
      // The bulk loop stops at a comment, and in the middle of `1.#IND`.
      const resume = this.position, count = list.length;
      this.floats(list);
      if (
        bytes[this.position] === HASH && bytes[this.position - 1] === DOT && list.length > count
      ) {
        while (this.position > resume && startsNumber(bytes[this.position - 1])) this.position--;
        list.length--;
      }
      const value = this.maybeNumber();
      if (value !== value) break;
      list.push(value);
    }
    const numbers = list.take();
    const largest = largestSize(numbers);
    if (largest >= FAR) this.context.exactNumbers.set(numbers, () => this.#reread(position));
    if (largest < Infinity) return numbers;
    for (this.position = position; !Number.isNaN(this.maybeNumber()););
    throw this.error("a number is too large", position);
  }

  // Gives the numbers from a position one by one, as doubles.
  #reread(position: number): () => number {
    const lexer = Object.assign(new Lexer(this.bytes, this.context), { position });
    lexer.comments = this.comments;
    return () => lexer.maybeNumber();
  }

  /** The same for integers. */
  integerList(bracketed = false): Int32Array {
    const list = this.#integers;
    list.bracketed = bracketed;
    do this.integers(list); while (this.bytes[this.position] === HASH && startsNumber(this.peek()));
    return list.take();
  }

  /** Passes over as many numbers as come. */
  skipNumbers(): void {
    const { bytes } = this;
    while (startsNumber(this.peek())) {
      while (this.position < bytes.length && inWord(bytes[this.position])) this.position++;
    }
  }

  /** An error at a byte, by default the start of the last token. */
  error(reason: string, position = this.start): InputError {
    return this.context.error(reason, this.place(position));
  }

  /** An error that says what should stand at the last token, and what does. */
  unexpected(expected: string): InputError {
    const { bytes, start } = this;
    if (start >= bytes.length) return this.error(`expected ${expected}, but the file ends`);
    let end = start + 1;
    while (inWord(bytes[start]) && end < start + 30 && inWord(bytes[end])) end++;
    return this.error(`expected ${expected}, found ${JSON.stringify(this.text(start, end))}`);
  }
}

/** The size of the largest number, if that is far out; `Infinity` if one overflowed. */
function largestSize(numbers: Float32Array): number {
  let largest = 0;
  for (let i = 0; i < numbers.length; i++) {
    if (Math.abs(numbers[i]) >= FAR) largest = Math.max(largest, Math.abs(numbers[i]));
  }
  return largest;
}
