import type { BackendOptions } from "../gpu/choose_device.ts";
import type { FloatImage } from "../images/image.ts";
import type { TraceOptions } from "../lighting/bake_options.ts";
import type { LightmapLayout } from "./lightmap_layout.ts";

/** Options for {@linkcode traceLightmaps}. */
export interface TraceLightmapsOptions extends Omit<TraceOptions, "direct">, BackendOptions {
  /** Where the scene's surfaces lie, from {@linkcode unwrapScene}. */
  layout: LightmapLayout;
  /**
   * Paths a texel, rounded up to an even number. With `noise` it is the most to trace, by default
   * 4096. Otherwise the default is 16 for large maps to 256 for small ones: with `denoise` on average,
   * as noisy places get more, and without it four times that.
   */
  samples?: number;
  /**
   * Whether the light is to be denoised. Then fewer paths go to bounced light, which neighbours
   * share, and more to tiny charts, which have no neighbours. Default true.
   */
  denoise?: boolean;
  /** Leaves out the direct light of point, spot and directional lights, for the engine to add. */
  indirect?: boolean;
  /**
   * Bakes ambient occlusion: the irradiance under a white sky, without reflections, where nothing
   * further than this distance casts a shadow. With `true` it is a tenth of the lit area's root.
   */
  occlusion?: boolean | number;
  /** Traces only one of `count` equal shares of the texels, counted from 1. */
  shard?: { index: number; count: number };
  /** The `part` of every shard, in any order. With these nothing is traced again. */
  parts?: Uint8Array[];
}

/** Light that has been traced for each texel, and is ready for {@linkcode finishLightmaps}. */
export interface TracedLightmaps {
  /** Where the scene's surfaces lie. */
  layout: LightmapLayout;
  /** How many texels were traced. */
  texels: number;
  /** The paths of a texel, on average. */
  samples: number;
  /** The median relative standard error of a texel, before denoising. */
  noise: number;
  /** With the option `noise`, the share of the texels that `samples` left above it. */
  missed: number;
  /** What traced it. */
  backend: "cpu" | "gpu";
  /** With `shard`: what was traced, for `parts`. It cannot be finished alone. */
  part?: Uint8Array<ArrayBuffer>;
}

/** Finished lightmaps. */
export interface Lightmaps extends Omit<TracedLightmaps, "part"> {
  /** Irradiance, as `rgb32f`. */
  pages: FloatImage[];
  /** For each pixel of each page, 1 if a triangle touches it, else 0. */
  covered: Uint8Array[];
}
