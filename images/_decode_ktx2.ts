import { DEFLATE_RATIO, inflate, viewOf } from "./bytes.ts";
import { badImage, checkRoom, damaged, truncated } from "./decoding.ts";
import { upright } from "./_ktx_orientation.ts";
import { pixelCount } from "./pixels.ts";
import { readTexels, texelBytes, type TexelLayout } from "./_read_texels.ts";
import { levelSizes, type Texture } from "./texture.ts";
import type { DecodeImageOptions } from "./codec_options.ts";
import type { Image } from "./image.ts";

const HEADER_BYTES = 80, LEVEL_ENTRY_BYTES = 24;
const NONE = 0, ZSTANDARD = 2, ZLIB = 3;

/** The most that each supercompression scheme can expand. */
const RATIOS: Record<number, number> = { [NONE]: 1, [ZSTANDARD]: 1 << 15, [ZLIB]: DEFLATE_RATIO };

/** Vulkan's UNORM formats of bytes. Each has an sRGB twin, numbered six higher. */
const LINEAR_BYTES: Record<number, TexelLayout> = {
  9: ["byte", "R"],
  23: ["byte", "RGB"],
  30: ["byte", "BGR"],
  37: ["byte", "RGBA"],
  44: ["byte", "BGRA"],
};

const FLOATS: Record<number, TexelLayout> = {
  76: ["half", "R"],
  90: ["half", "RGB"],
  97: ["half", "RGBA"],
  100: ["float", "R"],
  106: ["float", "RGB"],
  109: ["float", "RGBA"],
  122: ["rg11b10", "RGB"],
  123: ["rgb9e5", "RGB"],
};

/** Decodes a KTX2 file of uncompressed texels, which may be supercompressed. */
export async function decodeKtx2(bytes: Uint8Array, options: DecodeImageOptions): Promise<Texture> {
  if (bytes.length < HEADER_BYTES) throw truncated("the KTX2 header", options, bytes.length);
  const view = viewOf(bytes);
  const [format, , width, height, depth, layers, faces, levelCount, scheme, , , keysAt, keysBytes] =
    Array.from({ length: 13 }, (_, i) => view.getUint32(12 + 4 * i, true));
  const layout = FLOATS[format] ?? LINEAR_BYTES[format] ?? LINEAR_BYTES[format - 6];
  if (!layout || !RATIOS[scheme]) {
    const found = layout || format === 0
      ? "Basis or another supercompression"
      : `vkFormat ${format}`;
    throw badImage(`KTX2 with ${found} is not read, only plain bytes and floats`, options, 12);
  }
  const sizes = levelSizes({ width, height, depth, layers, faces, levels: levelCount }, options);
  const stored = sizes.map((size, level) => {
    const entry = HEADER_BYTES + level * LEVEL_ENTRY_BYTES;
    if (entry + LEVEL_ENTRY_BYTES > bytes.length) {
      throw truncated("the level index", options, entry);
    }
    const start = Number(view.getBigUint64(entry, true));
    const end = start + Number(view.getBigUint64(entry + 8, true));
    if (end > bytes.length) throw truncated(`mip level ${level}`, options, bytes.length);
    const needed = pixelCount(size) * texelBytes(layout) / RATIOS[scheme];
    checkRoom(size, { needed, found: end - start }, options);
    return bytes.subarray(start, end);
  });
  const levels: Image[] = [];
  for (const [level, size] of sizes.entries()) {
    const texels = await expand(stored[level], scheme, pixelCount(size) * texelBytes(layout))
      .catch((cause) => {
        throw damaged(`mip level ${level}`, options, cause);
      });
    levels.push(readTexels(texels, size, layout));
  }
  const texture = { levels, cube: faces === 6, linearBytes: format in LINEAR_BYTES };
  return upright(texture, bytes.subarray(keysAt, keysAt + keysBytes));
}

/** Undoes the supercompression of a level. */
async function expand(bytes: Uint8Array, scheme: number, length: number): Promise<Uint8Array> {
  if (scheme !== ZSTANDARD) return scheme === ZLIB ? await inflate(bytes, length) : bytes;
  const { ZSTDDecoder } = await import("npm:three@0.187.0/examples/jsm/libs/zstddec.module.js");
  const decoder = new ZSTDDecoder();
  await decoder.init();
  const texels: Uint8Array = decoder.decode(bytes, length);
  if (texels.length !== length) throw new RangeError("its Zstandard data is damaged");
  return texels;
}
