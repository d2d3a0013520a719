// Builds the tree that `_lamp_tree.wgsl` descends.
import { type Box, emptyBox, unionBoxes } from "../geometry/box.ts";
import type { Vec3 } from "../geometry/mesh.ts";
import type { Block, Heap } from "./_heap.ts";
import { IS_LAMP } from "./constants.ts";
import { SCENE_RECORDS, writeRecord } from "./records.ts";

/** Some lamps, as a cluster's record describes them. Directional lights have no box. */
export interface Bundle {
  box?: Box;
  axis: Vec3;
  spread: number;
  twoSided: boolean;
  fading: number;
  steady: number;
}

/** The clusters, the root first. */
export type LampTree = Block;

const { Cluster, Lamp } = SCENE_RECORDS;

function merge(a: Bundle, b: Bundle): Bundle {
  const box = a.box && b.box && unionBoxes(a.box, b.box);
  const sums = { box, fading: a.fading + b.fading, steady: a.steady + b.steady };
  const dot = a.axis[0] * b.axis[0] + a.axis[1] * b.axis[1] + a.axis[2] * b.axis[2];
  const other = b.twoSided && dot < 0 ? b.axis.map((value) => -value) : b.axis;
  const axis = a.axis.map((value, i) => (value + other[i]) / 2) as Vec3;
  const spread = Math.max(a.spread, b.spread) +
    Math.hypot(...axis.map((value, i) => value - other[i]));
  return a.twoSided === b.twoSided && spread < 1
    ? { ...sums, axis, spread, twoSided: a.twoSided }
    : { ...sums, axis: [0, 0, 0], spread: 1, twoSided: true };
}

/** Sorts lamps along the axis on which they spread most, and says how many go to the left. */
function divide(numbers: number[], bundles: Bundle[]): number {
  const far = numbers.filter((i) => !bundles[i].box).length;
  if (far === numbers.length) return far >> 1;
  if (far) return numbers.sort((i, j) => +!bundles[j].box - +!bundles[i].box), far;
  const middle = (i: number, axis: number): number =>
    bundles[i].box!.min[axis] + bundles[i].box!.max[axis];
  const widths = [0, 1, 2].map((axis) =>
    numbers.reduce((most, i) => Math.max(most, middle(i, axis)), -Infinity) -
    numbers.reduce((least, i) => Math.min(least, middle(i, axis)), Infinity)
  );
  const axis = widths.indexOf(Math.max(...widths));
  numbers.sort((i, j) => middle(i, axis) - middle(j, axis));
  // A side costs its strength times its size. Past a few lamps, neither may be much the larger.
  const costs = new Float64Array(numbers.length + 1);
  for (const order of [numbers, numbers.toReversed()]) {
    const { min, max } = emptyBox();
    let strength = 0;
    order.forEach((i, k) => {
      const { box, fading, steady } = bundles[i];
      let size = 0;
      for (let axis = 0; axis < 3; axis++) {
        min[axis] = Math.min(min[axis], box!.min[axis]);
        max[axis] = Math.max(max[axis], box!.max[axis]);
        size += (max[axis] - min[axis]) ** 2;
      }
      costs[order === numbers ? k + 1 : numbers.length - k - 1] += size *
        (strength += fading + steady);
    });
  }
  const least = Math.max(numbers.length >> 3, 1);
  let best = numbers.length >> 1;
  for (let k = least; k <= numbers.length - least; k++) if (costs[k] < costs[best]) best = k;
  return best;
}

/** Writes the tree over the lamps that give light, and each one's leaf into `leaves`. */
export function buildLampTree(
  heap: Heap,
  bundles: Bundle[],
  { firstLamp, leaves }: { firstLamp: number; leaves: Uint32Array },
): LampTree | undefined {
  const strength = (i: number): number => bundles[i].fading + bundles[i].steady;
  const shining = [...bundles.keys()].filter((i) => strength(i) > 0 && strength(i) < Infinity);
  if (!shining.length) return undefined;
  const scale = 1 / shining.reduce((total, i) => total + strength(i), 0);
  const tree = heap.reserve((2 * shining.length - 1) * Cluster.rows);
  let next = 0;
  function build(numbers: number[]): Bundle {
    const row = next++ * Cluster.rows;
    let bundle = bundles[numbers[0]], link = firstLamp + numbers[0] * Lamp.rows | IS_LAMP;
    if (numbers.length > 1) {
      const count = divide(numbers, bundles), left = build(numbers.slice(0, count));
      link = tree.first + next * Cluster.rows;
      bundle = merge(left, build(numbers.slice(count)));
    } else leaves[numbers[0]] = tree.first + row;
    const { box, axis, spread, twoSided } = bundle;
    writeRecord(Cluster, tree, row, {
      center: box?.min.map((low, i) => (low + box.max[i]) / 2),
      radius: box ? Math.hypot(...box.min.map((low, i) => box.max[i] - low)) / 2 : 1e15,
      axis,
      spread,
      slack: Math.hypot(...axis) * (twoSided ? -1 : 2),
      fading: bundle.fading && Math.max(bundle.fading * scale, 1e-20),
      steady: bundle.steady && Math.max(bundle.steady * scale, 1e-20),
      link,
    });
    return bundle;
  }
  build(shining);
  return tree;
}
