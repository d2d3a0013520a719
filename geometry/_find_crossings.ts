// Finds the edges that cross, by Bentley and Ottmann's sweep, in O((n + k) log n).
//
// Whether two edges cross, and whether they change places, is decided exactly; only when they do is
// rounded. So the sweep ends, but may miss a crossing within rounding of another: callers repeat it.
import { coincide, CornerSorter, precedes } from "./_corner_sorter.ts";
import { orient } from "./_orient.ts";
import { isBefore, PointHeap } from "./_point_heap.ts";
import { type Rings, successors } from "./_rings.ts";
import { SplayList } from "./_splay_list.ts";

/** How far along the edge from `a` to `b` it meets the line through `c` and `d`, from 0 to 1. */
export function crossingPlace(xy: Float64Array, [a, b, c, d]: number[]): number {
  const dx = xy[2 * d] - xy[2 * c], dy = xy[2 * d + 1] - xy[2 * c + 1];
  const height = (p: number) =>
    Math.abs(dx * (xy[2 * p + 1] - xy[2 * c + 1]) - dy * (xy[2 * p] - xy[2 * c]));
  return height(a) / (height(a) + height(b)) || 0;
}

/** A coordinate of that place, from those of the four ends. It is exact if either edge is level. */
export function crossingCoordinate([a, b, c, d]: number[], along: number): number {
  return c === d ? c : a + along * (b - a);
}

/** The pairs of edges that cross away from their ends; `undefined` if there are more than `most`. */
export function findCrossings(rings: Rings, most: number): [number, number][] | undefined {
  const { xy, count } = rings, next = successors(rings), previous = new Int32Array(count);
  next.forEach((after, corner) => previous[after] = corner);
  const from = next.map((b, a) => precedes(xy, a, b) ? a : b);
  const to = next.map((b, a) => a + b - from[a]);
  const line = new SplayList(count), nodeOf = new Int32Array(count);
  const edgeOf = new Int32Array(count + 1), found = new Set<number>();
  const swaps = new PointHeap<{ x: number; y: number; low: number; high: number }>();
  const side = (edge: number, corner: number) =>
    Math.sign(orient(xy, from[edge], to[edge], corner));
  const pointOf = (corner: number) => ({ x: xy[2 * corner], y: xy[2 * corner + 1] });

  // Looks at the edge of a node and the one above it.
  function compare(node: number): void {
    if (node === 0 || line.next[node] === 0) return;
    const low = edgeOf[node], high = edgeOf[line.next[node]];
    const lowEnd = side(high, to[low]), highEnd = side(low, to[high]);
    const crosses = lowEnd * side(high, from[low]) < 0 && highEnd * side(low, from[high]) < 0;
    if (crosses) found.add(Math.min(low, high) * count + Math.max(low, high));
    const lowEndsFirst = precedes(xy, to[low], to[high]);
    if (lowEndsFirst ? lowEnd <= 0 : highEnd >= 0) return;
    let when = { x: -Infinity, y: 0 };
    if (crosses) {
      const ends = [from[low], to[low], from[high], to[high]], along = crossingPlace(xy, ends);
      const [x, y] = [0, 1].map((k) => crossingCoordinate(ends.map((p) => xy[2 * p + k]), along));
      const latest = pointOf(to[lowEndsFirst ? low : high]);
      when = isBefore(latest, { x, y }) ? latest : { x, y };
    }
    swaps.push({ x: when.x, y: when.y, low, high });
  }

  function swapUpTo(corner: number): void {
    for (let swap, limit = pointOf(corner); found.size <= most && (swap = swaps.popUpTo(limit));) {
      const { low, high } = swap, lower = nodeOf[low], upper = nodeOf[high];
      if (lower === 0 || upper === 0 || line.next[lower] !== upper) continue;
      edgeOf[nodeOf[high] = lower] = high, edgeOf[nodeOf[low] = upper] = low;
      compare(line.previous[lower]), compare(upper);
    }
  }

  function insert(edge: number): void {
    let floor = 0;
    for (let node = line.children[0]; node !== 0;) {
      if ((side(edgeOf[node], from[edge]) || side(edgeOf[node], to[edge])) > 0) floor = node;
      node = line.children[2 * node + (floor === node ? 1 : 0)];
    }
    const node = nodeOf[edge] = line.insertAfter(floor);
    edgeOf[node] = edge;
    line.splay(node);
    compare(floor), compare(node);
  }

  function remove(edge: number): void {
    const floor = line.previous[nodeOf[edge]];
    line.remove(nodeOf[edge]);
    nodeOf[edge] = 0;
    compare(floor);
  }

  const order = new CornerSorter(xy).sort(next, count);
  for (let start = 0, end = 1; start < count; start = end++) {
    const corner = order[start];
    while (end < count && coincide(xy, corner, order[end])) end++;
    const edges = [...order.subarray(start, end)].flatMap((corner) => [corner, previous[corner]]);
    swapUpTo(corner);
    for (const edge of edges) if (nodeOf[edge] !== 0) remove(edge);
    swapUpTo(corner);
    for (const edge of edges) if (!coincide(xy, to[edge], corner)) insert(edge);
    if (found.size > most) return;
  }
  return Array.from(found, (key) => [Math.floor(key / count), key % count]);
}
