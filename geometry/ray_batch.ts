import type { HitOptions, RayHit } from "./ray.ts";

/** Which hits count for a batch of rays. An array gives each ray a value of its own. */
export interface RayBatchOptions extends Pick<HitOptions, "margin" | "cullBackFaces" | "mask"> {
  /** The six floats are a start and an end point, and distances are true lengths. */
  segments?: boolean;
  /** Hits further than this are passed over. Default: no limit. */
  maxDistance?: number | ArrayLike<number>;
  /** A triangle that is never hit; −1 for none. */
  ignoreTriangle?: number | ArrayLike<number>;
  /** The only instance in which `ignoreTriangle` is ignored; without that, an instance to ignore. */
  ignoreInstance?: number | ArrayLike<number>;
  /** Keeps the hits for which it returns true. It is also told the number of the ray. */
  filter?: (hit: RayHit, ray: number) => boolean;
  /** Also gives `point`, `u`, `v` and `frontFace`. */
  details?: boolean;
  /** Called with the fraction that is done, from 0 to 1. */
  onProgress?: (fraction: number) => void;
  /** Looked at whenever progress is made. The call blocks, so only a callback can abort it midway. */
  signal?: AbortSignal;
}

/** Hits as parallel arrays; see {@linkcode RayHit} for their meaning. */
export interface RayHits extends Partial<RayHitDetails> {
  /** Infinity for a miss. */
  distance: Float32Array;
  /** −1 for a miss. */
  triangle: Int32Array;
  /** Only for an `InstanceBvh`; −1 for a miss. */
  instance?: Int32Array;
}

/** What `details: true` adds to {@linkcode RayHits}. */
export interface RayHitDetails {
  /** Three floats a hit, NaN for a miss. */
  point: Float32Array;
  /** The weight of the triangle's second vertex. */
  u: Float32Array;
  /** The weight of its third vertex. */
  v: Float32Array;
  /** 1 for a front face, otherwise 0. */
  frontFace: Uint8Array;
}
