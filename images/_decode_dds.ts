import { concatBytes, toLatin1, viewOf } from "./bytes.ts";
import {
  ALL_FACES,
  DDS_HEADER_BYTES,
  DX10,
  DX10_CUBE,
  HAS_ALPHA,
  HAS_FOURCC,
  IS_CUBE,
} from "./_dds.ts";
import { badImage, checkRoom, truncated } from "./decoding.ts";
import { pixelCount } from "./pixels.ts";
import { readTexels, texelBytes, type TexelLayout } from "./_read_texels.ts";
import { levelSizes, type Texture } from "./texture.ts";
import type { DecodeImageOptions } from "./codec_options.ts";

const DX10_HEADER_BYTES = 20, IS_VOLUME = 0x200000;

const DXGI_FORMATS: Record<number, TexelLayout> = {
  2: ["float", "RGBA"],
  6: ["float", "RGB"],
  10: ["half", "RGBA"],
  26: ["rg11b10", "RGB"],
  28: ["byte", "RGBA"],
  29: ["byte", "RGBA"],
  41: ["float", "R"],
  54: ["half", "R"],
  61: ["byte", "R"],
  67: ["rgb9e5", "RGB"],
  87: ["byte", "BGRA"],
  88: ["byte", "BGRX"],
  91: ["byte", "BGRA"],
  93: ["byte", "BGRX"],
};

/** Direct3D 9's float formats, whose numbers stand in the place of four characters. */
const D3D_FORMATS: Record<number, TexelLayout> = {
  111: ["half", "R"],
  113: ["half", "RGBA"],
  114: ["float", "R"],
  116: ["float", "RGBA"],
};

/** By the bits in a texel and the mask of red. */
const MASKED_FORMATS: Record<string, TexelLayout[1]> = {
  "8 ff": "R",
  "16 ff": "RA",
  "24 ff": "RGB",
  "24 ff0000": "BGR",
  "32 ff": "RGBA",
  "32 ff0000": "BGRA",
};

/** Decodes a DDS file of uncompressed texels. */
export function decodeDds(bytes: Uint8Array, options: DecodeImageOptions): Texture {
  const word = (at: number) => {
    if (at + 4 > bytes.length) throw truncated("the DDS header", options, bytes.length);
    return viewOf(bytes).getUint32(at, true);
  };
  const capabilities = word(112), extended = (word(80) & HAS_FOURCC) !== 0 && word(84) === DX10;
  const layout = extended ? DXGI_FORMATS[word(128)] : legacyLayout(word);
  if (!layout) {
    const letters = toLatin1(bytes.subarray(84, 88)).match(/^\w{4}$/)?.[0];
    const name = extended ? `DXGI format ${word(128)}` : letters ?? "this pixel format";
    throw badImage(`DDS with ${name} is not read, only plain bytes and floats`, options, 84);
  }
  const cube = (capabilities & IS_CUBE) !== 0 || (extended && (word(136) & DX10_CUBE) !== 0);
  if (cube && !extended && (capabilities & ALL_FACES) !== ALL_FACES) {
    throw badImage("the cube map does not have all six faces", options, 112);
  }
  const faces = cube ? 6 : 1, layers = extended ? word(140) : 1;
  // Some writers count a cube's faces as six layers. The file's length gives that away below.
  const sizes = levelSizes({
    width: word(16),
    height: word(12),
    depth: capabilities & IS_VOLUME ? word(24) : 1,
    layers: cube && layers === 6 ? 1 : layers,
    faces,
    levels: word(28),
  }, options);
  const lengths = sizes.map((size) => pixelCount(size) / faces * texelBytes(layout));
  const chain = lengths.reduce((sum, length) => sum + length);
  let at = DDS_HEADER_BYTES + (extended ? DX10_HEADER_BYTES : 0);
  checkRoom(sizes[0], { needed: chain * faces, found: bytes.length - at }, options);
  if (layers === 6 && bytes.length - at >= 6 * chain * faces) {
    throw badImage("an array of 6 textures is not read", options, 140);
  }
  const levels = sizes.map((size, level) => {
    const start = at, end = at += lengths[level];
    const parts = Array.from(
      { length: faces },
      (_, i) => bytes.subarray(start + i * chain, end + i * chain),
    );
    return readTexels(concatBytes(parts), size, layout);
  });
  return { levels, cube };
}

/** The layout that a header without the DX10 part describes, if it is one that is read. */
function legacyLayout(word: (at: number) => number): TexelLayout | undefined {
  const flags = word(80);
  if (flags & HAS_FOURCC) return D3D_FORMATS[word(84)];
  const components = MASKED_FORMATS[`${word(88)} ${word(92).toString(16)}`];
  if (!components) return undefined;
  if (flags & HAS_ALPHA) return ["byte", components];
  if (components === "RA") return undefined;
  return ["byte", components.replace("A", "X") as TexelLayout[1]];
}
