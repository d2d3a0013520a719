import { DEFLATE_RATIO, inflate, toLatin1, viewOf } from "./bytes.ts";
import { badImage, checkRoom, damaged, truncated } from "./decoding.ts";
import { describeTexels, type Texels } from "./_ktx2_format.ts";
import { upright } from "./_ktx_orientation.ts";
import { pixelCount } from "./pixels.ts";
import { readTexels, texelBytes } from "./_read_texels.ts";
import { swizzleImage } from "./_swizzle.ts";
import { type DecodeTextureOptions, levelSizes, type Texture } from "./texture.ts";
import type { Image, ImageSize } from "./image.ts";

const HEADER_BYTES = 80, LEVEL_ENTRY_BYTES = 24;
const NONE = 0, BASIS_LZ = 1, ZLIB = 3;

/** The most that each scheme can expand: none, BasisLZ, Zstandard and zlib. */
const RATIOS = [1, Infinity, 1 << 15, DEFLATE_RATIO];

/** Decodes a KTX2 file of plain texels or of Basis Universal, which may be supercompressed. */
export async function decodeKtx2(
  bytes: Uint8Array,
  options: DecodeTextureOptions,
): Promise<Texture> {
  if (bytes.length < HEADER_BYTES) throw truncated("the KTX2 header", options, bytes.length);
  const view = viewOf(bytes);
  const [format, , width, height, depth, layers, faces, levelCount, scheme, ...places] = Array.from(
    { length: 13 },
    (_, i) => view.getUint32(12 + 4 * i, true),
  );
  const part = (name: string, entry: number) => {
    if (entry + 16 > bytes.length) throw truncated("the level index", options, entry);
    const start = Number(view.getBigUint64(entry, true));
    const end = start + Number(view.getBigUint64(entry + 8, true));
    if (end > bytes.length) throw truncated(name, options, bytes.length);
    return bytes.subarray(start, end);
  };
  const sizes = levelSizes({ width, height, depth, layers, faces, levels: levelCount }, options);
  const stored = sizes.map((_, i) => part(`mip level ${i}`, HEADER_BYTES + i * LEVEL_ENTRY_BYTES));
  const [descriptor, keys] = [0, 2].map((i) =>
    bytes.subarray(places[i], places[i] + places[i + 1])
  );
  const texels = describeTexels(format, descriptor, options);
  if (!RATIOS[scheme] || (scheme === BASIS_LZ) !== (texels.coding === "ETC1S")) {
    throw badImage(`KTX2 with supercompression ${scheme} is not read`, options, 44);
  }
  sizes.forEach((size, i) => {
    const needed = levelBytes(size, texels) / RATIOS[scheme];
    checkRoom(size, { needed, found: stored[i].length }, options);
  });
  const global = scheme === BASIS_LZ ? part("the codebooks", 64) : undefined;
  const swizzle = /KTXswizzle\0([rgba01]{4})/.exec(toLatin1(keys.subarray(0, 1 << 16)))?.[1];
  const basis = texels.layout ? undefined : await import("./_decode_basis.ts");
  let etc1s: ((data: Uint8Array, level: number) => Image) | undefined;
  const decode = async (level: number, size: ImageSize): Promise<Image> => {
    if (global) return (etc1s ??= basis!.etc1sDecoder(global, sizes))(stored[level], level);
    const data = await expand(stored[level], scheme, levelBytes(size, texels));
    if (texels.layout) return readTexels(data, size, texels.layout);
    return basis!.decodeUastc(data, size, texels.hasAlpha);
  };
  const levels: Image[] = [];
  for (const [level, size] of sizes.slice(0, options.levels).entries()) {
    const image = await decode(level, size).catch((cause) => {
      throw damaged(`mip level ${level}`, options, cause);
    });
    const order = texels.greenInAlpha ? swizzle?.replaceAll("g", "a") : swizzle;
    // A lone channel is grey, as it is without a swizzle.
    levels.push(order && order !== "rgba" ? swizzleImage(image, order) : image);
  }
  return upright({ levels, cube: faces === 6, linearBytes: texels.linearBytes }, keys);
}

/** The size of a level without supercompression. */
function levelBytes(size: ImageSize, { layout }: Texels): number {
  if (layout) return pixelCount(size) * texelBytes(layout);
  return 16 * Math.ceil(size.width / 4) * Math.ceil(size.height / 4) * size.depth;
}

/** Undoes the supercompression of a level. */
async function expand(bytes: Uint8Array, scheme: number, length: number): Promise<Uint8Array> {
  if (scheme === NONE) return bytes;
  if (scheme === ZLIB) return await inflate(bytes, length);
  const decoder = new (await import("npm:zstddec@0.3.4")).ZSTDDecoder();
  await decoder.init();
  const texels = decoder.decode(bytes, length);
  if (texels.length !== length) throw new RangeError("its Zstandard data is damaged");
  return texels;
}
