// Polygon lists as OBJ and PLY give them: each face is ended by −1, and nothing is yet checked.
import { srgbToLinear } from "../images/srgb.ts";
import { isUsable } from "./_vertex_data.ts";

/** Indices that go with those of the faces, and how many entries they may choose from. */
export interface CornerIndices {
  indices: Int32Array;
  count: number;
}

/**
 * Removes, in place, each face that has an unusable vertex or an index past its attribute's
 * entries. Gives the new length of the lists, and the number of faces that went.
 */
export function dropBadFaces(
  positions: Float32Array,
  faces: Int32Array,
  attributes: CornerIndices[],
): { length: number; dropped: number } {
  for (const { indices, count } of attributes) {
    for (let at = 0; at < faces.length; at++) {
      if (indices[at] >= count) faces[at] = positions.length;
    }
  }
  let length = 0, dropped = 0;
  for (let start = 0, end = 0; start < faces.length; start = ++end) {
    let usable = true;
    for (; faces[end] !== -1; end++) usable &&= isUsable(positions, faces[end]);
    if (!usable) {
      dropped++;
      continue;
    }
    if (length < start) {
      faces.copyWithin(length, start, end + 1);
      for (const { indices } of attributes) indices.copyWithin(length, start, end + 1);
    }
    length += end + 1 - start;
  }
  return { length, dropped };
}

/** Whether no alpha is above 0, which is how scanners write "opaque". */
function isBlankAlpha(colors: Float32Array): boolean {
  for (let at = 3; at < colors.length; at += 4) if (colors[at] > 0) return false;
  return true;
}

/** Turns RGBA in sRGB, from 0 to `white`, into linear fractions in place. NaN becomes 1. */
export function linearizeColors(colors: Float32Array, white: number): Float32Array {
  const ofByte = white === 255
    ? Float32Array.from({ length: 256 }, (_, byte) => srgbToLinear(byte / 255))
    : undefined;
  const opaque = isBlankAlpha(colors);
  for (let at = 0; at < colors.length; at++) {
    const value = colors[at], fraction = value < white ? Math.max(value / white, 0) : 1;
    if ((at & 3) === 3) colors[at] = opaque ? 1 : fraction;
    else colors[at] = ofByte && value === (value & 255) ? ofByte[value] : srgbToLinear(fraction);
  }
  return colors;
}
