import { viewOf } from "./bytes.ts";
import { decodeCompactHdr, halfToFloat } from "./decode_compact_hdr.ts";
import { badImage, truncated } from "./decoding.ts";
import { blankLike } from "./pixels.ts";
import { type DecodeTextureOptions, levelSizes, type Texture } from "./texture.ts";

/** Decodes a compact HDR file to RGB floats. */
export function decodeChdr(bytes: Uint8Array, options: DecodeTextureOptions): Texture {
  if (bytes.length <= 20) throw truncated("the header", options, bytes.length);
  const [version, faces, count] = bytes.subarray(4);
  if (version !== 1) {
    throw badImage(`compact HDR of version ${version} is not read, only of version 1`, options, 4);
  }
  const [width, height, end] = [8, 12, 16].map((at) => viewOf(bytes).getUint32(at, true));
  if (end > bytes.length) throw truncated("the texels", options, bytes.length);
  if (count === 0 || height === 0) throw badImage("the header declares no texels", options, 6);
  const sizes = levelSizes({ width, height, depth: 1, layers: 1, faces, levels: count }, options);
  let decoded;
  try {
    decoded = decodeCompactHdr(bytes);
  } catch {
    throw badImage("the compact HDR file is damaged", options);
  }
  const { scale } = decoded;
  const lights = new Float32Array(0x7c00)
    .map((_, bits) => Math.min(2 ** 127, scale * halfToFloat(bits)));
  const levels = decoded.levels.map((halves, level) => {
    const image = blankLike(sizes[level], "rgb32f"), { data } = image;
    for (let i = 0, j = 0; i < halves.length; i++) if (i % 4 < 3) data[j++] = lights[halves[i]];
    return image;
  });
  return { levels, cube: faces === 6, finite: true };
}
