// @internal Shared between modules; no part of the public API.
import { fullLevelCount, levelExtent } from "./cube.ts";
import { badImage, checkSize } from "./decoding.ts";
import { describeSize } from "./pixels.ts";
import type { DecodeImageOptions } from "./codec_options.ts";
import type { Image, ImageSize } from "./image.ts";

/** What a file holds: a picture, a volume or a cube map, with its mip levels. */
export interface Texture {
  levels: Image[];
  /** Whether the six slices of each level are the faces of a cube. */
  cube?: boolean;
  /** Of a file that says it is a panorama, the share of its width to move right to be ours. */
  turn?: number;
  /** Whether the file says that its bytes are linear rather than sRGB. */
  linearBytes?: boolean;
  /** Whether the kind of file rules out NaN and infinity, which saves looking for them. */
  finite?: boolean;
}

/** How a file is decoded to a texture. */
export interface DecodeTextureOptions extends DecodeImageOptions {
  /** How many levels are of use. More may be given. */
  levels?: number;
}

/** The extent of a texture as a container declares it. A count of 0 stands for 1. */
export interface TextureHeader extends ImageSize {
  layers: number;
  faces: number;
  levels: number;
}

/** Checks a container's header, and gives the size of each level, with faces as slices. */
export function levelSizes(header: TextureHeader, options: DecodeImageOptions): ImageSize[] {
  const { width, layers, faces } = header;
  const height = header.height || 1, depth = header.depth || 1, levels = header.levels || 1;
  if (layers > 1) throw badImage(`an array of ${layers} textures is not read`, options);
  if (faces !== 1 && faces !== 6) {
    throw badImage(`a texture has 1 or 6 faces, not ${faces}`, options);
  }
  const size = describeSize({ width, height, depth });
  if (faces === 6 && (width !== height || depth !== 1)) {
    throw badImage(`the faces of a cube map must be square, not ${size}`, options);
  }
  checkSize({ width, height, depth: depth * faces }, options);
  if (levels > fullLevelCount(Math.max(width, height, depth))) {
    throw badImage(`${size} pixels cannot have ${levels} mip levels`, options);
  }
  return Array.from({ length: levels }, (_, level) => ({
    width: levelExtent(width, level),
    height: levelExtent(height, level),
    depth: levelExtent(depth, level) * faces,
  }));
}
