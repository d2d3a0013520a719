// Triangulates any face in one pass of a line from left to right, in O(n log n).
//
// The edges that the line crosses are kept in order from the bottom. Above each lies a gap with a
// winding number. A gap inside the face has a front, the border of the triangles made so far: its
// tip is the newest corner, from which one chain runs down to the lower edge and one up to the
// upper. Both chains bend away from the line, so a new corner makes triangles by peeling them from
// the tip for as long as it sees them.
//
// All corners in one place are one event, so rings may touch. An edge that passes through the place
// is split there. An edge found on the wrong side of it has crossed another, and is split there too:
// that bends it, but keeps the order sound without a new vertex.
import { Chains } from "./_chains.ts";
import { coincide, CornerSorter } from "./_corner_sorter.ts";
import { FaceEdges, HOLE, type SweptFace } from "./_face_edges.ts";
import { HoleTally } from "./_hole_tally.ts";
import { orient } from "./_orient.ts";
import { SplayList } from "./_splay_list.ts";
import type { FaceProblem } from "./face_problem.ts";

/** Hears of the sweep's steps; `written` counts the triangles' numbers so far. */
export interface SweepListener {
  visit(corner: number, written: number): void;
  split(corner: number, from: number, to: number): void;
}

// More edges than this through one point are a tangle; splitting them all could take O(n²).
const MAX_SPLITS = 8;
const OUTSIDE = -1;

/** The sweep's memory, for one face after another. */
export class Sweep {
  /** The first thing found wrong with the last face. */
  problem: FaceProblem | undefined;
  /** The corner of that problem, and the ends of some edges there. */
  suspects: number[] = [];
  listener: SweepListener | undefined;
  /** If set, no ring is a hole, and a gap is inside if its winding number has one of these bits. */
  windingMask = 0;
  readonly #face: SweptFace;
  readonly #xy: Float64Array;
  readonly #edges: FaceEdges;
  readonly #sorter: CornerSorter;
  readonly #chains: Chains;
  readonly #line: SplayList;
  readonly #tally: HoleTally;
  // The node of each edge while the line crosses it, else 0.
  readonly #nodeOf: Int32Array;
  // For each node: its edge, and the winding number, hole and front of the gap above it.
  readonly #edgeOf: Int32Array;
  readonly #winding: Int32Array;
  readonly #hole: Int32Array;
  readonly #tip: Int32Array;
  readonly #down: Int32Array;
  readonly #up: Int32Array;
  // The current event: the edges that leave it, and the nearest nodes that pass below and above.
  readonly #leaving: Int32Array;
  #leavingCount = 0;
  #floor = 0;
  #ceiling = 0;

  /** `triangles` must have room for two triangles a corner. */
  constructor(face: SweptFace, triangles: Uint32Array) {
    const capacity = face.xy.length / 2;
    this.#face = face;
    this.#xy = face.xy;
    this.#edges = new FaceEdges(capacity);
    this.#sorter = new CornerSorter(face.xy);
    this.#chains = new Chains(face.xy, triangles);
    this.#line = new SplayList(capacity);
    this.#tally = new HoleTally(this.#edges);
    this.#nodeOf = new Int32Array(capacity);
    this.#leaving = new Int32Array(capacity);
    this.#edgeOf = new Int32Array(capacity + 1);
    this.#winding = new Int32Array(capacity + 1);
    this.#hole = new Int32Array(capacity + 1);
    this.#tip = new Int32Array(capacity + 1);
    this.#down = new Int32Array(capacity + 1);
    this.#up = new Int32Array(capacity + 1);
  }

  /** Triangulates the face as it is loaded now, and gives how many numbers it wrote. */
  run(): number {
    const xy = this.#xy, edges = this.#edges;
    edges.load(this.#face, this.windingMask !== 0);
    const count = edges.cornerCount, order = this.#sorter.sort(edges.corners, count);
    this.problem = undefined;
    this.#line.clear();
    this.#chains.clear();
    this.#tip[0] = OUTSIDE;
    for (let start = 0, end = 1; start < count; start = end++) {
      const corner = order[start];
      while (end < count && coincide(xy, corner, order[end])) end++;
      this.listener?.visit(corner, this.#chains.written);
      if (end - start === 1 && this.#passPlainCorner(corner)) continue;
      this.#locate(order, start, end);
      this.#collectSplits(corner);
      this.#sortLeaving(corner);
      this.#advance(corner);
    }
    return this.#chains.written;
  }

  // Positive if a corner is above the edge of a node.
  #side(node: number, corner: number): number {
    const edge = this.#edgeOf[node];
    return orient(this.#xy, this.#edges.from[edge], this.#edges.to[edge], corner);
  }

  #endsAt(node: number, corner: number): boolean {
    return coincide(this.#xy, this.#edges.to[this.#edgeOf[node]], corner);
  }

  // The short way for most corners: one edge ends, one begins, and no other is near.
  #passPlainCorner(corner: number): boolean {
    const nodeOf = this.#nodeOf, tip = this.#tip, down = this.#down, up = this.#up;
    const a = this.#edges.atCorner[2 * corner], b = this.#edges.atCorner[2 * corner + 1];
    if ((nodeOf[a] === 0) === (nodeOf[b] === 0)) return false;
    const node = nodeOf[a] | nodeOf[b], leaving = nodeOf[a] === 0 ? a : b;
    const floor = this.#line.previous[node], ceiling = this.#line.next[node];
    if (floor !== 0 && this.#side(floor, corner) <= 0) return false;
    if (ceiling !== 0 && this.#side(ceiling, corner) >= 0) return false;
    if (tip[floor] !== OUTSIDE) {
      this.#chains.peel(corner, tip[floor], up[floor], false);
      down[floor] = this.#chains.extend(corner, tip[floor], down[floor], true);
      up[floor] = 0;
      tip[floor] = corner;
    }
    if (tip[node] !== OUTSIDE) {
      this.#chains.peel(corner, tip[node], down[node], true);
      up[node] = this.#chains.extend(corner, tip[node], up[node], false);
      down[node] = 0;
      tip[node] = corner;
    }
    nodeOf[a + b - leaving] = 0;
    nodeOf[leaving] = node;
    this.#edgeOf[node] = leaving;
    return true;
  }

  // Lists the edges that begin at an event, and finds its floor and ceiling.
  #locate(order: Int32Array, start: number, end: number): void {
    const { atCorner, to } = this.#edges, { next, previous } = this.#line, corner = order[start];
    let arriving = 0, anchor = 0, leaving = 0;
    for (let i = 2 * start; i < 2 * end; i++) {
      const edge = atCorner[2 * order[i >> 1] + (i & 1)];
      if (this.#nodeOf[edge] !== 0) {
        anchor = this.#nodeOf[edge];
        arriving++;
      } else if (!coincide(this.#xy, to[edge], corner)) this.#leaving[leaving++] = edge;
    }
    let floor = arriving > 0 ? previous[anchor] : this.#search(corner);
    let ceiling = next[arriving > 0 ? anchor : floor];
    // Looking both ways in turn costs no more than the stretch that holds the arriving edges.
    for (let low = floor, high = ceiling; arriving > 1;) {
      if (low !== 0) {
        if (this.#endsAt(low, corner)) floor = previous[low], arriving--;
        low = previous[low];
      }
      if (high !== 0) {
        if (this.#endsAt(high, corner)) ceiling = next[high], arriving--;
        high = next[high];
      }
    }
    while (floor !== 0 && this.#side(floor, corner) <= 0) floor = previous[floor];
    while (ceiling !== 0 && this.#side(ceiling, corner) >= 0) ceiling = next[ceiling];
    this.#floor = floor;
    this.#ceiling = ceiling;
    this.#leavingCount = leaving;
  }

  // The highest node whose edge passes below a corner, or 0.
  #search(corner: number): number {
    const children = this.#line.children;
    let floor = 0, last = 0;
    for (let node = children[0]; node !== 0;) {
      last = node;
      if (this.#side(node, corner) > 0) floor = node;
      node = children[2 * node + (floor === node ? 1 : 0)];
    }
    if (last !== 0) this.#line.splay(last);
    return floor;
  }

  // Makes the edges between floor and ceiling that do not end at the event leave from it anew.
  #collectSplits(corner: number): void {
    const { from, to } = this.#edges, next = this.#line.next, leaving = this.#leaving;
    const limit = this.#leavingCount + MAX_SPLITS;
    for (let node = next[this.#floor]; node !== this.#ceiling; node = next[node]) {
      const edge = this.#edgeOf[node];
      this.#nodeOf[edge] = 0;
      if (this.#endsAt(node, corner)) continue;
      this.listener?.split(corner, from[edge], to[edge]);
      if (this.#leavingCount === limit) {
        this.#report("crossing", corner);
        this.#edges.shortCut(this.#xy, edge, leaving[--this.#leavingCount]);
        continue;
      }
      if (this.#side(node, corner) !== 0) this.#report("crossing", corner);
      from[edge] = corner;
      leaving[this.#leavingCount++] = edge;
    }
  }

  // Negative if edge `a` leaves below edge `b`. Of two that overlap, each goes to the side where it
  // has the inside, so that the triangles there get its corners.
  #compare(corner: number, a: number, b: number): number {
    const { to, weight } = this.#edges;
    return orient(this.#xy, corner, to[b], to[a]) || weight[a] - weight[b];
  }

  #sortLeaving(corner: number): void {
    const leaving = this.#leaving, count = this.#leavingCount;
    if (count > MAX_SPLITS) return this.#sortMany(corner);
    for (let i = 1; i < count; i++) {
      const edge = leaving[i];
      let at = i;
      for (; at > 0 && this.#compare(corner, edge, leaving[at - 1]) < 0; at--) {
        leaving[at] = leaving[at - 1];
      }
      leaving[at] = edge;
    }
  }

  #sortMany(corner: number): void {
    this.#leaving.subarray(0, this.#leavingCount).sort((a, b) => this.#compare(corner, a, b));
  }

  // The corner at which the edge of a node meets the event: its own, unless it is split there.
  #arrival(node: number, corner: number): number {
    return this.#endsAt(node, corner) ? this.#edges.to[this.#edgeOf[node]] : corner;
  }

  // Makes the triangles that end at the event. The lowest and highest gaps that it touches go on,
  // as one if no edge leaves; those between them close.
  #advance(corner: number): void {
    const tip = this.#tip, down = this.#down, up = this.#up, chains = this.#chains;
    const { next, previous } = this.#line, floor = this.#floor, top = previous[this.#ceiling];
    const count = this.#leavingCount;
    let lowCorner = count > 0 ? this.#edges.from[this.#leaving[0]] : corner, highCorner = lowCorner;
    if (top !== floor) {
      lowCorner = this.#arrival(next[floor], corner);
      highCorner = count > 0 ? this.#arrival(top, corner) : lowCorner;
    }
    let lowChain = 0, highChain = 0;
    for (let gap = floor;; gap = next[gap]) {
      if (tip[gap] !== OUTSIDE) {
        const apex = gap === floor
          ? lowCorner
          : gap === top
          ? highCorner
          : this.#arrival(gap, corner);
        if (gap === floor) lowChain = chains.extend(apex, tip[gap], down[gap], true);
        else chains.peel(apex, tip[gap], down[gap], true);
        if (gap === top) highChain = chains.extend(apex, tip[gap], up[gap], false);
        else chains.peel(apex, tip[gap], up[gap], false);
      }
      if (gap === top) break;
    }
    const topWinding = this.#winding[top], topTip = tip[top] === OUTSIDE ? OUTSIDE : highCorner;
    if (tip[floor] !== OUTSIDE) tip[floor] = lowCorner;
    down[floor] = lowChain;
    up[floor] = 0;
    const last = this.#openGaps(corner);
    up[last] = highChain;
    if (count === 0) return;
    this.#winding[last] = topWinding;
    tip[last] = topTip;
  }

  // Puts the leaving edges between floor and ceiling, and gives the node below the ceiling.
  #openGaps(corner: number): number {
    const { from, to, weight } = this.#edges, line = this.#line, leaving = this.#leaving;
    const count = this.#leavingCount;
    let node = this.#floor, winding = this.#winding[node];
    const mask = this.windingMask, hasHoles = mask === 0 && this.#face.holes.length > 0;
    const tally = hasHoles && !this.problem ? this.#tally : undefined;
    tally?.begin(this.#hole[node], leaving, count);
    for (let i = 0; i < count; i++) {
      const edge = leaving[i];
      node = line.next[node] === this.#ceiling ? line.insertAfter(node) : line.next[node];
      this.#edgeOf[node] = edge;
      this.#nodeOf[edge] = node;
      this.#winding[node] = winding = winding + weight[edge] | 0;
      this.#down[node] = this.#up[node] = 0;
      this.#tip[node] = OUTSIDE;
      if (tally) {
        tally.cross(edge);
        this.#hole[node] = tally.hole;
      }
      // The last gap is not new, and one between edges that overlap has no inside to fill or judge.
      if (i === count - 1 || orient(this.#xy, corner, to[edge], to[leaving[i + 1]]) === 0) continue;
      if (winding & mask) this.#tip[node] = from[edge];
      if (mask !== 0) continue;
      if (tally?.reversed) this.#report("crossing", corner);
      if (winding === 0 || winding === 1 - HOLE) continue;
      const inHole = Math.abs(winding) >= HOLE / 2;
      if (!inHole) this.#tip[node] = from[edge];
      if (winding !== 1) this.#report(inHole ? "misplaced-hole" : "crossing", corner);
    }
    while (line.next[node] !== this.#ceiling) line.remove(line.next[node]);
    return node;
  }

  #report(reason: FaceProblem["reason"], corner: number): void {
    if (this.problem) return;
    this.problem = { reason, corner };
    const { from, to } = this.#edges, next = this.#line.next;
    const edges = [...this.#leaving.subarray(0, Math.min(this.#leavingCount, MAX_SPLITS))];
    for (let node = next[this.#floor]; node !== this.#ceiling; node = next[node]) {
      if (edges.push(this.#edgeOf[node]) > 2 * MAX_SPLITS) break;
    }
    this.suspects = [...new Set([corner, ...edges.flatMap((edge) => [from[edge], to[edge]])])];
  }
}
