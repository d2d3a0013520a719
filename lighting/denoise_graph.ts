// @internal Shared between modules; no part of the public API.
// The denoiser. It takes points that each have four neighbours, as pixels do, but by links that may
// turn over a seam or the edge of a cube, and that end at a wall. Each level smooths over 3 × 3
// points and then doubles the reach of the links (à trous), so light moves only along linked surface.
//
// Two independent estimates of the light come in. Where their sum bends along some line by more than
// their difference does, the bend is real, and the filter leaves that line alone; it still smooths
// along a shadow's edge, and across any even slope. A lone bright sample is in one estimate only, so
// it is spread out and not cut off, which keeps the mean.
import { kernel } from "../kernels/denoise.generated.ts";
import { coreCount, openPool } from "../kernels/pool.ts";

/**
 * A link is `point << 3 | way`: where it leads, and which link of that point goes on straight. Ways
 * count 0 to 3 as +x, +y, −x, −y. With this bit, they count the other way round over there.
 */
export const MIRRORED = 4;

const POINTS_PER_CALL = 32768;

/** Points and their neighbours. */
export interface Graph {
  /** Four a point. */
  links: Uint32Array;
  /** Three floats a point. */
  normals: Float32Array;
}

/** What to denoise: point i has RGB at `offset + i × stride` in each of the halves. */
export interface Signal {
  halves: [Float32Array, Float32Array];
  stride: number;
  /** The filter reaches 2 to this power points. */
  levels: number;
  /** How many times what noise explains a squared bend must be to stay. */
  tolerance: number;
  /** Points share no light if their normals are this far apart. */
  normalRange: number;
}

/** How the work is done. */
export interface DenoiseOptions {
  /** Default: one a core. The result does not depend on it. */
  threads?: number;
  /** Stops the work. */
  signal?: AbortSignal;
}

/** Links for points without neighbours: each turns back on itself, as at a mirror. */
export function deadEnds(count: number): Uint32Array {
  return new Uint32Array(4 * count).map((_, at) => at >> 2 << 3 | MIRRORED | at & 3 ^ 2);
}

export const TUNE = { own: 1, pooled: 0.5, boost: 0.5, growth: 1 };

/** Denoises some signals over one graph, and gives their sum as RGB. */
export async function denoiseGraph(
  { links, normals }: Graph,
  { signals, threads = coreCount(), signal }: DenoiseOptions & { signals: Signal[] },
): Promise<Float32Array> {
  const count = links.length / 4, result = new Float32Array(3 * count), row = 16 * count;
  // The threads write into one memory, which a page that is not isolated cannot share.
  const isolated = (globalThis as { crossOriginIsolated?: boolean }).crossOriginIsolated !== false;
  if (!isolated || count <= 2 * POINTS_PER_CALL) threads = 1;
  const pool = openPool(kernel, { dataBytes: 8 * row, scratchBytes: 128, threads });
  const { buffer, byteOffset: guides } = pool.data, reals = new Float32Array(buffer);
  const forAll = (name: string, args: number[]) => {
    signal?.throwIfAborted();
    return Promise.all(
      Array.from({ length: Math.ceil(count / POINTS_PER_CALL) }, (_, i) =>
        pool.call(name, {
          args: [i * POINTS_PER_CALL, Math.min((i + 1) * POINTS_PER_CALL, count), ...args],
        })),
    );
  };
  try {
    for (const { halves: [a, b], stride, levels, tolerance, normalRange } of signals) {
      const reach = guides + row, bends = guides + 2 * row;
      let light = guides + 4 * row, spare = guides + 6 * row, peak = 0;
      for (let at = 0; at < stride * count; at += stride) {
        peak = Math.max(peak, a[at + 1] + b[at + 1], a[at] + b[at], a[at + 2] + b[at + 2]);
      }
      // Squares of any light stay within floats.
      const scale = 2 ** (30 - Math.ceil(Math.log2(peak || 1)));
      for (let i = 0; i < count; i++) {
        for (let k = 0; k < 3; k++) {
          reals[guides / 4 + 4 * i + k] = normals[3 * i + k] / normalRange;
          reals[light / 4 + 8 * i + k] = a[stride * i + k] * scale;
          reals[light / 4 + 8 * i + 4 + k] = b[stride * i + k] * scale;
        }
      }
      new Uint32Array(buffer, reach).set(links);
      for (let level = 0; level < levels; level++) {
        if (level) {
          await forAll("stretch", [reach, bends]);
          new Uint8Array(buffer).copyWithin(reach, bends, bends + row);
        }
        await forAll("measure", [light, reach, guides, bends]);
        await forAll("smooth", [
          light,
          reach,
          guides,
          bends,
          spare,
          tolerance * TUNE.growth ** level,
          TUNE.own,
          TUNE.pooled,
          TUNE.boost,
        ]);
        [light, spare] = [spare, light];
      }
      for (let i = 0, at = light / 4; i < count; i++, at += 8) {
        for (let k = 0; k < 3; k++) {
          result[3 * i + k] += Math.max(reals[at + k] + reals[at + 4 + k], 0) / (2 * scale);
        }
      }
    }
    return result;
  } finally {
    pool.close();
  }
}
