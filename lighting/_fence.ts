// Fences a probe off from the walls around it with a few planes. Lengths are in cells, from the
// probe. A plane is the vector `p` for which `p · x = 1` on it, so a ray along `d` meets it at
// `1 / (p · d)`, and a flat wall is matched exactly however few rays find it.
import type { Vec3 } from "../geometry/mesh.ts";
import { MOST_PLANES } from "./probe_fences.ts";

/** Half the side of the box, around its cell's centre, in which a probe's walls matter. */
const REACH = 1.75;
/** A surface this little in front of a plane is taken to be on it. */
const SLACK = 0.01;
/** Hits at most this far from one that was no wall's are passed over too. */
const CLUTTER = 0.15;
const MOST_TRIES = 32;

/** A ray's unit direction, and how far it went. */
export interface Hit {
  way: Vec3;
  distance: number;
}

/** Evenly spread unit directions, three numbers each. */
export function spreadDirections(count: number): Float64Array {
  const ways = new Float64Array(count * 3);
  for (let i = 0; i < count; i++) {
    const y = 1 - (2 * i + 1) / count, radius = Math.sqrt(1 - y * y);
    const angle = (i + 0.3) * Math.PI * (3 - Math.sqrt(5));
    ways.set([Math.cos(angle) * radius, y, Math.sin(angle) * radius], i * 3);
  }
  return ways;
}

/** The planes of one probe, as they are found: each is put at the nearest wall still in view. */
export class Fence {
  readonly #ways: Float64Array;
  readonly #hits: Float32Array;
  /** The rays whose hits are in reach and not yet accounted for, the nearest first. */
  #open: number[] = [];
  #tries = 0;
  readonly #planes: Vec3[] = [];

  /** `hits` are the distances along `ways`; `offset` is the probe's from the centre of its cell. */
  constructor(ways: Float64Array, { hits, offset }: { hits: Float32Array; offset: Vec3 }) {
    this.#ways = ways;
    this.#hits = hits;
    for (let ray = 0; ray < hits.length; ray++) {
      const x = offset[0] + ways[ray * 3] * hits[ray],
        y = offset[1] + ways[ray * 3 + 1] * hits[ray];
      const z = offset[2] + ways[ray * 3 + 2] * hits[ray];
      if (Math.max(Math.abs(x), Math.abs(y), Math.abs(z)) < REACH) this.#open.push(ray);
    }
    this.#open.sort((a, b) => hits[a] - hits[b]);
  }

  /** The nearest hit that is not accounted for, if one is left. */
  next(): Hit | undefined {
    const ray = this.#open.shift(), ways = this.#ways;
    if (ray === undefined || this.#tries++ === MOST_TRIES) return undefined;
    const way: Vec3 = [ways[ray * 3], ways[ray * 3 + 1], ways[ray * 3 + 2]];
    return { way, distance: Math.max(this.#hits[ray], 1e-6) };
  }

  /** Of some planes, the one that the most hits lie on. */
  bestOf(planes: Vec3[]): Vec3 {
    const fits = planes.map((plane) => {
      const distance = 1 / Math.hypot(...plane);
      let fit = 0;
      for (const ray of this.#open) {
        // An exact fit counts for more than a near one, but a rough wall has only those.
        const off = Math.abs(this.#past(plane, ray)) * distance;
        fit += Math.max(1 - off / 0.05, 0) + Math.max(3 - off / 0.0005, 0);
      }
      return fit;
    });
    return planes[fits.indexOf(Math.max(...fits))];
  }

  /** Adds a wall. It accounts for the hits on and behind `plane`, the surface that led to it. */
  add(wall: Vec3, plane: Vec3): void {
    // In a corner, the next wall may be nearer to the probe than the slack is.
    const slack = Math.min(SLACK * Math.hypot(...plane), 0.1), near = SLACK * Math.hypot(...wall);
    const isSame = ([x, y, z]: Vec3): boolean =>
      Math.hypot(x - wall[0], y - wall[1], z - wall[2]) < near / 4;
    if (!this.#planes.some(isSame)) this.#planes.push(wall);
    this.#open = this.#open.filter((ray) => this.#past(plane, ray) < -slack);
  }

  /** Passes over the hits near to one. */
  ignore({ way: [x, y, z], distance }: Hit): void {
    const ways = this.#ways, hits = this.#hits, radius = Math.min(CLUTTER, distance / 2);
    this.#open = this.#open.filter((ray) => {
      const cosine = x * ways[ray * 3] + y * ways[ray * 3 + 1] + z * ways[ray * 3 + 2];
      return hits[ray] ** 2 + distance ** 2 - 2 * hits[ray] * distance * cosine > radius ** 2;
    });
  }

  /** The planes. If there are too many, those go that the others most nearly make up for. */
  finish(): Vec3[] {
    const planes = this.#planes, ways = this.#ways;
    while (planes.length > MOST_PLANES) {
      const worths = planes.map(() => 0);
      for (let at = 0; at < ways.length; at += 3) {
        let first = 1 / REACH, second = first, owner = -1;
        planes.forEach(([x, y, z], i) => {
          const nearness = x * ways[at] + y * ways[at + 1] + z * ways[at + 2];
          if (nearness > first) [second, first, owner] = [first, nearness, i];
          else second = Math.max(second, nearness);
        });
        if (owner >= 0) worths[owner] += 1 / second - 1 / first;
      }
      planes.splice(worths.indexOf(Math.min(...worths)), 1);
    }
    return planes;
  }

  /** How far a ray's hit is behind a plane, as a share of the plane's distance from the probe. */
  #past([x, y, z]: Vec3, ray: number): number {
    const ways = this.#ways;
    return (x * ways[ray * 3] + y * ways[ray * 3 + 1] + z * ways[ray * 3 + 2]) * this.#hits[ray] -
      1;
  }
}
