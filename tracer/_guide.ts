// Writes the cells that `_guide.wgsl` finds: where their light comes from, and how much there is.
import type { CellTree } from "./_cell_tree.ts";
import { LampGroups } from "./_lamp_cut.ts";
import type { PackedSky } from "./_pack_sky.ts";
import { levelStart, writeQuadtree } from "./_quadtree.ts";
import { fromSquare } from "./_square.ts";
import type { Histogram, Tally } from "./_tally.ts";
import * as C from "./constants.ts";
import type { PackedScene } from "./pack_scene.ts";
import { type Rows, SCENE_RECORDS, writeRecord } from "./records.ts";

export const MOST_CELLS = 1024;
const SIDE = 1 << C.BIN_LEVELS;
/** What is expected weighs as much as this many samples, at each branch of a quadtree. */
const GUESS = 4;
/** How often a diffuse bounce follows the guide. */
const TRUST = 0.55;
/** Light whose mean square is less than this many times its squared mean needs no guide. */
const LEAST_UNEVENNESS = 2;

const { Cell, World } = SCENE_RECORDS;

function normalized(weights: Float64Array): Float64Array {
  const total = weights.reduce((a, b) => a + b);
  return total > 0 ? weights.map((weight) => weight / total) : weights;
}

/** Each bin's chance: what was seen where there are many samples, and else what is expected. */
function blend({ sums, unit }: Histogram, expected: Float64Array): Float64Array {
  const [seen, guess] = [sums, expected].map((weights) => {
    const tree = new Float32Array(levelStart(C.BIN_LEVELS) * 4);
    return writeQuadtree(tree, weights, C.BIN_LEVELS), tree;
  });
  const samples = sums.reduce((a, b) => a + b) / unit;
  let chances = Float64Array.of(1);
  for (let level = 0, side = 1; level < C.BIN_LEVELS; level++, side *= 2) {
    const finer = new Float64Array(side * side * 4);
    for (let node = 0, at = levelStart(level) * 4; node < side * side; node++, at += 4) {
      const found = (seen[at] + seen[at + 1] + seen[at + 2] + seen[at + 3]) * samples;
      const guessed = guess[at] + guess[at + 1] + guess[at + 2] + guess[at + 3];
      const scale = chances[node] / (found + (guessed ? GUESS : 0)) || 0;
      for (let k = 0; k < 4; k++) {
        const to = ((node >> level) * 2 + (k >> 1)) * side * 2 + node % side * 2 + (k & 1);
        finer[to] = (seen[at + k] * samples + (guess[at + k] / guessed || 0) * GUESS) * scale;
      }
    }
    chances = finer;
  }
  return chances;
}

/** The rows at the end of a packed scene, which are all that changes during a bake. */
export class Guide {
  readonly first: number;
  /** The row after those in use, and after all that it may come to use. */
  end: number;
  readonly limit: number;
  readonly groups?: LampGroups;
  readonly features: number;
  #sky: PackedSky;
  #cellRows: number;
  #directions = Array.from(
    { length: C.BINS },
    (_, bin) => fromSquare((bin % SIDE + 0.5) / SIDE, (Math.floor(bin / SIDE) + 0.5) / SIDE),
  );

  constructor({ heap, sky, lampTree, world }: PackedScene) {
    this.first = heap.align();
    this.groups = lampTree && new LampGroups(lampTree);
    this.features = world.features;
    this.#sky = sky;
    this.#cellRows = C.CELL_CUT + (1 << (this.groups?.levels ?? 0));
    this.end = this.#rowOf(0);
    this.limit = this.#rowOf(MOST_CELLS) + 2 * MOST_CELLS;
  }

  #rowOf(cell: number): number {
    return this.first + (cell + 1) * this.#cellRows;
  }

  /** Writes the cell that stands for want of a guide. */
  reset(rows: Rows): void {
    const { first } = this, { peaks } = this.#sky, skyClear = +peaks.some(Boolean);
    const header = { cells: first, cutLevels: this.groups?.levels, features: this.features };
    writeRecord(World, rows, C.WORLD, header);
    const clear = { skyClear, lightsClear: [1, 1, 1, 1], lampsClear: 1 };
    writeRecord(Cell, rows, first, { indirect: 0.6, total: 1, ...clear });
    writeQuadtree(rows.reals.subarray((first + C.CELL_SKY) * 4), peaks, C.BIN_LEVELS);
    this.groups?.writeCut(rows, first + C.CELL_CUT);
  }

  /** Where a cell aims at the sky: only where that finds more than its bounces would. */
  #skyChances(tally: Tally, cosines: Float64Array): Float64Array {
    const { bins, peaks } = this.#sky;
    const seen = blend(tally.sky, cosines.map((cosine, bin) => cosine * bins[bin]));
    const bright = normalized(cosines.map((cosine, bin) => cosine * peaks[bin]));
    const chances = seen.map((chance, bin) =>
      Math.max(chance - cosines[bin] * 0.3, 0) + bright[bin] * 0.1
    );
    return peaks.some(Boolean) || chances.reduce((a, b) => a + b) > 0.3 ? chances : chances.fill(0);
  }

  #writeCell(rows: Rows, row: number, tally: Tally): void {
    const [x, y, z] = tally.place.subarray(3).map((sum) => sum / tally.visits || 0);
    // The less a cell's normals agree, the more it looks all around.
    const around = Math.sqrt(Math.max(1 - x * x - y * y - z * z, 0)) * 0.5;
    const cosines = normalized(Float64Array.from(this.#directions, (d) => {
      const cosine = d[0] * x + d[1] * y + d[2] * z;
      return Math.max(cosine, (cosine + 0.12 + around * 2) / 3, 0);
    }));
    const sky = this.features & C.USES_SKY
      ? this.#skyChances(tally, cosines)
      : new Float64Array(C.BINS);
    const clear = [...tally.cast].map((cast, i) => Math.sqrt((tally.arrived[i] + 2) / (cast + 2)));
    const bounces = blend(tally.bounces, cosines);
    const unevenness = bounces.reduce(
      (sum, chance, bin) => sum + (chance * chance / cosines[bin] || 0),
      0,
    );
    writeRecord(Cell, rows, row, {
      trust: unevenness > LEAST_UNEVENNESS ? TRUST : 0,
      indirect: tally.bounces.total / tally.reflected || 0,
      total: tally.light / tally.reflected || 0,
      lightsClear: clear,
      lampsClear: clear[C.LISTED_LIGHTS],
      skyClear: sky.some(Boolean) ? clear[C.LISTED_LIGHTS + 1] : 0,
    });
    const at = (table: number): Float32Array => rows.reals.subarray((row + table) * 4);
    writeQuadtree(at(C.CELL_BOUNCES), bounces, C.BIN_LEVELS);
    writeQuadtree(at(C.CELL_SKY), sky, C.BIN_LEVELS);
    this.groups?.writeCut(rows, row + C.CELL_CUT, tally);
  }

  /** Writes all cells. `typical` is the mean light of a path. */
  write(
    rows: Rows,
    { tree, tallies, typical }: { tree: CellTree; tallies: Tally[]; typical: number },
  ): void {
    const cellTree = this.#rowOf(tallies.length);
    tallies.forEach((tally, cell) => this.#writeCell(rows, this.#rowOf(cell), tally));
    tree.write(rows, cellTree, (cell) => this.#rowOf(cell));
    writeRecord(World, rows, C.WORLD, {
      cellTree,
      typical,
      features: this.features | C.USES_GUIDE,
    });
    this.end = cellTree + 2 * tallies.length;
  }
}
