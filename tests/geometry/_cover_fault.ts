// Proves a triangulation right, in integers and without the library. If all triangles turn the way
// of the outline and their edges cancel but for the boundary, they cover each point of the face once.

// The numbers times one power of two that makes all of them whole.
function toIntegers(values: ArrayLike<number>): bigint[] {
  const parts = Array.from(values, (value) => {
    let doublings = 0;
    for (; !Number.isInteger(value); doublings++) value *= 2;
    return { value, doublings };
  });
  const most = parts.reduce((most, { doublings }) => Math.max(most, doublings), 0);
  return parts.map(({ value, doublings }) => BigInt(value) << BigInt(most - doublings));
}

// Whether a ring winds against `facing` round any point. Its lobes could otherwise hide in the sums
// below, by cancelling another hole. Each strip between two corners' x is climbed in the middle.
function hasReversedLobe(ring: bigint[], facing: number): boolean {
  type Edge = { step: number; rise: bigint; run: bigint };
  const compare = (a: bigint, b: bigint) => a < b ? -1 : a > b ? 1 : 0;
  const xs = [...new Set(ring.filter((_, at) => at % 2 === 0))].sort(compare);
  return xs.slice(1).some((right, i) => {
    const twiceMiddle = xs[i] + right, edges: Edge[] = [];
    for (let at = 0; at < ring.length; at += 2) {
      const [ax, ay, bx, by] = [0, 1, 2, 3].map((k) => ring[(at + k) % ring.length]);
      if ((ax < right) === (bx < right)) continue;
      // The edge is at y = rise / run / 2 there.
      const step = compare(bx, ax), run = BigInt(step) * (bx - ax);
      const rise = 2n * ay * run + BigInt(step) * (by - ay) * (twiceMiddle - 2n * ax);
      edges.push({ step, rise, run });
    }
    const order = (a: Edge, b: Edge) => compare(a.rise * b.run, b.rise * a.run);
    let winding = 0;
    return edges.sort(order).some((edge, k, all) => {
      winding += edge.step;
      const overlaps = k + 1 < all.length && order(edge, all[k + 1]) === 0;
      return !overlaps && winding !== 0 && winding !== facing;
    });
  });
}

/**
 * Says what is wrong with the triangles of a valid 2D face, or gives `undefined`. Each piece of
 * boundary from one corner to the next must be used once, and each inner edge once either way.
 */
export function coverFault(
  { points, holes }: { points: ArrayLike<number>; holes: number[] },
  triangles: ArrayLike<number>,
): string | undefined {
  const count = points.length / 2, exact = toIntegers(points);
  const cross = (a: number, b: number) =>
    exact[2 * a] * exact[2 * b + 1] - exact[2 * a + 1] * exact[2 * b];
  const area = (a: number, b: number, c: number) => cross(a, b) + cross(b, c) + cross(c, a);
  const sign = (value: bigint) => value > 0n ? 1 : value < 0n ? -1 : 0;

  // Places are numbered by x and then y, so those along any line are in order.
  const compare = (a: number, b: number) =>
    points[2 * a] - points[2 * b] || points[2 * a + 1] - points[2 * b + 1];
  const placeOf: number[] = [], cornerAt: number[] = [];
  for (const corner of [...Array(count).keys()].sort(compare)) {
    if (cornerAt.length === 0 || compare(corner, cornerAt.at(-1)!) !== 0) cornerAt.push(corner);
    placeOf[corner] = cornerAt.length - 1;
  }
  const balance = new Map<number, number>();
  const addEdge = (from: number, to: number, times: number) => {
    const key = Math.min(from, to) * count + Math.max(from, to);
    balance.set(key, (balance.get(key) ?? 0) + (from < to ? times : -times));
  };

  let facing = 0, expectedArea = 0n;
  for (const [ring, start] of [0, ...holes].entries()) {
    const end = holes[ring] ?? count,
      next = (corner: number) => corner + 1 < end ? corner + 1 : start;
    let ringArea = 0n;
    for (let corner = start; corner < end; corner++) ringArea += cross(corner, next(corner));
    if (ring === 0) facing = sign(ringArea);
    const direction = ring === 0 ? 1 : -facing * sign(ringArea);
    expectedArea += BigInt(direction) * ringArea;
    if (ring > 0 && hasReversedLobe(exact.slice(2 * start, 2 * end), sign(ringArea))) {
      return `hole ${ring} crosses itself`;
    }
    for (let a = start; a < end; a++) {
      const b = next(a), step = placeOf[a] < placeOf[b] ? 1 : -1;
      const low = Math.min(points[2 * a + 1], points[2 * b + 1]);
      const high = Math.max(points[2 * a + 1], points[2 * b + 1]);
      for (let from = placeOf[a], to = from + step; from !== placeOf[b]; to += step) {
        const y = points[2 * cornerAt[to] + 1];
        if (y < low || y > high || area(a, b, cornerAt[to]) !== 0n) continue;
        addEdge(from, to, direction);
        from = to;
      }
    }
  }

  const used = new Set<number>();
  for (let i = 0; i < triangles.length; i += 3) {
    const corners = [triangles[i], triangles[i + 1], triangles[i + 2]];
    const own = area(corners[0], corners[1], corners[2]);
    if (own === 0n || sign(own) !== facing) return `triangle ${corners} is flat or turned over`;
    expectedArea -= own;
    for (const [k, corner] of corners.entries()) {
      const from = placeOf[corner], to = placeOf[corners[(k + 1) % 3]];
      if (used.has(from * count + to)) return `triangle ${corners} repeats an edge`;
      used.add(from * count + to);
      addEdge(from, to, -1);
    }
  }
  if (expectedArea !== 0n) return "the areas differ";
  for (const [key, times] of balance) {
    if (times === 0) continue;
    return `edge ${cornerAt[Math.floor(key / count)]}–${cornerAt[key % count]} has no partner`;
  }
}
