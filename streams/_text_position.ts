const LF = 0x0a, CR = 0x0d;

/** Follows the line and column through UTF-8 that arrives in pieces. Both count from 1. */
export class TextPosition {
  line = 1;
  column = 1;
  #previous = 0;

  /** Moves over `bytes` from `start` up to `end`. */
  advance(bytes: Uint8Array, start: number, end: number): void {
    if (start === end) return;
    let line = this.line, lineStart = -1;
    for (let i = start; i < end; i++) {
      const byte = bytes[i];
      if (byte > CR || (byte !== LF && byte !== CR)) continue;
      if (byte === CR || (i > start ? bytes[i - 1] : this.#previous) !== CR) line++;
      lineStart = i + 1;
    }
    let column = lineStart < 0 ? this.column : 1;
    for (let i = Math.max(start, lineStart); i < end; i++) {
      if ((bytes[i] & 0xc0) !== 0x80) column++;
    }
    this.line = line;
    this.column = column;
    this.#previous = bytes[end - 1];
  }
}
