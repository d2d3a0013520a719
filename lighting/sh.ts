/**
 * A function on the sphere as real, orthonormal spherical harmonics, without the Condon–Shortley
 * sign: band 1 is +y, +z, +x.
 */
export interface Sh {
  /** The number of bands, from 1 to 16. There are `bands²` coefficients. */
  bands: number;
  /** 1 for grey, 3 for RGB. */
  channels: 1 | 3;
  /** Channel `c` of coefficient `(l, m)` is at `(l * (l + 1) + m) * channels + c`. */
  data: Float32Array;
}

/** What an environment is projected to. */
export interface ProjectShOptions {
  /** The number of bands, from 1 to 16. Default: 3, which is nine coefficients. */
  bands?: number;
  /** 3 for RGB, or 1 for Rec. 709 luminance. Default: 3. */
  channels?: 1 | 3;
  /** Multiplies every coefficient. Default: 1. */
  scale?: number;
  /** Told how many NaN or infinite pixels were met. Such components count as 0. */
  onWarning?: (message: string) => void;
  /** Another name for `onWarning`, used where that is not given. */
  onNote?: (message: string) => void;
}
