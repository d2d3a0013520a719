import { blankLike } from "./pixels.ts";
import type { ByteImage } from "./image.ts";

/** An `rgba8` image, which must start on a word, as `rgb8`. Four pixels become three words. */
export function dropAlpha(image: ByteImage): ByteImage {
  const { data } = image, result = blankLike(image, "rgb8"), groups = data.length >>> 4;
  const from = new Int32Array(data.buffer, data.byteOffset, 4 * groups);
  const to = new Int32Array(result.data.buffer, 0, 3 * groups);
  for (let i = 0, j = 0; i < from.length; i += 4, j += 3) {
    const second = from[i + 1], third = from[i + 2];
    to[j] = from[i] & 0xffffff | second << 24;
    to[j + 1] = second >> 8 & 0xffff | third << 16;
    to[j + 2] = third >> 16 & 0xff | from[i + 3] << 8;
  }
  for (let i = 16 * groups, j = 12 * groups; i < data.length; i++) {
    if (i % 4 < 3) result.data[j++] = data[i];
  }
  return result;
}
