// Basis Universal's two codings of colour, ETC1S and UASTC, decoded to bytes. Its own transcoder
// comes only as a WebAssembly file of 0.5 to 3 MB that a page would have to serve.
import { viewOf } from "./bytes.ts";
import { dropAlpha } from "./_drop_alpha.ts";
import { etc1sBlocks } from "./_etc1s.ts";
import { DESCRIPTION_BYTES, GLOBAL_HEADER_BYTES, readCodebooks } from "./_etc1s_codebooks.ts";
import { blankLike } from "./pixels.ts";
import { uastcBlocks } from "./_uastc.ts";
import type { ByteImage, ImageSize } from "./image.ts";

/** Decodes the next block into 16 colours. */
type NextBlock = (texels: Int32Array) => void;

/** Makes an image from its blocks. `blocksOf` is asked for each slice in turn. */
function imageOfBlocks(size: ImageSize, hasAlpha: boolean, blocksOf: (z: number) => NextBlock) {
  const { width, height, depth } = size, image = blankLike(size, "rgba8");
  const colors = new Int32Array(image.data.buffer), texels = new Int32Array(16);
  for (let z = 0; z < depth; z++) {
    const next = blocksOf(z);
    for (let top = 0; top < height; top += 4) {
      const rows = Math.min(4, height - top);
      for (let left = 0; left < width; left += 4) {
        const columns = Math.min(4, width - left);
        next(texels);
        for (let y = 0, at = (z * height + top) * width + left; y < rows; y++, at += width) {
          for (let x = 0; x < columns; x++) colors[at + x] = texels[4 * y + x];
        }
      }
    }
  }
  return hasAlpha ? image : dropAlpha(image);
}

/** Decodes one level of UASTC blocks. */
export function decodeUastc(blocks: Uint8Array, size: ImageSize, hasAlpha: boolean): ByteImage {
  const next = uastcBlocks(blocks);
  return imageOfBlocks(size, hasAlpha, () => next);
}

/** Reads the global data of a BasisLZ file, and gives a function that decodes a level. */
export function etc1sDecoder(
  global: Uint8Array,
  sizes: ImageSize[],
): (data: Uint8Array, level: number) => ByteImage {
  const imagesBefore = (level: number) => sizes.slice(0, level).reduce((n, s) => n + s.depth, 0);
  const books = readCodebooks(global, imagesBefore(sizes.length));
  const field = (image: number, at: number) =>
    viewOf(global).getUint32(GLOBAL_HEADER_BYTES + image * DESCRIPTION_BYTES + at, true);
  const hasAlpha = field(0, 16) > 0, opacities = new Int32Array(16);
  return (data, level) =>
    imageOfBlocks(sizes[level], hasAlpha, (z) => {
      const image = imagesBefore(level) + z, across = Math.ceil(sizes[level].width / 4);
      const [nextColors, nextAlphas] = [4, 12].map((at) => {
        const start = field(image, at);
        return etc1sBlocks(data.subarray(start, start + field(image, at + 4)), { books, across });
      });
      if (!hasAlpha) return nextColors;
      // Alpha is the green of a second slice.
      return (texels) => {
        nextColors(texels);
        nextAlphas(opacities);
        for (let i = 0; i < 16; i++) texels[i] = texels[i] & 0xffffff | opacities[i] >> 8 << 24;
      };
    });
}
