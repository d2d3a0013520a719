// One ray against a tree or a top level, with all the options.
import { ANY_HIT, type Caster, casterOf, CULL_BACK, LIST_HITS } from "./_bvh_caster.ts";
import { LEAF, NODE_AXIS, NODE_REFERENCES, ROOT } from "./_bvh_layout.ts";
import { pushSorted } from "./_bvh_search.ts";
import { stateOf } from "./_bvh_state.ts";
import type { Bvh } from "./bvh.ts";
import { InstanceBvh, type TopLevel, topLevelOf } from "./instance_bvh.ts";
import type { Ray, RaycastOptions, RayHit, Segment } from "./ray.ts";

/** Covers the rounding of distances to the boxes of a top level. */
const SLACK = 1 + 1e-12;

/** Checks the options that bound a ray. */
export function checkRange(margin: number, maxDistance: number): void {
  if (!(margin >= 0)) throw new RangeError(`margin must be at least 0, not ${margin}`);
  if (!(maxDistance >= 0)) {
    throw new RangeError(`maxDistance must be at least 0, not ${maxDistance}`);
  }
}

/** A query under way. Distances count lengths of the direction until a hit is handed out. */
export class Cast {
  x: number;
  y: number;
  z: number;
  dx: number;
  dy: number;
  dz: number;
  /** The reported distance of one length of the direction. */
  unit = 1;
  near: number;
  far: number;
  options: RaycastOptions;

  constructor(line: Ray | Segment, options: RaycastOptions) {
    const { origin, direction } = line as Ray, { margin = 0, maxDistance = Infinity } = options;
    const from = origin ?? (line as Segment).start, to = origin ? direction : (line as Segment).end;
    if (from?.[2] === undefined || to?.[2] === undefined) {
      throw new TypeError(
        "Expected { origin, direction } or { start, end }, of three numbers each",
      );
    }
    checkRange(margin, maxDistance);
    this.options = options;
    this.x = from[0];
    this.y = from[1];
    this.z = from[2];
    this.dx = to[0];
    this.dy = to[1];
    this.dz = to[2];
    this.near = margin;
    this.far = maxDistance;
    if (!origin) this.#makeSegment();
  }

  /** Running from 0 to 1 keeps a hit that lies exactly at the end. */
  #makeSegment(): void {
    const dx = this.dx -= this.x, dy = this.dy -= this.y, dz = this.dz -= this.z;
    this.unit = Math.sqrt(dx * dx + dy * dy + dz * dz);
    this.near /= this.unit;
    this.far = Math.min(this.far / this.unit, 1);
  }

  /** The nearest hit, or any. With a list, adds every hit to that instead. */
  run(target: Bvh | InstanceBvh, list?: RayHit[]): RayHit | undefined {
    if (target instanceof InstanceBvh) return this.#walk(topLevelOf(target), list);
    return this.#inTree(target, -1, undefined, list);
  }

  /** Runs the kernel on one tree, in the tree's own space, and gives the triangle. */
  #call(caster: Caster, tree: number, instance: number, flags: number, frame?: Frame): number {
    const { query } = caster, { ignoreTriangle = -1, ignoreInstance = instance } = this.options;
    query[0] = this.x;
    query[1] = this.y;
    query[2] = this.z;
    query[3] = this.dx;
    query[4] = this.dy;
    query[5] = this.dz;
    query[6] = this.near;
    query[7] = this.far;
    if (frame?.inverse) toLocal(query, frame.matrix!, frame.inverse);
    const ignored = ignoreInstance === instance || instance < 0 ? ignoreTriangle : -1;
    return caster.castRay(tree, ignored, this.options.cullBackFaces ? flags | CULL_BACK : flags);
  }

  /** The first hit in one tree that the filter keeps; it becomes the far end of the ray. */
  #inTree(bvh: Bvh, instance: number, frame?: Frame, list?: RayHit[]): RayHit | undefined {
    if (list) return this.#amongAll(bvh, instance, frame, list, -1);
    const { arena, address } = stateOf(bvh).block, caster = casterOf(arena);
    const { any, filter } = this.options;
    const triangle = this.#call(caster, address, instance, any ? ANY_HIT : 0, frame);
    if (triangle < 0) return undefined;
    const { query } = caster, along = query[0];
    const hit: RayHit = {
      distance: along * this.unit,
      point: [this.x + along * this.dx, this.y + along * this.dy, this.z + along * this.dz],
      triangle,
      instance,
      u: query[1],
      v: query[2],
      frontFace: query[3] !== 0,
    };
    if (filter && !filter(hit)) return this.#amongAll(bvh, instance, frame, undefined, triangle);
    this.far = along;
    return hit;
  }

  /** Lists a tree's hits before it filters them, so that no filter runs inside the kernel. */
  #amongAll(
    bvh: Bvh,
    instance: number,
    frame: Frame | undefined,
    list: RayHit[] | undefined,
    refused: number,
  ): RayHit | undefined {
    const { arena, address } = stateOf(bvh).block, caster = casterOf(arena);
    const { filter } = this.options;
    this.#call(caster, address, instance, LIST_HITS, frame);
    const hits = caster.listed;
    caster.listed = [];
    for (const hit of list ? hits : hits.sort(byDistance)) {
      const along = hit.distance, { point } = hit;
      hit.distance = along * this.unit;
      hit.instance = instance;
      point[0] = this.x + along * this.dx;
      point[1] = this.y + along * this.dy;
      point[2] = this.z + along * this.dz;
      if (hit.triangle === refused || (filter && !filter(hit))) continue;
      if (list) list.push(hit);
      else {
        this.far = along;
        return hit;
      }
    }
    return undefined;
  }

  /** Visits the instances whose boxes the ray meets, nearest first, in double precision. */
  #walk({ nodes, planes, placements, masks }: TopLevel, list?: RayHit[]): RayHit | undefined {
    const { any, mask = -1, ignoreTriangle = -1, ignoreInstance } = this.options;
    const { x, y, z, near } = this;
    const inverseX = 1 / this.dx, inverseY = 1 / this.dy, inverseZ = 1 / this.dz;
    const sideX = inverseX < 0 ? 4 : 0, sideY = inverseY < 0 ? 4 : 0, sideZ = inverseZ < 0 ? 4 : 0;
    const references = [ROOT], distances = [near];
    let best: RayHit | undefined;
    for (let top = 1; top-- > 0;) {
      const reference = references[top];
      if (distances[top] > this.far * SLACK) continue;
      if (reference & LEAF) {
        const instance = reference >>> 1, placement = placements[instance];
        if (!(masks[instance] & mask) || (instance === ignoreInstance && ignoreTriangle < 0)) {
          continue;
        }
        best = this.#inTree(placement.bvh, instance, placement, list) ?? best;
        if (best && any) break;
        continue;
      }
      const first = top;
      for (let at = reference / 4, end = at + 4; at < end; at++) {
        const atY = at + NODE_AXIS, atZ = atY + NODE_AXIS;
        // Boxes are padded, so a ray that lies in one of their planes, and gives NaN, may miss.
        const enter = Math.max(
          (planes[at + sideX] - x) * inverseX,
          (planes[atY + sideY] - y) * inverseY,
          (planes[atZ + sideZ] - z) * inverseZ,
          near,
        );
        const leave = Math.min(
          (planes[at + 4 - sideX] - x) * inverseX,
          (planes[atY + 4 - sideY] - y) * inverseY,
          (planes[atZ + 4 - sideZ] - z) * inverseZ,
          this.far,
        );
        if (!(enter <= leave * SLACK)) continue;
        top = pushSorted(references, distances, first, top, nodes[at + NODE_REFERENCES], enter);
      }
    }
    return best;
  }
}

/** The matrix of an instance and its inverse, if it has one. */
interface Frame {
  matrix?: Float64Array;
  inverse?: Float64Array;
}

/** Takes the origin and direction in `query` into an instance's own space. */
function toLocal(query: Float64Array, matrix: Float64Array, inverse: Float64Array): void {
  for (let axis = 0; axis < 3; axis++) query[axis] -= matrix[12 + axis];
  for (let at = 0; at < 6; at += 3) {
    const x = query[at], y = query[at + 1], z = query[at + 2];
    for (let row = 0; row < 3; row++) {
      query[at + row] = inverse[row] * x + inverse[4 + row] * y + inverse[8 + row] * z;
    }
  }
}

/** Orders hits nearest first, and those equally near by their numbers. */
export function byDistance(a: RayHit, b: RayHit): number {
  return a.distance - b.distance || a.instance - b.instance || a.triangle - b.triangle;
}
