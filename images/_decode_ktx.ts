import { viewOf } from "./bytes.ts";
import { badImage, checkRoom, truncated } from "./decoding.ts";
import { upright } from "./_ktx_orientation.ts";
import { readTexels, texelBytes, type TexelLayout } from "./_read_texels.ts";
import { levelSizes, type Texture } from "./texture.ts";
import type { DecodeImageOptions } from "./codec_options.ts";

const HEADER_BYTES = 64;

/** By OpenGL type. Filament's tools put the internal format 0x8c3a there. */
const ENCODINGS: Record<number, TexelLayout[0]> = {
  0x1401: "byte",
  0x1406: "float",
  0x140b: "half",
  0x8d61: "half",
  0x8c3a: "rg11b10",
  0x8c3b: "rg11b10",
  0x8c3e: "rgb9e5",
};

/** By OpenGL format. */
const COMPONENTS: Record<number, TexelLayout[1]> = {
  0x1903: "R",
  0x1907: "RGB",
  0x1908: "RGBA",
  0x1909: "R",
  0x190a: "RA",
  0x80e0: "BGR",
  0x80e1: "BGRA",
};

/** Decodes a KTX 1 file of uncompressed texels, in either byte order. */
export function decodeKtx(bytes: Uint8Array, options: DecodeImageOptions): Texture {
  if (bytes.length < HEADER_BYTES) throw truncated("the KTX header", options, bytes.length);
  const view = viewOf(bytes), littleEndian = bytes[12] === 1;
  const [type, , format, internalFormat, , width, height, depth, layers, faces, count, keysBytes] =
    Array.from({ length: 12 }, (_, i) => view.getUint32(16 + 4 * i, littleEndian));
  const encoding = ENCODINGS[type];
  const layout: TexelLayout = [encoding, encoding?.startsWith("rg") ? "RGB" : COMPONENTS[format]];
  if (!layout[0] || !layout[1] || (layout[1] === "RA" && encoding !== "byte")) {
    const name = `0x${internalFormat.toString(16)}`;
    throw badImage(`KTX of format ${name} is not read, only plain bytes and floats`, options, 28);
  }
  const sizes = levelSizes({ width, height, depth, layers, faces, levels: count }, options);
  let at = HEADER_BYTES + keysBytes;
  const stored = sizes.map((size, level) => {
    if (at + 4 > bytes.length) throw truncated(`mip level ${level}`, options, bytes.length);
    // The format pads rows to four bytes and declares the size of one face. Some writers leave out
    // the padding or declare all six; the declared size tells which.
    const declared = view.getUint32(at, littleEndian), rows = size.height * size.depth;
    const tight = size.width * texelBytes(layout), padded = 4 * Math.ceil(tight / 4);
    const rowBytes = [padded, tight].find((row) =>
      [declared * faces, declared].includes(row * rows)
    );
    at += 4;
    checkRoom(size, { needed: (rowBytes ?? tight) * rows, found: bytes.length - at }, options);
    if (!rowBytes) {
      const reason = `mip level ${level} declares ${declared} bytes, not ${padded * rows / faces}`;
      throw badImage(reason, options, at - 4);
    }
    return { size, rowBytes, texels: bytes.subarray(at, at += rowBytes * rows) };
  });
  const levels = stored.map(({ size, rowBytes, texels }) =>
    readTexels(texels, size, layout, { rowBytes, littleEndian })
  );
  const keys = bytes.subarray(HEADER_BYTES, HEADER_BYTES + keysBytes);
  return upright({ levels, cube: faces === 6 }, keys);
}
