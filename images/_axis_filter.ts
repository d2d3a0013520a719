/** For each target cell along one axis, the source cells it is made of. */
export interface AxisFilter {
  /** Target cell i has the taps from `starts[i]` up to `starts[i + 1]`. */
  starts: Int32Array;
  /** The source cell of each tap. */
  cells: Int32Array;
  /** The weight of each tap. Those of a target cell add up to 1. */
  weights: Float64Array;
}

/** A flat axis, one that wraps around, or one from pole to pole, where cells differ in area. */
export type AxisKind = "flat" | "longitude" | "latitude";

/**
 * A filter that keeps both a constant and the total. Shrinking averages by overlap. Enlarging first
 * splits each cell into parts that blend linearly with the nearest neighbour.
 */
export function axisFilter(from: number, to: number, kind: AxisKind): AxisFilter {
  const area = kind === "latitude"
    ? (start: number, end: number) => Math.cos(Math.PI * start) - Math.cos(Math.PI * end)
    : (start: number, end: number) => end - start;
  const split = Math.ceil(to / from), parts = from * split;
  const shares = neighborShares(from, split, (part) => area(part / parts, (part + 1) / parts));
  const starts = new Int32Array(to + 1), cells: number[] = [], weights: number[] = [];
  for (let target = 0; target < to; target++) {
    const taps = new Map<number, number>();
    const total = area(target / to, (target + 1) / to);
    for (let part = Math.floor(target * parts / to); part * to < (target + 1) * parts; part++) {
      const start = Math.max(part / parts, target / to);
      const weight = area(start, Math.min((part + 1) / parts, (target + 1) / to)) / total;
      const cell = Math.floor(part / split);
      const beside = cell + (part % split < split / 2 ? -1 : 1);
      const neighbor = kind === "longitude"
        ? (beside + from) % from
        : Math.max(0, Math.min(from - 1, beside));
      taps.set(cell, (taps.get(cell) ?? 0) + weight * (1 - shares[part]));
      if (shares[part] > 0) taps.set(neighbor, (taps.get(neighbor) ?? 0) + weight * shares[part]);
    }
    for (const [cell, weight] of taps) {
      cells.push(cell);
      weights.push(weight);
    }
    starts[target + 1] = cells.length;
  }
  return { starts, cells: Int32Array.from(cells), weights: Float64Array.from(weights) };
}

/** How much of each part's value comes from the neighbouring cell. */
function neighborShares(
  cells: number,
  split: number,
  partArea: (part: number) => number,
): Float64Array {
  const shares = new Float64Array(cells * split);
  for (let part = 0; part < shares.length; part++) {
    shares[part] = Math.abs((part % split + 0.5) / split - 0.5);
  }
  // The total is kept only if two neighbours trade equal areas, so the smaller takes a larger
  // share. The two factors add up to 2, which keeps the blend continuous across the border.
  const reach = Math.floor(split / 2);
  for (let border = split; reach > 0 && border < shares.length; border += split) {
    let before = 0, after = 0;
    for (let i = 0; i < reach; i++) {
      before += shares[border - 1 - i] * partArea(border - 1 - i);
      after += shares[border + i] * partArea(border + i);
    }
    for (let i = 0; i < reach; i++) {
      shares[border - 1 - i] *= 2 * after / (before + after);
      shares[border + i] *= 2 * before / (before + after);
    }
  }
  return shares;
}
