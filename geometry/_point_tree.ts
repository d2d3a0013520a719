// Finds the points that lie near a segment, in a tree of boxes that are halved across their length.

interface Node {
  // The middle of the box, and how far it reaches from there.
  x: number;
  y: number;
  reachX: number;
  reachY: number;
  start: number;
  end: number;
  children?: [Node, Node];
}

const LEAF = 8;

/** How far along the segment from `a` to `b` point `p` is, if it is within `reach` of it; or NaN. */
export function placeOnSegment(xy: Float64Array, a: number, b: number, p: number, reach: number) {
  const x = xy[2 * p] - xy[2 * a], y = xy[2 * p + 1] - xy[2 * a + 1];
  const dx = xy[2 * b] - xy[2 * a], dy = xy[2 * b + 1] - xy[2 * a + 1];
  const along = Math.min(Math.max((x * dx + y * dy) / (dx * dx + dy * dy) || 0, 0), 1);
  const offX = x - along * dx, offY = y - along * dy;
  return offX * offX + offY * offY <= reach * reach ? along : NaN;
}

/** A tree over some of the points of `xy`. */
export class PointTree {
  /** How many boxes have been looked at. */
  visits = 0;
  readonly #xy: Float64Array;
  readonly #points: Int32Array;
  readonly #root: Node;

  /** Shuffles `points`. */
  constructor(xy: Float64Array, points: Int32Array) {
    this.#xy = xy;
    this.#points = points;
    this.#root = this.#build(0, points.length);
  }

  #build(start: number, end: number): Node {
    const xy = this.#xy, points = this.#points;
    let left = Infinity, right = -Infinity, low = Infinity, high = -Infinity;
    for (let i = start; i < end; i++) {
      const x = xy[2 * points[i]], y = xy[2 * points[i] + 1];
      left = Math.min(left, x), right = Math.max(right, x);
      low = Math.min(low, y), high = Math.max(high, y);
    }
    const x = (left + right) / 2, y = (low + high) / 2;
    const reachX = (right - left) / 2, reachY = (high - low) / 2;
    const axis = reachX > reachY ? 0 : 1, middle = axis ? y : x;
    let split = start;
    for (let i = start; end - start > LEAF && i < end; i++) {
      const point = points[i];
      if (xy[2 * point + axis] < middle) points[i] = points[split], points[split++] = point;
    }
    const children: Node["children"] = split > start
      ? [this.#build(start, split), this.#build(split, end)]
      : undefined;
    return { x, y, reachX, reachY, start, end, children };
  }

  /** Tells of each point within `reach` of the segment between two points, and how far along it is. */
  near(a: number, b: number, reach: number, found: (point: number, along: number) => void): void {
    const xy = this.#xy, dx = xy[2 * b] - xy[2 * a], dy = xy[2 * b + 1] - xy[2 * a + 1];
    const sizeX = Math.abs(dx), sizeY = Math.abs(dy);
    const middleX = xy[2 * a] + dx / 2, middleY = xy[2 * a + 1] + dy / 2, stack = [this.#root];
    for (let node; (node = stack.pop()); this.visits++) {
      const x = node.x - middleX, y = node.y - middleY;
      const reachX = node.reachX + 2 * reach, reachY = node.reachY + 2 * reach;
      if (Math.abs(x) > reachX + sizeX / 2 || Math.abs(y) > reachY + sizeY / 2) continue;
      if (Math.abs(x * dy - y * dx) > reachX * sizeY + reachY * sizeX) continue;
      if (node.children) stack.push(node.children[0], node.children[1]);
      for (let i = node.start; !node.children && i < node.end; i++) {
        const along = placeOnSegment(xy, a, b, this.#points[i], reach);
        if (along >= 0) found(this.#points[i], along);
      }
    }
  }
}
