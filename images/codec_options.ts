/** What every image decoder accepts. */
export interface DecodeImageOptions {
  /** The name to show in errors and warnings. */
  file?: string;
  /** Refuse an image with more pixels than this. Default 2²⁷, which is 16384×8192. */
  maxPixels?: number;
  /** Whether a 16-bit PNG is decoded to linear light, or only divided by 65535. Default true. */
  linearize?: boolean;
  /** Whether to ignore a file's gamma, transfer curve and gain map, as glTF demands. */
  ignoreColorSpace?: boolean;
  /** Whether an Ultra HDR JPEG is decoded to light by its gain map. Default true. */
  gainMap?: boolean;
  /**
   * Which window of an OpenEXR file to give: the pixels that it holds, or the frame that they lie
   * in. Default `"data"` for {@linkcode decodeImage}, and `"display"` for surroundings.
   */
  window?: "data" | "display";
  /** Told what was repaired or left out. */
  onWarning?: (message: string) => void;
  /** Another name for `onWarning`, used where that is not given. */
  onNote?: (message: string) => void;
  /** Stops the work. */
  signal?: AbortSignal;
}

/** What every image encoder accepts. */
export interface ImageEncoderOptions {
  /** Told how many values did not fit the file's range. */
  onWarning?: (message: string) => void;
  /** Another name for `onWarning`, used where that is not given. */
  onNote?: (message: string) => void;
}

/** How a file stores a texel: 16- or 32-bit floats, sRGB bytes, or RGB with a shared exponent. */
export type TexelEncoding = "half" | "float" | "byte" | "rgb9e5";
