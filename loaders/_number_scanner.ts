import type { NumberList } from "./_number_list.ts";

const PLUS = 43, COMMA = 44, MINUS = 45, DOT = 46, ZERO = 48, SPACE = 32;
const LOWER_CASE = 32, LETTER_E = 101, LETTER_X = 120;
const MOST_MISSES = 4;

// The powers of ten that a double holds exactly.
// deno-fmt-ignore
const POWERS = [
  1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11,
  1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
];

/** Reads decimal numbers straight from the bytes of ASCII or UTF-8 text, making no strings. */
export class NumberScanner {
  /** The next byte to read. */
  position = 0;

  constructor(readonly bytes: Uint8Array) {}

  /**
   * Reads a number such as `-1`, `.5`, `2.` or `+1.5E-3` that starts right at `position`. Where
   * there is none it gives NaN and stays. Up to 15 digits the result is the nearest double.
   */
  float(): number {
    const bytes = this.bytes, end = bytes.length;
    let at = this.position;
    let byte = at < end ? bytes[at] : 0;
    const sign = byte === MINUS ? -1 : 1;
    if (byte === MINUS || byte === PLUS) byte = ++at < end ? bytes[at] : 0;
    const start = at;
    let mantissa = 0, decimals = 0;
    while ((byte - ZERO) >>> 0 < 10) {
      mantissa = mantissa * 10 + (byte - ZERO);
      byte = ++at < end ? bytes[at] : 0;
    }
    if (byte === DOT) {
      const dot = at;
      byte = ++at < end ? bytes[at] : 0;
      while ((byte - ZERO) >>> 0 < 10) {
        mantissa = mantissa * 10 + (byte - ZERO);
        byte = ++at < end ? bytes[at] : 0;
      }
      decimals = at - dot - 1;
      if (at === start + 1) return NaN;
    } else if (at === start) return NaN;
    this.position = at;
    if ((byte | LOWER_CASE) === LETTER_E || at - start > 22) {
      return sign * this.#scale(mantissa, decimals, start);
    }
    return sign * mantissa / POWERS[decimals];
  }

  // The rarer part of `float`, kept apart so that the common part can be inlined.
  #scale(mantissa: number, decimals: number, start: number): number {
    const digitsEnd = this.position;
    let exponent = 0;
    if ((this.bytes[digitsEnd] | LOWER_CASE) === LETTER_E) {
      this.position++;
      exponent = this.#decimalInteger();
      if (exponent !== exponent) {
        exponent = 0;
        this.position = digitsEnd;
      }
    }
    exponent -= decimals;
    if (digitsEnd - start <= 22 && exponent >= -22 && exponent <= 22) {
      return exponent < 0 ? mantissa / POWERS[-exponent] : mantissa * POWERS[exponent];
    }
    return Number(new TextDecoder().decode(this.bytes.subarray(start, this.position)));
  }

  // Reads a sign and digits; NaN without digits.
  #decimalInteger(): number {
    const bytes = this.bytes, end = bytes.length;
    let at = this.position;
    let byte = at < end ? bytes[at] : 0;
    const negative = byte === MINUS;
    if (negative || byte === PLUS) byte = ++at < end ? bytes[at] : 0;
    const start = at;
    let value = 0;
    while ((byte - ZERO) >>> 0 < 10) {
      value = value * 10 + (byte - ZERO);
      byte = ++at < end ? bytes[at] : 0;
    }
    if (at === start) return NaN;
    this.position = at;
    return negative ? 0 - value : value;
  }

  /** Reads a decimal or `0x` hexadecimal integer right at `position`, or gives NaN and stays. */
  integer(): number {
    const start = this.position;
    const value = this.#decimalInteger();
    if (value !== 0 || (this.bytes[this.position] | LOWER_CASE) !== LETTER_X) return value;
    return this.#hexadecimal(this.bytes[start] === MINUS);
  }

  // Reads the digits after the `x` at `position`.
  #hexadecimal(negative: boolean): number {
    let value = 0;
    for (let at = this.position + 1; at < this.bytes.length; this.position = ++at) {
      const digit = this.bytes[at] - ZERO, letter = (this.bytes[at] | LOWER_CASE) - 97;
      if (digit >>> 0 < 10) value = value * 16 + digit;
      else if (letter >>> 0 < 6) value = value * 16 + 10 + letter;
      else break;
    }
    return negative ? 0 - value : value;
  }

  /** Skips white space, line ends and commas, and gives the next byte, or −1 at the end. */
  skipSeparators(): number {
    const bytes = this.bytes;
    let at = this.position;
    while (at < bytes.length && (bytes[at] <= SPACE || bytes[at] === COMMA)) at++;
    this.position = at;
    return at < bytes.length ? bytes[at] : -1;
  }

  /** Appends numbers parted by white space or commas, up to the first thing that is neither. */
  floats(list: NumberList<Float32Array>): void {
    for (let misses = 0;;) {
      // A list whose numbers are not plain is not read twice over.
      const before = list.length;
      if (misses < MOST_MISSES) list.length = this.#plainFloats(list.data, before);
      misses = list.length === before ? (misses + 1) % 256 : 0;
      const value = this.skipSeparators() < 0 ? NaN : this.float();
      if (value !== value) return;
      list.push(value);
    }
  }

  /** The same for integers. Those of 2³¹ and more, such as RGBA pixels, wrap round. */
  integers(list: NumberList<Int32Array>): void {
    for (;;) {
      list.length = this.#plainIntegers(list.data, list.length);
      const value = this.skipSeparators() < 0 ? NaN : this.integer();
      if (value !== value) return;
      list.push(value);
    }
  }

  // Most of a file is numbers of up to nine digits with no exponent, which this reads in integer
  // arithmetic. It stops before any other, or when `data` is full, and gives the new count.
  #plainFloats(data: Float32Array, count: number): number {
    const bytes = this.bytes, end = bytes.length - 1;
    let at = this.position, taken = at;
    while (count < data.length && at < end) {
      let byte = bytes[at];
      while ((byte <= SPACE || byte === COMMA) && at < end) byte = bytes[++at];
      const negative = byte === MINUS;
      if (negative && at < end) byte = bytes[++at];
      const start = at;
      let mantissa = 0, decimals = 0;
      for (; (byte - ZERO) >>> 0 < 10 && at < end; byte = bytes[++at]) {
        mantissa = Math.imul(mantissa, 10) + byte - ZERO | 0;
      }
      const whole = at - start;
      if (byte === DOT && at < end) {
        for (byte = bytes[++at]; (byte - ZERO) >>> 0 < 10 && at < end; byte = bytes[++at]) {
          mantissa = Math.imul(mantissa, 10) + byte - ZERO | 0;
        }
        decimals = at - start - whole - 1;
      }
      if ((whole + decimals - 1) >>> 0 >= 9 || (byte > SPACE && byte !== COMMA)) break;
      const size = mantissa / POWERS[decimals];
      data[count++] = negative ? -size : size;
      taken = at++;
    }
    this.position = taken;
    return count;
  }

  // The same for decimal integers.
  #plainIntegers(data: Int32Array, count: number): number {
    const bytes = this.bytes, end = bytes.length - 1;
    let at = this.position, taken = at;
    while (count < data.length && at < end) {
      let byte = bytes[at];
      while ((byte <= SPACE || byte === COMMA) && at < end) byte = bytes[++at];
      const negative = byte === MINUS;
      if (negative && at < end) byte = bytes[++at];
      const start = at;
      let value = 0;
      for (; (byte - ZERO) >>> 0 < 10 && at < end; byte = bytes[++at]) {
        value = Math.imul(value, 10) + byte - ZERO | 0;
      }
      if ((at - start - 1) >>> 0 >= 9 || (byte > SPACE && byte !== COMMA)) break;
      data[count++] = negative ? 0 - value | 0 : value;
      taken = at++;
    }
    this.position = taken;
    return count;
  }

  /** The line and column of a byte, counted from 1. It takes a pass over the text before it. */
  place(position: number = this.position): { line: number; column: number } {
    const bytes = this.bytes;
    let line = 1, column = 1;
    for (let at = 0; at < position; at++) {
      const byte = bytes[at];
      if (byte === 10 || (byte === 13 && bytes[at + 1] !== 10)) {
        line++;
        column = 1;
      } else if ((byte & 0xc0) !== 0x80) column++;
    }
    return { line, column };
  }
}
