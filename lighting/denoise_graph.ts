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

/** How strongly to filter. */
export interface Filter {
  /** It reaches 2 to this power points. */
  levels: number;
  /** How many times what noise explains a squared bend must be to stay, and its factor for each level. */
  tolerance: number;
  growth: number;
  /** How far a bend along every line counts as noise. */
  spike: number;
  /** Points share no light if their normals are this far apart, or their brightness so many stops. */
  normalRange: number;
  stops: number;
}

/** What to denoise: point i has RGB at `i × stride` in each of the halves. */
export interface Signal extends Filter {
  halves: [Float32Array, Float32Array];
  stride: number;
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

/** Writes a signal's rows of light and of guides. Gives the scale of the light, whose squares fit floats. */
function loadSignal(
  { halves: [a, b], stride, normalRange }: Signal,
  { normals, light, guides }: { normals: Float32Array; light: Float32Array; guides: Float32Array },
): number {
  const count = normals.length / 3;
  let peak = 0;
  for (let at = 0; at < stride * count; at += stride) {
    peak = Math.max(peak, a[at] + b[at], a[at + 1] + b[at + 1], a[at + 2] + b[at + 2]);
  }
  const scale = 2 ** (40 - Math.ceil(Math.log2(peak || 1)));
  for (let i = 0; i < count; i++) {
    for (let k = 0; k < 3; k++) {
      guides[4 * i + k] = normals[3 * i + k] / normalRange;
      light[8 * i + k] = a[stride * i + k] * scale;
      light[8 * i + 4 + k] = b[stride * i + k] * scale;
    }
    guides[4 * i + 3] = 0;
  }
  return scale;
}

/** Denoises some signals over one graph, and gives their sum as RGB. */
export async function denoiseGraph(
  { links, normals }: Graph,
  { signals, threads = coreCount(), signal }: DenoiseOptions & { signals: Signal[] },
): Promise<Float32Array<ArrayBuffer>> {
  const count = links.length / 4, result = new Float32Array(3 * count), row = 16 * count;
  // The threads write into one memory, which a page that is not isolated cannot share.
  const isolated = (globalThis as { crossOriginIsolated?: boolean }).crossOriginIsolated !== false;
  if (!isolated || count <= 2 * POINTS_PER_CALL) threads = 1;
  const pool = openPool(kernel, { dataBytes: 8 * row + 4 * count, scratchBytes: 128, threads });
  const { buffer, byteOffset: guides } = pool.data,
    floats = (at: number) => new Float32Array(buffer, at);
  const reach = guides + row, bends = guides + 2 * row, noises = guides + 8 * row;
  const forAll = (name: string, args: number[]) => {
    signal?.throwIfAborted();
    const firsts = Array.from(
      { length: Math.ceil(count / POINTS_PER_CALL) },
      (_, i) => i * POINTS_PER_CALL,
    );
    return Promise.all(
      firsts.map((first) =>
        pool.call(name, { args: [first, Math.min(first + POINTS_PER_CALL, count), ...args] })
      ),
    );
  };
  try {
    for (const one of signals) {
      let light = guides + 4 * row, spare = guides + 6 * row;
      const scale = loadSignal(one, { normals, light: floats(light), guides: floats(guides) });
      new Uint32Array(buffer, reach).set(links);
      for (let level = 0; level < one.levels; level++, [light, spare] = [spare, light]) {
        if (level) {
          await forAll("stretch", [light, reach, guides, noises, bends, one.stops]);
          new Uint8Array(buffer).copyWithin(reach, bends, bends + row);
        }
        await forAll("measure", [light, reach, guides, bends]);
        await forAll("spread", [reach, guides, bends, noises]);
        const tolerance = one.tolerance * one.growth ** level;
        await forAll("smooth", [light, reach, guides, bends, noises, spare, tolerance, one.spike]);
      }
      const smooth = floats(light);
      for (let i = 0; i < count; i++) {
        for (let k = 0; k < 3; k++) {
          result[3 * i + k] += Math.max(smooth[8 * i + k] + smooth[8 * i + 4 + k], 0) / (2 * scale);
        }
      }
    }
    return result;
  } finally {
    pool.close();
  }
}
