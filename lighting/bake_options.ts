import type { Box } from "../geometry/box.ts";
import type { Vec3 } from "../geometry/mesh.ts";
import type { CubeMap, Image } from "../images/image.ts";
import type { ProbePart, ProbeSet } from "./probe_set.ts";
import type { Sh } from "./sh.ts";

/** What every bake takes. */
export interface TraceOptions {
  /** The most reflections on a path, up to 1024. 0 sees only emission and sky. Default 64. */
  bounces?: number;
  /**
   * A linear colour, a panorama or a cube map. Default: the scene's background, else black; but
   * white if the scene has no light at all.
   */
  sky?: Vec3 | Image | CubeMap;
  /** Adds the light that point, spot and directional lights send straight to the probe. */
  direct?: boolean;
  /** `"matte"` takes every surface as Lambertian, and glass as alpha. Default `"full"`. */
  materials?: "full" | "matte";
  /**
   * The angle, in radians up to 1, by which mirrors and solid glass blur the small lights that they
   * throw onto other surfaces. Energy is kept, and the brightest are blurred up to four times as
   * much. 0 blurs nothing, which is exact but noisy, and then
   * point, spot and directional lights make no caustics. Default 0.15.
   */
  causticBlur?: number;
  /** Go on until the relative standard error is below this, such as 0.01. */
  noise?: number;
  /** Picks the random sequence: an integer from 0 to 2³² − 1. Default 0. */
  seed?: number;
  /** The threads of the `cpu` back end. Default: one a core. */
  threads?: number;
  /** Stops the bake. */
  signal?: AbortSignal;
  /** Told the share of the work that is done, from 0 to 1. */
  onProgress?: (fraction: number) => void;
  /** Told, a line at a time, what the bake decided for itself and what may be amiss. */
  onWarning?: (message: string) => void;
  /** Another name for `onWarning`, used where that is not given. */
  onNote?: (message: string) => void;
  /** Given the bake's state now and then, to be kept for `resume`. */
  onCheckpoint?: (checkpoint: Uint8Array) => void | Promise<void>;
  /** The least seconds between checkpoints; slow ones come less often, unless it is 0. Default 10. */
  checkpointSeconds?: number;
  /** A checkpoint to go on from. One of another scene or other settings is ignored, with a note. */
  resume?: Uint8Array;
}

/** Options for baking one cube map. */
export interface CubeBakeOptions extends TraceOptions {
  /** The probe's position. Default: the first viewpoint, else free space near the middle. */
  at?: Vec3;
  /** The texels along a face's edge, up to 2048. Default 128. */
  size?: number;
  /** Paths a texel. Default 64; with `noise` it is the most to trace, by default 16384. */
  samples?: number;
  /** Denoises the cube map, which biases it a little; its spherical harmonics stay. Default false. */
  denoise?: boolean;
}

/** A baked cube map and its spherical harmonics. */
export interface CubeBake {
  /** One level of `rgb32f` radiance. */
  cubeMap: CubeMap;
  /** Three bands of RGB radiance. */
  sh: Sh;
  /** The same coefficients, as `probes.json` holds them. */
  probes: ProbeSet;
  /** Where the probe was. */
  position: Vec3;
  /** The box of the room around that, for parallax correction. Outdoors there is none. */
  room?: Box;
  /** The paths traced for each texel. */
  samples: number;
  /** The typical relative standard error of a texel; NaN if one sample cannot tell. */
  noise: number;
  /** What traced it. */
  backend: "cpu" | "gpu";
}

/** A grid of probes: give `counts` or `spacing`. */
export interface ProbeGridOptions {
  /** The cells along each axis. */
  counts?: Vec3;
  /** The most that a cell measures along any axis. */
  spacing?: number;
  /** Default: what stands in the scene, without a vast ground, and a margin to light its outside. */
  bounds?: Box;
}

/** Options for baking probes straight to spherical harmonics. */
export interface ProbeBakeOptions extends TraceOptions {
  /** The probes' positions. Without this or `grid` there is one, placed as for a cube map. */
  at?: Vec3[];
  /** A probe at the centre of each cell; those inside solids are moved or marked invalid. */
  grid?: ProbeGridOptions;
  /**
   * Paths a probe, rounded up to a multiple of 32. Default 262144, or 8192 in a grid or with more than
   * 16 positions. With `noise` it is the most to trace, by default 2²⁶ or 2²⁰.
   */
  directions?: number;
  /** Bakes only the probes from `first` up to, but without, `end`. */
  range?: { first: number; end: number };
}

/** Baked probes. */
export interface ProbeBake {
  /** All the probes; absent if `range` left some out. */
  probes?: ProbeSet;
  /** The probes that were traced, for `mergeProbeParts`. */
  part: ProbePart;
  /** The number of paths traced. */
  paths: number;
  /** The largest noise of a valid probe. */
  noise: number;
  /** The median noise of the valid probes that are not black. */
  typicalNoise: number;
  /** How many valid probes have over four times that, and over 0.05. */
  noisyProbes: number;
  /** What traced them. */
  backend: "cpu" | "gpu";
}
