import { sequenceLength } from "./utf8.ts";

/** Rounds a position toward zero and raises it to 0, which is also what NaN becomes. */
export function clampIndex(index: number): number {
  return index > 0 ? Math.trunc(index) : 0;
}

/** The offset, in bytes or code units, that lies `count` code points after `offset`; or the end. */
export function advance(text: string | Uint8Array, offset: number, count: number): number {
  if (count >= text.length - offset) return text.length;
  for (; count > 0 && offset < text.length; count--) {
    if (typeof text === "string") offset += text.codePointAt(offset)! > 0xffff ? 2 : 1;
    else offset += sequenceLength(text, offset);
  }
  return offset;
}

/** The code point itself, or U+FFFD for a surrogate. */
export function scalarValue(codePoint: number): number {
  return (codePoint & 0x1ff800) === 0xd800 ? 0xfffd : codePoint;
}
