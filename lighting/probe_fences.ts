// @internal Shared between modules; no part of the public API.
// A grid's visibility, as it is stored. For each probe in turn: a byte with the number of its planes,
// then four little-endian 16-bit integers a plane, in 8192ths. JSON holds these bytes in Base64.
import type { ProbeVisibility } from "./probe_set.ts";

/** The most planes of a probe. */
export const MOST_PLANES = 8;

/** What 1 is stored as. */
const ONE = 8192;
const BASE64_CHUNK = 3 * 4096;

/** The bytes of probes, given four numbers for each plane of each. */
export function packFences(fences: number[][]): Uint8Array {
  const bytes = new Uint8Array(fences.reduce((total, { length }) => total + 1 + length * 2, 0));
  const view = new DataView(bytes.buffer);
  let at = 0;
  for (const planes of fences) {
    bytes[at++] = planes.length / 4;
    for (const value of planes) {
      view.setInt16(at, Math.min(Math.round(value * ONE), 32767), true);
      at += 2;
    }
  }
  return bytes;
}

/** The offset after the first `count` probes; NaN if they are malformed or not all there. */
export function skipFences(bytes: Uint8Array, count: number): number {
  let at = 0;
  for (let i = 0; i < count; i++) {
    if (!(bytes[at] <= MOST_PLANES)) return NaN;
    at += 1 + bytes[at] * 8;
  }
  return at <= bytes.length ? at : NaN;
}

/** The bytes as JSON holds them. */
export function visibilityOf(bytes: Uint8Array): ProbeVisibility {
  const parts: string[] = [];
  for (let at = 0; at < bytes.length; at += BASE64_CHUNK) {
    const chunk = bytes.subarray(at, at + BASE64_CHUNK);
    parts.push(btoa(Reflect.apply(String.fromCharCode, undefined, chunk)));
  }
  return { version: 1, planes: parts.join("") };
}

/** The reverse. It throws if the text is not Base64. */
export function fencesOf({ planes }: ProbeVisibility): Uint8Array {
  const binary = atob(planes), bytes = new Uint8Array(binary.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = binary.charCodeAt(at);
  return bytes;
}
