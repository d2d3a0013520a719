// The ray kernel of an arena, and the places in its memory that it is spoken to through.
import { kernel } from "../kernels/bvh.generated.ts";
import type { Arena } from "./_bvh_arena.ts";
import type { RayHit } from "./ray.ts";

/** The flags of `kernels/_bvh_ray.as.ts` and `kernels/_bvh_batch.as.ts`. */
export const ANY_HIT = 1;
export const LIST_HITS = 2;
export const CULL_BACK = 4;
export const SEGMENTS = 8;
export const OWN_FAR = 16;
export const IGNORING = 32;
export const DETAILS = 64;

/** Fits the trees of one arena and casts rays at them. */
export class Caster {
  readonly fitTree: (tree: number) => void;
  readonly castRay: (tree: number, ignored: number, flags: number) => number;
  readonly prepareBatch: (
    tree: number,
    count: number,
    near: number,
    far: number,
    flags: number,
  ) => void;
  readonly streamRays: (tree: number, count: number) => void;
  /** Origin, direction, near and far; after a hit, its distance, u, v and side. */
  readonly query: Float64Array;
  /** Where `LIST_HITS` puts them, without their points and instances. */
  listed: RayHit[] = [];
  readonly batchRays: number;
  readonly rays: Float32Array;
  readonly ignored: Int32Array;
  readonly far: Float32Array;
  readonly distance: Float32Array;
  readonly triangle: Int32Array;
  readonly u: Float32Array;
  readonly v: Float32Array;
  readonly frontFace: Uint8Array;

  constructor(memory: WebAssembly.Memory) {
    const listHit = (distance: number, triangle: number, u: number, v: number, front: number) => {
      const frontFace = front !== 0;
      this.listed.push({ distance, point: [0, 0, 0], triangle, instance: -1, u, v, frontFace });
    };
    const { exports } = new WebAssembly.Instance(kernel(), { env: { memory, listHit } });
    const constant = (name: string) => (exports[name] as WebAssembly.Global).value as number;
    const { buffer } = memory, count = this.batchRays = constant("BATCH_RAYS");
    this.fitTree = exports.fitTree as Caster["fitTree"];
    this.castRay = exports.castRay as Caster["castRay"];
    this.prepareBatch = exports.prepareBatch as Caster["prepareBatch"];
    this.streamRays = exports.streamRays as Caster["streamRays"];
    this.query = new Float64Array(buffer, constant("QUERY"), 8);
    this.rays = new Float32Array(buffer, constant("RAYS"), 6 * count);
    this.ignored = new Int32Array(buffer, constant("IGNORED"), count);
    this.far = new Float32Array(buffer, constant("FAR"), count);
    this.distance = new Float32Array(buffer, constant("DISTANCE"), count);
    this.triangle = new Int32Array(buffer, constant("TRIANGLE"), count);
    this.u = new Float32Array(buffer, constant("U"), count);
    this.v = new Float32Array(buffer, constant("V"), count);
    this.frontFace = new Uint8Array(buffer, constant("FRONT"), count);
  }
}

/** The caster of an arena, made on first use. */
export function casterOf(arena: Arena): Caster {
  return (arena.caster ??= new Caster(arena.memory)) as Caster;
}
