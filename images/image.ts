/** Formats of 32-bit floats, which hold linear light. */
export type FloatFormat = "rgb32f" | "rgba32f" | "gray32f";

/** Formats of one byte a component. */
export type ByteFormat = "gray8" | "grayAlpha8" | "rgb8" | "rgba8";

/** How the pixels of an {@linkcode Image} are stored. */
export type ImageFormat = FloatFormat | ByteFormat;

/** The extent of an image in pixels. */
export interface ImageSize {
  /** Pixels in a row. */
  width: number;
  /** Rows in a slice. Row 0 is the top. */
  height: number;
  /** Slices: 1 for a plain picture, 6 for a level of a cube map. */
  depth: number;
}

/** An image of floats. */
export interface FloatImage extends ImageSize {
  /** The components of a pixel. */
  format: FloatFormat;
  /** Interleaved components: x varies fastest, then y, then z. */
  data: Float32Array;
}

/** An image of bytes. */
export interface ByteImage extends ImageSize {
  /** The components of a pixel. */
  format: ByteFormat;
  /** Interleaved components: x varies fastest, then y, then z. */
  data: Uint8Array;
}

/** Pixels in a typed array, with their size and format. Alpha is never premultiplied. */
export type Image = FloatImage | ByteImage;

/** Six square faces, in the order +X −X +Y −Y +Z −Z, with their mip levels. */
export interface CubeMap<T extends Image = FloatImage> {
  /** The width and height of a face at level 0. */
  size: number;
  /** The largest level first. Each is an image of depth 6, one slice a face. */
  levels: T[];
}
