// @internal Shared between modules; no part of the public API.
// UTF-8 as `TextDecoder` reads it: each longest invalid run that could have begun a character
// stands for one U+FFFD.

export const REPLACEMENT = 0xfffd;

let decoder: TextDecoder | undefined;
let encoder: TextEncoder | undefined;

/** Decodes UTF-8, keeping a leading U+FEFF as the character that it is. */
export function decodeUtf8(bytes: Uint8Array): string {
  return (decoder ??= new TextDecoder("utf-8", { ignoreBOM: true })).decode(bytes);
}

/** The one encoder that all callers share. */
export function utf8Encoder(): TextEncoder {
  return encoder ??= new TextEncoder();
}

/** How many bytes a sequence with this first byte should have; 1 if none starts so. */
export function announcedLength(lead: number): number {
  return lead < 0xc2 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : lead < 0xf5 ? 4 : 1;
}

/** How many bytes the character, or the invalid run, at `index` has. */
export function sequenceLength(bytes: Uint8Array, index: number): number {
  const lead = bytes[index];
  const available = Math.min(announcedLength(lead), bytes.length - index);
  if (available === 1) return 1;
  // The range of the second byte rules out overlong forms, surrogates and values past U+10FFFF.
  const second = bytes[index + 1];
  if (second < (lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80)) return 1;
  if (second > (lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf)) return 1;
  if (available === 2 || (bytes[index + 2] & 0xc0) !== 0x80) return 2;
  return available === 3 || (bytes[index + 3] & 0xc0) !== 0x80 ? 3 : 4;
}

/** The code point of the sequence at `index`, given its {@linkcode sequenceLength}. */
export function sequenceValue(bytes: Uint8Array, index: number, length: number): number {
  const lead = bytes[index];
  if (lead < 0x80) return lead;
  if (length === 1 || length < announcedLength(lead)) return REPLACEMENT;
  let value = lead & (0x7f >> length);
  for (let i = 1; i < length; i++) value = value << 6 | bytes[index + i] & 0x3f;
  return value;
}

/** The index of the first byte from `index` on that is not ASCII, or the length. */
function skipAscii(bytes: Uint8Array, view: DataView, index: number): number {
  const length = bytes.length;
  while (index + 8 <= length) {
    if ((view.getInt32(index, true) | view.getInt32(index + 4, true)) & 0x80808080) break;
    index += 8;
  }
  while (index < length && bytes[index] < 0x80) index++;
  return index;
}

/** A `DataView` of just these bytes. */
export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** Counts the valid sequences of more than one byte, and the invalid runs. */
export function surveyUtf8(bytes: Uint8Array): { valid: number; invalid: number } {
  const view = viewOf(bytes);
  let valid = 0, invalid = 0;
  for (let index = skipAscii(bytes, view, 0); index < bytes.length;) {
    const length = sequenceLength(bytes, index);
    if (length > 1 && length === announcedLength(bytes[index])) valid++;
    else invalid++;
    index = skipAscii(bytes, view, index + length);
  }
  return { valid, invalid };
}

/** The length of `bytes` without a last character that more bytes could still complete. */
export function completeLength(bytes: Uint8Array): number {
  for (let index = bytes.length - 1; index >= Math.max(0, bytes.length - 3); index--) {
    if ((bytes[index] & 0xc0) === 0x80) continue;
    const present = bytes.length - index;
    const open = present < announcedLength(bytes[index]);
    return open && sequenceLength(bytes, index) === present ? index : bytes.length;
  }
  return bytes.length;
}

/** The string itself, or the bytes decoded. */
export function asString(text: string | Uint8Array): string {
  return typeof text === "string" ? text : decodeUtf8(text);
}
