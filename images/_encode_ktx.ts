import { concatBytes, fromLatin1, words } from "./bytes.ts";
import { type PackedTexture, TEXEL_SIZES } from "./_write_texels.ts";

const RGB = 0x1907, RGBA = 0x1908;

/** OpenGL's type, format and internal format. */
const GL_FORMATS = {
  byte: [0x1401, RGBA, 0x8c43],
  half: [0x140b, RGBA, 0x881a],
  float: [0x1406, RGBA, 0x8814],
  rgb9e5: [0x8c3e, RGB, 0x8c3d],
};

/** Writes a KTX 1 file. Every texel is a multiple of four bytes, so nothing needs padding. */
export function encodeKtx(
  { width, height, faces, encoding, levels }: PackedTexture,
): Uint8Array<ArrayBuffer> {
  const [type, format, internalFormat] = GL_FORMATS[encoding];
  const orientation = fromLatin1("KTXorientation\0S=r,T=d\0");
  const keys = concatBytes([words(orientation.length), orientation, new Uint8Array(1)]);
  return concatBytes([
    fromLatin1("\xabKTX 11\xbb\r\n\x1a\n"),
    words(0x04030201, type, TEXEL_SIZES[encoding].word, format, internalFormat, format),
    words(width, height, 0, 0, faces, levels.length, keys.length),
    keys,
    // The size before a level is that of one face.
    ...levels.flatMap((level) => [words(level.length / faces), level]),
  ]);
}
