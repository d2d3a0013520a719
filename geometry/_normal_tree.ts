// Where thousands of faces share a vertex, comparing each with each would take too long. A k-d tree
// over their normals takes or leaves whole groups.

const LEAF_SIZE = 8;

/** A group of the entries of a fan, which has four numbers for each: a normal and its weight. */
export interface NormalTree {
  min: number[];
  max: number[];
  /** The weighted sum of the normals. */
  sum: number[];
  /** Where the entries of a leaf begin in the fan. */
  entries: number[];
  children: NormalTree[];
}

/** Builds the tree over the entries that begin at these places of `fan`. */
export function buildNormalTree(fan: Float64Array, entries: number[]): NormalTree {
  const min = [1, 1, 1], max = [-1, -1, -1], sum = [0, 0, 0];
  for (const at of entries) {
    for (let axis = 0; axis < 3; axis++) {
      min[axis] = Math.min(min[axis], fan[at + axis]);
      max[axis] = Math.max(max[axis], fan[at + axis]);
      sum[axis] += fan[at + 3] * fan[at + axis];
    }
  }
  const sizes = max.map((most, axis) => most - min[axis]), axis = sizes.indexOf(Math.max(...sizes));
  if (entries.length <= LEAF_SIZE || sizes[axis] === 0) {
    return { min, max, sum, entries, children: [] };
  }
  const middle = (min[axis] + max[axis]) / 2, halves: number[][] = [[], []];
  for (const at of entries) halves[fan[at + axis] < middle ? 0 : 1].push(at);
  return { min, max, sum, entries: [], children: halves.map((half) => buildNormalTree(fan, half)) };
}

/** Adds to `sum` the weighted normals whose dot product with the entry at `own` exceeds `limit`. */
export function sumNearNormals(
  tree: NormalTree,
  fan: Float64Array,
  own: number,
  limit: number,
  sum: Float64Array,
): void {
  let least = 0, greatest = 0;
  for (let axis = 0; axis < 3; axis++) {
    const a = fan[own + axis] * tree.min[axis], b = fan[own + axis] * tree.max[axis];
    least += Math.min(a, b);
    greatest += Math.max(a, b);
  }
  if (greatest <= limit) return;
  if (least > limit) {
    for (let axis = 0; axis < 3; axis++) sum[axis] += tree.sum[axis];
    return;
  }
  for (const child of tree.children) sumNearNormals(child, fan, own, limit, sum);
  for (const at of tree.entries) {
    if (fan[own] * fan[at] + fan[own + 1] * fan[at + 1] + fan[own + 2] * fan[at + 2] <= limit) {
      continue;
    }
    for (let axis = 0; axis < 3; axis++) sum[axis] += fan[at + 3] * fan[at + axis];
  }
}
