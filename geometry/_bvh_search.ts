// Walks a tree for the queries that are not rays: in world space, in double precision, nearest first.
import {
  LEAF,
  MORE,
  NO_TRIANGLE,
  NODE_AXIS,
  NODE_REFERENCES,
  PACKET_NUMBERS,
  PACKET_WORDS,
  readCorners,
  ROOT,
} from "./_bvh_layout.ts";
import { stateOf } from "./_bvh_state.ts";
import type { Bvh } from "./bvh.ts";
import { InstanceBvh, topLevelOf } from "./instance_bvh.ts";

/** What a query does with boxes and triangles. The arrays that it is given are used again. */
export interface Search {
  /** How far a box (min x y z, max x y z) is from what is sought, in any measure. */
  gap(box: Float64Array): number;
  /** Boxes with a greater gap are passed over. It may fall as the search goes on. */
  limit: number;
  /** Looks at a triangle, given as x y z of each corner. */
  visit(corners: Float64Array, triangle: number, instance: number): void;
}

/** The nodes of a tree or a top level, and the matrix that takes their boxes into the world. */
interface Level {
  nodes: Uint32Array;
  planes: Float32Array | Float64Array;
  matrix: Float64Array | undefined;
}

/** Reads the box of a child into `box`, in the world. */
function readBox({ planes, matrix }: Level, child: number, box: Float64Array): void {
  for (let to = 0; to < 3; to++) {
    box[to] = matrix ? matrix[12 + to] : planes[child + to * NODE_AXIS];
    box[to + 3] = matrix ? matrix[12 + to] : planes[child + to * NODE_AXIS + 4];
    for (let from = 0; matrix && from < 3; from++) {
      const factor = matrix[4 * from + to], at = child + from * NODE_AXIS;
      if (factor === 0) continue;
      box[to] += factor * planes[factor > 0 ? at : at + 4];
      box[to + 3] += factor * planes[factor > 0 ? at + 4 : at];
    }
  }
}

/** Hands over each leaf that is within the limit. */
function walk(
  level: Level,
  search: Search,
  box: Float64Array,
  visitLeaf: (leaf: number) => void,
): void {
  const references = [ROOT], gaps = [0];
  for (let top = 1; top-- > 0;) {
    const reference = references[top], first = top;
    if (gaps[top] > search.limit) continue;
    if (reference & LEAF) {
      visitLeaf(reference);
      continue;
    }
    for (let child = reference / 4; child < reference / 4 + 4; child++) {
      // Unused children and instances without triangles have empty boxes.
      if (level.planes[child] > level.planes[child + 4]) continue;
      readBox(level, child, box);
      const gap = search.gap(box);
      if (!(gap <= search.limit)) continue;
      top = pushSorted(references, gaps, first, top, level.nodes[child + NODE_REFERENCES], gap);
    }
  }
}

/** Adds a reference to a stack, whose part from `first` on stays farthest first. Gives the new top. */
export function pushSorted(
  references: number[],
  distances: number[],
  first: number,
  top: number,
  reference: number,
  distance: number,
): number {
  let slot = top;
  for (; slot > first && distances[slot - 1] < distance; slot--) {
    references[slot] = references[slot - 1];
    distances[slot] = distances[slot - 1];
  }
  references[slot] = reference;
  distances[slot] = distance;
  return top + 1;
}

let scratch: { box: Float64Array; corners: Float64Array } | undefined;

/** Shows a search the triangles of the leaves that it does not rule out. */
export function runSearch(target: Bvh | InstanceBvh, search: Search, mask = -1): void {
  const { box, corners } = scratch ??= { box: new Float64Array(6), corners: new Float64Array(9) };
  const inTree = (bvh: Bvh, matrix: Float64Array | undefined, instance: number) => {
    const { words, floats } = stateOf(bvh);
    walk({ nodes: words, planes: floats, matrix }, search, box, (leaf) => {
      for (let packet = leaf >>> 2, more = true; more; packet += PACKET_WORDS) {
        more = words[packet + PACKET_NUMBERS] >= MORE;
        for (let lane = packet; lane < packet + 4; lane++) {
          const triangle = words[lane + PACKET_NUMBERS] & NO_TRIANGLE;
          if (triangle === NO_TRIANGLE) continue;
          readCorners(floats, lane, matrix, corners);
          search.visit(corners, triangle, instance);
        }
      }
    });
  };
  if (!(target instanceof InstanceBvh)) return inTree(target, undefined, -1);
  const { nodes, planes, placements, masks } = topLevelOf(target);
  walk({ nodes, planes, matrix: undefined }, search, box, (leaf) => {
    const instance = leaf >>> 1, { bvh, matrix } = placements[instance];
    if (masks[instance] & mask) inTree(bvh, matrix, instance);
  });
}
