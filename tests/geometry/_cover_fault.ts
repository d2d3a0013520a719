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
    const direction = ring === 0 ? 1 : -(facing * sign(ringArea) || 1);
    expectedArea += BigInt(direction) * ringArea;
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
