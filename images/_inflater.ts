/** A kernel that inflates zlib streams in its own memory. It gives 0 or a negative code. */
export interface Inflater {
  inflate(input: number, inputBytes: number, output: number, outputBytes: number): number;
}

/** Throws what a code of an {@linkcode Inflater} stands for. */
export function checkInflated(code: number): void {
  if (code < 0) throw new RangeError(code === -1 ? "it is truncated" : "its data is damaged");
}
