// The valid probes form a k-d tree without nodes: the middle of each run of `order` splits the run.
import { BLENDED, type ProbeBlend } from "./probe_blend.ts";
import type { Probe } from "./probe_set.ts";

const LEAF_SIZE = 8;

/** The axis along which some points spread the most. */
function widestAxis(run: Uint32Array, points: Float64Array): number {
  const spreads = [0, 1, 2].map((axis) => {
    let low = Infinity, high = -Infinity;
    for (let i = 0; i < run.length; i++) {
      low = Math.min(low, points[run[i] * 3 + axis]);
      high = Math.max(high, points[run[i] * 3 + axis]);
    }
    return high - low;
  });
  return spreads.indexOf(Math.max(...spreads));
}

/** Puts a run's median along an axis in its middle, with nothing greater before or less after. */
function splitAtMedian(run: Uint32Array, points: Float64Array, axis: number): void {
  const middle = run.length >> 1;
  for (let low = 0, high = run.length - 1, round = 1; low < high; round++) {
    // Pivots by the golden ratio suit any regular order that probes may come in.
    const pivot = points[run[low + Math.floor(round * 0.618034 % 1 * (high - low))] * 3 + axis];
    let left = low, right = high;
    while (left <= right) {
      while (points[run[left] * 3 + axis] < pivot) left++;
      while (points[run[right] * 3 + axis] > pivot) right--;
      if (left > right) break;
      const moved = run[left];
      run[left++] = run[right];
      run[right--] = moved;
    }
    if (right < middle) low = left;
    if (left > middle) high = right;
  }
}

/** Orders a run as a tree, and notes each split's axis at the place of its median. */
function buildTree(run: Uint32Array, axes: Uint8Array, points: Float64Array): void {
  if (run.length <= LEAF_SIZE) return;
  const middle = run.length >> 1;
  splitAtMedian(run, points, axes[middle] = widestAxis(run, points));
  buildTree(run.subarray(0, middle), axes.subarray(0, middle), points);
  buildTree(run.subarray(middle + 1), axes.subarray(middle + 1), points);
}

/**
 * Blends the nearest valid probes by inverse distance. A weight falls to zero at the distance of
 * the first probe left out, so the light does not jump where the choice changes.
 */
export function scatteredBlend(probes: Probe[]): ProbeBlend {
  const points = new Float64Array(probes.length * 3), anyValid = probes.some(({ valid }) => valid);
  probes.forEach(({ position }, index) => points.set(position, index * 3));
  const order = Uint32Array.from(probes.keys()).filter((i) => probes[i].valid || !anyValid);
  const axes = new Uint8Array(order.length), target = new Float64Array(3);
  buildTree(order, axes, points);
  const indices = new Uint32Array(BLENDED + 1), weights = new Float64Array(BLENDED);
  const squares = new Float64Array(BLENDED + 1);

  /** Keeps a probe if it is among the nearest so far, which stay sorted. */
  function consider(index: number): void {
    const x = points[index * 3] - target[0], y = points[index * 3 + 1] - target[1];
    const z = points[index * 3 + 2] - target[2], square = x * x + y * y + z * z;
    if (!(square < squares[BLENDED])) return;
    let slot = BLENDED;
    for (; slot > 0 && squares[slot - 1] > square; slot--) {
      squares[slot] = squares[slot - 1];
      indices[slot] = indices[slot - 1];
    }
    squares[slot] = square;
    indices[slot] = index;
  }

  /** Searches a run whose points are at least x, y and z away along the axes. */
  function search(start: number, end: number, x: number, y: number, z: number): void {
    if (!(x * x + y * y + z * z < squares[BLENDED])) return;
    if (end - start <= LEAF_SIZE) {
      for (let i = start; i < end; i++) consider(order[i]);
      return;
    }
    const middle = start + (end - start >> 1), axis = axes[middle];
    const gap = target[axis] - points[order[middle] * 3 + axis], below = gap < 0;
    search(below ? start : middle + 1, below ? middle : end, x, y, z);
    consider(order[middle]);
    const farX = axis === 0 ? gap : x, farY = axis === 1 ? gap : y, farZ = axis === 2 ? gap : z;
    search(below ? middle + 1 : start, below ? end : middle, farX, farY, farZ);
  }

  function choose(x: number, y: number, z: number): number {
    target[0] = x;
    target[1] = y;
    target[2] = z;
    squares.fill(Infinity);
    search(0, order.length, 0, 0, 0);
    // The margin leaves some weight where all the probes are equally far.
    const count = Math.min(order.length, BLENDED), reach = Math.sqrt(squares[BLENDED]) * 1.000001;
    for (let i = 0; i < count; i++) {
      const distance = Math.sqrt(squares[i]);
      weights[i] = squares[0] > 0 ? (1 / distance - 1 / reach) ** 2 : Number(distance === 0);
    }
    return count;
  }

  return { indices, weights, step: [0, 0, 0], choose };
}
