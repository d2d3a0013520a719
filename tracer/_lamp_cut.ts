// Chooses a cell's cut through the lamp tree. The tree guesses from power and distance; the cut adds
// what trial paths saw, so that lamps behind walls are seldom drawn.
import type { LampTree } from "./_lamp_tree.ts";
import type { Tally } from "./_tally.ts";
import { IS_LAMP } from "./constants.ts";
import { type Rows, SCENE_RECORDS, writeRecord } from "./records.ts";

const { Cluster, Entry } = SCENE_RECORDS;
/** Light is tallied for at most so many groups of lamps, and a cut has at most 2 to this power entries. */
const MOST_GROUPS = 256, MOST_LEVELS = 5;
/** The tree's guess weighs as much as this many samples, at each branch. */
const GUESS = 4;

/** A cluster at the top of the tree, and the groups under it. */
interface Top {
  row: number;
  first: number;
  end: number;
  children?: [Top, Top];
}

/** The top of a lamp tree, whose leaves are groups of lamps. */
export class LampGroups {
  count = 0;
  readonly levels: number;
  #root: Top;
  #groups: Uint8Array;

  constructor(private readonly tree: LampTree) {
    const clusters = tree.words.length / 4 / Cluster.rows;
    this.#groups = new Uint8Array(clusters);
    const visit = (row: number, end: number, room: number): Top => {
      const link = tree.words[row * 4 + Cluster.offsets.link], first = this.count;
      if (link & IS_LAMP || room < 2) {
        this.#groups.fill(this.count++, row / Cluster.rows, end / Cluster.rows);
        return { row, first, end: this.count };
      }
      const right = link - tree.first, left = row + Cluster.rows;
      const share = Math.min(
        Math.max(Math.round(room * (right - left) / (end - left)), 1),
        room - 1,
      );
      const children: [Top, Top] = [visit(left, right, share), visit(right, end, room - share)];
      return { row, first, end: this.count, children };
    };
    this.#root = visit(0, clusters * Cluster.rows, MOST_GROUPS);
    this.levels = this.count > 2 ? Math.min(Math.ceil(Math.log2(this.count)), MOST_LEVELS) : 0;
  }

  /** The group of the leaf at a row. */
  of(leaf: number): number {
    return this.#groups[(leaf - this.tree.first) / Cluster.rows];
  }

  /** How much a cluster may give a point, by power and distance. */
  #guess({ row }: Top, point: number[]): number {
    const { reals } = this.tree, at = row * 4, { center, radius, fading, steady } = Cluster.offsets;
    const squared = point.reduce((sum, x, k) => sum + (x - reals[at + center + k]) ** 2, 0);
    const reach = Math.max(squared, reals[at + radius] ** 2 / 2, 1e-20);
    return reals[at + fading] / reach + reals[at + steady];
  }

  /** Writes a cut from a row on; without a tally it is the root alone. */
  writeCut(rows: Rows, first: number, tally?: Tally): void {
    const cut = [{ top: this.#root, chance: 1 }], length = 1 << this.levels;
    const point = [0, 1, 2].map((k) => tally ? tally.place[k] / tally.visits || 0 : 0);
    while (tally && cut.length < length) {
      let widest = -1;
      cut.forEach(({ top, chance }, i) => {
        if (top.children && (widest < 0 || chance > cut[widest].chance)) widest = i;
      });
      if (widest < 0) break;
      const { top: { children }, chance } = cut[widest], { sums, unit } = tally.lamps;
      const guesses = children!.map((child) => this.#guess(child, point));
      const weights = children!.map(({ first, end }, i) =>
        sums.subarray(first, end).reduce((a, b) => a + b) / unit +
        GUESS * (0.05 + 0.9 * guesses[i] / (guesses[0] + guesses[1]) || 0.5)
      );
      const scale = chance / (weights[0] + weights[1]);
      cut.splice(widest, 1, ...children!.map((top, i) => ({ top, chance: weights[i] * scale })));
    }
    for (let i = 0, before = 0; i < length; before += cut[i++]?.chance) {
      const entry = cut[i] &&
        { before, chance: cut[i].chance, cluster: this.tree.first + cut[i].top.row };
      writeRecord(Entry, rows, first + i, entry ?? { before: 2, chance: 0, cluster: 0x7fffffff });
    }
  }
}
