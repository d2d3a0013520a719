// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// The second stage of a build. Splitting by centres leaves a wall among the small things in front of it,
// whose boxes it then swells. So each of the largest branches is cut off, and put back where it adds the
// least area (Bittner, Hapala and Havran, 2013). In buildings that saves rays a quarter of their nodes.
// deno-lint-ignore verbatim-module-syntax -- AssemblyScript has no `import type`.
import { Branch, BRANCH_BYTES, branchesEnd, chooseSlots } from "./_bvh_binary.as.ts";
import { ITEM_BYTES, reserve } from "./_bvh_items.as.ts";
import { halfArea } from "./_bvh_split.as.ts";

/** One branch is opened for so many items, up to a limit. */
const ITEMS_A_FORK: u32 = 24, MAX_FORKS: u32 = 8192;
const PASSES = 2;
/** A search looks at so many places at most. */
const MAX_VISITS = 256;
/** The tree is left as it is unless the first eighth of a pass saves this share of the area. */
const WORTHWHILE: f32 = 0.02;
const GRADES: u32 = 0x800, KNOT_BYTES: u32 = 64;

/** A branch of the crown: the top of the tree, which is all that is changed. */
// @unmanaged
export class Knot {
  least: v128;
  most: v128;
  area: f32;
  parent: Knot | null;
  /** Null where the crown ends. */
  left: Knot | null;
  right: Knot | null;
  branch: Branch;
}

let top = changetype<Knot>(0), knots: usize = 0, knotsEnd: usize = 0;
/** The best place so far, what it would add, and how many more to look at. */
let place = changetype<Knot>(0), added: f32 = 0, visits = 0;

/** The grade above which there are at most `forks` split branches. */
function gradeFor(root: Branch, forks: u32): u32 {
  memory.fill(knots, 0, 4 * GRADES);
  for (let at = changetype<usize>(root); at < branchesEnd; at += BRANCH_BYTES) {
    const branch = changetype<Branch>(at), tally = knots + 4 * u32(branch.grade);
    store<u32>(tally, load<u32>(tally) + u32(branch.right != null));
  }
  let grade = GRADES - 1;
  for (let sum: u32 = 0; grade > 0 && (sum += load<u32>(knots + 4 * grade)) <= forks;) grade--;
  return grade;
}

function addKnot(branch: Branch, parent: Knot | null): Knot {
  const knot = changetype<Knot>(knotsEnd);
  knotsEnd += KNOT_BYTES;
  knot.branch = branch, knot.parent = parent, knot.left = knot.right = null;
  return knot;
}

/** Fits a knot to its children, and gives how much area that takes from it. */
// @inline
function fit(knot: Knot): f32 {
  const left = changetype<Knot>(knot.left), right = changetype<Knot>(knot.right);
  const least = f32x4.pmin(left.least, right.least), most = f32x4.pmax(left.most, right.most);
  const before = knot.area;
  knot.least = least, knot.most = most, knot.area = halfArea(least, most);
  return before - knot.area;
}

/** Lists the crown level by level, with its boxes, and gives the sum of its forks' areas. */
function openCrown(root: Branch, grade: u32): f32 {
  knotsEnd = knots, top = addKnot(root, null);
  for (let at = knots; at < knotsEnd; at += KNOT_BYTES) {
    const knot = changetype<Knot>(at), right = knot.branch.right;
    if (!right || u32(knot.branch.grade) <= grade) continue;
    knot.left = addKnot(knot.branch.left, knot), knot.right = addKnot(right, knot);
  }
  let sum: f32 = 0;
  for (let at = knotsEnd; at > knots;) {
    const knot = changetype<Knot>(at -= KNOT_BYTES);
    if (knot.left) {
      fit(knot);
      sum += knot.area;
      continue;
    }
    let first = knot.branch, least = f32x4.splat(Infinity), most = f32x4.splat(-Infinity);
    while (first.right) first = first.left;
    for (let item = first.first, n = knot.branch.count; n; n--, item += ITEM_BYTES) {
      least = f32x4.pmin(least, v128.load(item)), most = f32x4.pmax(most, v128.load(item, 16));
    }
    knot.least = least, knot.most = most, knot.area = halfArea(least, most);
  }
  return sum;
}

/** Puts `heir` where `knot` is, fits what is above, and gives the area that this saves there. */
function replace(knot: Knot, heir: Knot): f32 {
  const parent = heir.parent = knot.parent;
  if (!parent) top = heir;
  else if (parent.left == knot) parent.left = heir;
  else parent.right = heir;
  let saved: f32 = 0;
  for (let above = heir, change: f32 = 1; above.parent && change != 0; saved += change) {
    above = changetype<Knot>(above.parent);
    change = fit(above);
  }
  return saved;
}

/** Looks for the best neighbour for `graft` from `knot` down. Those above grow by `growth`. */
function search(knot: Knot, graft: Knot, growth: f32): void {
  const joined = halfArea(f32x4.pmin(knot.least, graft.least), f32x4.pmax(knot.most, graft.most));
  if (growth + joined < added) added = growth + joined, place = knot;
  growth += joined - knot.area;
  if (!knot.left || !(growth + graft.area < added) || (visits -= 2) < 0) return;
  search(changetype<Knot>(knot.left), graft, growth);
  search(changetype<Knot>(knot.right), graft, growth);
}

/** Moves a knot to its best place, along with its parent, and gives the area that this saves. */
function move(graft: Knot): f32 {
  const fork = graft.parent;
  if (!fork) return 0;
  place = changetype<Knot>(fork.left == graft ? fork.right : fork.left);
  const before = fork.area + replace(fork, place);
  // The margin keeps rounding from moving it to a place that is no better.
  added = before * 0.9999, visits = MAX_VISITS;
  search(top, graft, 0);
  fork.left = place, fork.right = graft;
  fit(fork);
  replace(place, fork);
  place.parent = fork;
  return before * 0.9999 - added;
}

/** Whether no path down from a knot has more than `levels` splits. */
function isWithin(knot: Knot, levels: i32): bool {
  const left = knot.left;
  if (!left || levels < 0) return i32(knot.branch.height) <= levels;
  return isWithin(left, levels - 1) && isWithin(changetype<Knot>(knot.right), levels - 1);
}

/** Makes the branches from a knot down as the crown is. */
function closeCrown(knot: Knot): Branch {
  const branch = knot.branch;
  if (!knot.left) return branch;
  const left = closeCrown(changetype<Knot>(knot.left));
  const right = closeCrown(changetype<Knot>(knot.right));
  branch.first = changetype<usize>(left), branch.right = right;
  branch.count = left.count + right.count;
  chooseSlots(branch, knot.area);
  return branch;
}

/** Improves a tree that has just been built, if it stays within `levels`, and gives its root. */
export function regraft(root: Branch, levels: u32): Branch {
  const forks = min(root.count / ITEMS_A_FORK, MAX_FORKS);
  if (forks < 8) return root;
  knots = branchesEnd;
  reserve(u64(knots) + max(4 * GRADES, (2 * forks + 1) * KNOT_BYTES));
  const area = openCrown(root, gradeFor(root, forks));
  const trial = knots + (knotsEnd - knots) / KNOT_BYTES / 8 * KNOT_BYTES;
  let saved: f32 = 0;
  for (let pass = 0; pass < PASSES; pass++) {
    for (let at = knots; at < knotsEnd; at += KNOT_BYTES) {
      if (at == trial && !(saved > WORTHWHILE * area)) return root;
      saved += move(changetype<Knot>(at));
    }
  }
  return isWithin(top, levels) ? closeCrown(top) : root;
}
