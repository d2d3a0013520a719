// Many short rays, in batches that keep the tracer's threads busy.
import type { Stage } from "../lighting/stage.ts";
import { MET_BACK, MET_NOTHING } from "../tracer/constants.ts";
import { WORK_RECORDS } from "../tracer/records.ts";

const BATCH_RAYS = 8192, RAY_WORDS = 6;
const SIGHT_WORDS = 4 * WORK_RECORDS.Sight.rows;
const { met: MET, distance: DISTANCE } = WORK_RECORDS.Sight.offsets;

/** Collects rays. */
export class Rays {
  values = new Float32Array(2 * BATCH_RAYS * RAY_WORDS);
  lengths = new Float32Array(2 * BATCH_RAYS);
  count = 0;

  /** Adds a ray from the three numbers at `at`, by a step. */
  by(from: ArrayLike<number>, at: number, x: number, y: number, z: number): void {
    const { values } = this, to = this.count * RAY_WORDS, length = Math.sqrt(x * x + y * y + z * z);
    values[to] = from[at], values[to + 1] = from[at + 1], values[to + 2] = from[at + 2];
    values[to + 3] = length ? x / length : 1,
      values[to + 4] = y / length || 0,
      values[to + 5] = z / length || 0;
    this.lengths[this.count++] = length;
  }

  /** Adds a ray between two points of an array. */
  between(points: ArrayLike<number>, a: number, b: number): void {
    const from = 3 * a, to = 3 * b;
    this.by(
      points,
      from,
      points[to] - points[from],
      points[to + 1] - points[from + 1],
      points[to + 2] - points[from + 2],
    );
  }
}

/** What the rays of one question met, numbered as they were added. */
export class Sights {
  first = 0;
  count = 0;
  #words: Uint32Array;

  constructor(private readonly reals: Float32Array) {
    this.#words = new Uint32Array(reals.buffer, reals.byteOffset, reals.length);
  }

  isBlocked(ray: number): boolean {
    return this.#words[(this.first + ray) * SIGHT_WORDS + MET] !== MET_NOTHING;
  }

  /** Whether it met the back of a surface, double-sided or not. */
  metBack(ray: number): boolean {
    return this.#words[(this.first + ray) * SIGHT_WORDS + MET] >= MET_BACK;
  }

  distance(ray: number): number {
    return this.reals[(this.first + ray) * SIGHT_WORDS + DISTANCE];
  }
}

/** Numbered questions, each of which takes a few rays. An answer may not change what later ones ask. */
export interface Questions {
  count: number;
  ask(question: number, rays: Rays): void;
  /** Not called for a question without rays. */
  answer(question: number, sights: Sights): void;
}

/** Casts the rays of all the questions, and has them answered in order. */
export async function askAll(stage: Stage, { count, ask, answer }: Questions): Promise<void> {
  const pending: { asked: number[]; results: Promise<Float32Array> }[] = [], rays = new Rays();
  for (let next = 0; next < count || pending.length;) {
    while (next < count && pending.length < stage.cpu.depth) {
      // Each question, then where its rays end.
      const asked: number[] = [];
      for (rays.count = 0; next < count && rays.count < BATCH_RAYS; next++) {
        const before = rays.count;
        ask(next, rays);
        if (rays.count > before) asked.push(next, rays.count);
      }
      if (!rays.count) continue;
      const results = stage.cpu.look(rays.values.subarray(0, rays.count * RAY_WORDS), rays.lengths);
      results.catch(() => {/* The failure is thrown where the batch is awaited. */});
      pending.push({ asked, results });
    }
    if (!pending.length) break;
    const { asked, results } = pending.shift()!, sights = new Sights(await results);
    for (let i = 0; i < asked.length; i += 2) {
      sights.first += sights.count;
      sights.count = asked[i + 1] - sights.first;
      answer(asked[i], sights);
    }
  }
}

/** Adds rays that spread evenly over the hemisphere around a normal, the lower ones more densely. */
export function addFan(
  rays: Rays,
  { from, normal, count, reach }: {
    from: ArrayLike<number>;
    normal: ArrayLike<number>;
    count: number;
    reach: number;
  },
): void {
  const x = normal[0],
    y = normal[1],
    z = normal[2],
    sign = z < 0 ? -1 : 1,
    a = -1 / (sign + z),
    b = x * y * a;
  for (let i = 0; i < count; i++) {
    const up = (i + 0.7) / (count + 0.4), out = Math.sqrt(1 - up * up), angle = 0.3 + i * 2.399963;
    const s = out * Math.cos(angle) * reach, t = out * Math.sin(angle) * reach, r = up * reach;
    rays.by(
      from,
      0,
      (1 + sign * x * x * a) * s + b * t + x * r,
      sign * b * s + (sign + y * y * a) * t + y * r,
      -sign * x * s - y * t + z * r,
    );
  }
}
