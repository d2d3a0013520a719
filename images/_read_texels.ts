import { viewOf } from "./bytes.ts";
import { fromHalf, fromRg11b10, fromRgb9e5 } from "./packed_floats.ts";
import { blankLike } from "./pixels.ts";
import type { TexelEncoding } from "./codec_options.ts";
import type { Image, ImageSize } from "./image.ts";

/** How a container stores a texel: its encoding, and its components in order. X is padding. */
export type TexelLayout = [
  encoding: TexelEncoding | "rg11b10",
  components: "R" | "RA" | "RG" | "RGB" | "BGR" | "RGBA" | "BGRA" | "RGBX" | "BGRX",
];

/** The size of a texel. */
export function texelBytes([encoding, components]: TexelLayout): number {
  if (encoding === "rgb9e5" || encoding === "rg11b10") return 4;
  return components.length * { byte: 1, half: 2, float: 4 }[encoding];
}

/** Unpacks one level. Its rows start `rowBytes` apart, which is by default without padding. */
export function readTexels(
  bytes: Uint8Array,
  size: ImageSize,
  layout: TexelLayout,
  { rowBytes = size.width * texelBytes(layout), littleEndian = true } = {},
): Image {
  const [encoding, components] = layout;
  // Where there is green but no blue, that is 0.
  const names = (components.includes("G") ? "RGB" : "R") + (components.includes("A") ? "A" : "");
  const sources = [...names].map((name) => components.indexOf(name));
  const channels = sources.length;
  const format = encoding === "byte"
    ? (["gray8", "grayAlpha8", "rgb8", "rgba8"] as const)[channels - 1]
    : channels === 1
    ? "gray32f"
    : channels === 3
    ? "rgb32f"
    : "rgba32f";
  const view = viewOf(bytes), step = texelBytes(layout);
  const read = {
    byte: (at: number, i: number) => bytes[at + i],
    half: (at: number, i: number) => fromHalf(view.getUint16(at + 2 * i, littleEndian)),
    float: (at: number, i: number) => view.getFloat32(at + 4 * i, littleEndian),
    rgb9e5: (at: number, i: number) => fromRgb9e5(view.getUint32(at, littleEndian), i),
    rg11b10: (at: number, i: number) => fromRg11b10(view.getUint32(at, littleEndian), i),
  }[encoding];
  const image: Image = blankLike(size, format);
  const { data } = image;
  for (let row = 0, j = 0; row < size.height * size.depth; row++) {
    for (let x = 0, at = row * rowBytes; x < size.width; x++, at += step) {
      for (const source of sources) data[j++] = source < 0 ? 0 : read(at, source);
    }
  }
  return image;
}
