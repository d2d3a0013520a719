// The light that has been traced, and its noise.
import { type Plan, shareOf } from "./_plan_samples.ts";

/** The sums of a range of tiles. */
export class Tally {
  /** For each texel, each part and each of two independent halves: the RGB sum of its samples. */
  readonly sums: Float32Array;
  /** For each tile, how many rounds it has had, or is having. */
  readonly rounds: Uint32Array;
  /** The floats of a texel. */
  readonly stride: number;

  /** `tiles` has the first texel of each tile of the range, and then its end. */
  constructor(readonly tiles: Uint32Array, private readonly plan: Plan) {
    this.stride = 6 * plan.parts.length;
    this.sums = new Float32Array((tiles[tiles.length - 1] - tiles[0]) * this.stride);
    this.rounds = new Uint32Array(tiles.length - 1);
  }

  /** The samples that each texel of a tile has had. */
  samplesOf(tile: number): number {
    return 2 * this.plan.rounds[this.rounds[tile]];
  }

  /** The noise of a tile's texels over their mean light, or over `floor` if that is more. */
  noiseOf(tile: number, floor: number): number {
    const { light, error } = this.measure(tile);
    return error && error / Math.max(light, floor);
  }

  /** The mean light in a tile, summed over its channels, and the root mean square of its standard errors. */
  measure(tile: number): { light: number; error: number } {
    const { sums, tiles, stride, plan: { parts, repeats } } = this, half = this.samplesOf(tile) / 2;
    const shares = parts.map((part) => 2 * shareOf(part, half));
    let count = 0, light = 0, squares = 0;
    for (let texel = tiles[tile]; texel < tiles[tile + 1]; texel++) {
      if (!repeats[texel]) continue;
      let error = 0;
      for (let part = 0, at = (texel - tiles[0]) * stride; part < parts.length; part++, at += 6) {
        const a = sums[at] + sums[at + 1] + sums[at + 2],
          b = sums[at + 3] + sums[at + 4] + sums[at + 5];
        light += (a + b) / shares[part];
        error += (a - b) / shares[part];
      }
      squares += error * error;
      count++;
    }
    return { light: light && light / count, error: squares && Math.sqrt(squares / count) };
  }

  /** Divides the sums by their samples. After that it is no tally any more. */
  toMeans(): Float32Array {
    const { sums, tiles, stride, plan: { parts } } = this;
    this.rounds.forEach((_, tile) => {
      const shares = parts.map((part) => shareOf(part, this.samplesOf(tile) / 2));
      for (
        let at = (tiles[tile] - tiles[0]) * stride;
        at < (tiles[tile + 1] - tiles[0]) * stride;
        at += stride
      ) {
        for (let k = 0; k < stride; k++) sums[at + k] /= shares[k / 6 | 0];
      }
    });
    return sums;
  }
}
