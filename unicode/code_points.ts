import { scalarValue } from "./_offsets.ts";
import { sequenceLength, sequenceValue } from "./utf8.ts";

/**
 * Iterates over the code points of a string or of UTF-8 bytes, with U+FFFD for what is invalid.
 *
 * @example
 * ```ts
 * import { codePoints } from "@cubelight/std/unicode";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals([...codePoints("a😀\ud800")], [0x61, 0x1f600, 0xfffd]);
 * assertEquals([...codePoints(Uint8Array.of(0xc3, 0xb3, 0xff))], [0xf3, 0xfffd]);
 * ```
 */
export function* codePoints(text: string | Uint8Array): Generator<number, void, undefined> {
  for (let index = 0; index < text.length;) {
    if (typeof text === "string") {
      const codePoint = text.codePointAt(index)!;
      index += codePoint > 0xffff ? 2 : 1;
      yield scalarValue(codePoint);
    } else {
      const length = sequenceLength(text, index);
      yield sequenceValue(text, index, length);
      index += length;
    }
  }
}
