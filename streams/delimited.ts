/** A set of single bytes: the characters of an ASCII string, or a list of byte values. */
export type Delimiters = string | readonly number[] | Uint8Array;

/** Options for `readUntil`. */
export interface ReadUntilOptions {
  /** Whether the delimiter is read too, rather than left for the next read. Default: `true`. */
  consume?: boolean;
  /** Whether the end of the input ends the value, rather than being an error. Default: `false`. */
  allowEnd?: boolean;
}

/** What `readUntil` read. */
export interface Delimited<Memory extends ArrayBufferLike = ArrayBufferLike> {
  /** The bytes before the delimiter. */
  readonly bytes: Uint8Array<Memory>;
  /** The same bytes as UTF-8 text, decoded when asked for. */
  readonly text: string;
  /** The byte that ended them, or `undefined` for the end of the input. */
  readonly delimiter: number | undefined;
}
