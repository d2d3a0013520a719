import { concatBytes, fromLatin1, words } from "./bytes.ts";
import { ALL_FACES, DX10, DX10_CUBE, HAS_ALPHA, HAS_FOURCC, IS_CUBE, IS_RGB } from "./_dds.ts";
import { type PackedTexture, TEXEL_SIZES } from "./_write_texels.ts";

const DXGI_FORMATS = { half: 10, float: 2, rgb9e5: 67 };

/** Says that the capabilities, height, width, pitch, pixel format and mip count are filled in. */
const FIELDS = 0x2100f;
const COMPLEX = 0x8, TEXTURE = 0x1000, MIPMAP = 0x400000, TEXTURE_2D = 3;

/** Writes a DDS file: bytes as the BGRA that every reader knows, all else with a DX10 header. */
export function encodeDds(
  { width, height, faces, encoding, levels }: PackedTexture,
): Uint8Array<ArrayBuffer> {
  const cube = faces === 6, mipped = levels.length > 1;
  const capabilities = TEXTURE | (cube || mipped ? COMPLEX : 0) | (mipped ? MIPMAP : 0);
  const parts = [
    fromLatin1("DDS "),
    words(124, FIELDS, height, width, width * TEXEL_SIZES[encoding].texel, 0, levels.length),
    new Uint8Array(44),
    encoding === "byte"
      ? words(32, IS_RGB | HAS_ALPHA, 0, 32, 0xff0000, 0xff00, 0xff, 0xff000000)
      : words(32, HAS_FOURCC, DX10, 0, 0, 0, 0, 0),
    words(capabilities, cube ? IS_CUBE | ALL_FACES : 0, 0, 0, 0),
  ];
  if (encoding === "byte") levels.forEach(swapRedAndBlue);
  else {
    // The array size counts cubes, not faces.
    parts.push(words(DXGI_FORMATS[encoding], TEXTURE_2D, cube ? DX10_CUBE : 0, 1, 0));
  }
  // Unlike KTX, each face has all its levels before the next face starts.
  for (let face = 0; face < faces; face++) {
    for (const level of levels) {
      parts.push(level.subarray(face * level.length / faces, (face + 1) * level.length / faces));
    }
  }
  return concatBytes(parts);
}

/** Turns RGBA into BGRA in place. */
function swapRedAndBlue(bytes: Uint8Array): void {
  for (let i = 0; i < bytes.length; i += 4) [bytes[i], bytes[i + 2]] = [bytes[i + 2], bytes[i]];
}
