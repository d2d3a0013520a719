// Divides the points at which paths reflect into cells, by their positions and normals.
import { type Rows, SCENE_RECORDS, WORK_RECORDS, writeRecord } from "./records.ts";

const { position, normal, reflected } = WORK_RECORDS.Visit.offsets;
const VISIT_WORDS = WORK_RECORDS.Visit.rows * 4;
/** The tree is built on about this many points a cell. */
const POINTS_PER_CELL = 48;
/** Normals that vary more than this along an axis are kept apart. */
const NORMAL_VARIANCE = 0.12;

/** A binary tree, as its `Split` records hold it. */
export class CellTree {
  cellCount = 0;
  #nodes = 1;
  /** For each node: the word of a visit to compare, and its first child or, if negative, ~its cell. */
  #links: Int32Array;
  #thresholds: Float32Array;

  /** Makes at most so many cells, with about as many of the visits in each. */
  constructor(visits: Float32Array[], most: number) {
    this.#links = new Int32Array(most * 4);
    this.#thresholds = new Float32Array(most * 2);
    const total = visits.reduce((sum, { length }) => sum + length / VISIT_WORDS, 0);
    const step = Math.max(Math.floor(total / most / POINTS_PER_CELL), 1) * VISIT_WORDS;
    const points: Float32Array[] = [];
    for (const part of visits) {
      for (let at = 0; at < part.length; at += step) {
        if (part[at + reflected] > 0) points.push(part.subarray(at, at + VISIT_WORDS));
      }
    }
    this.#build(0, points, most);
  }

  #build(node: number, points: Float32Array[], cells: number): void {
    const spreadOf = (word: number): { word: number; mean: number; variance: number } => {
      let mean = 0, variance = 0;
      for (const point of points) mean += point[word] / points.length;
      for (const point of points) variance += (point[word] - mean) ** 2 / points.length;
      return { word, mean: Math.fround(mean), variance };
    };
    const widest = (first: number): ReturnType<typeof spreadOf> =>
      [first, first + 1, first + 2].map(spreadOf).reduce((a, b) => b.variance > a.variance ? b : a);
    if (cells > 1) {
      const turned = widest(normal);
      const { word, mean } = turned.variance > NORMAL_VARIANCE ? turned : widest(position);
      const low = points.filter((point) => !(point[word] >= mean));
      if (low.length && low.length < points.length) {
        const children = this.#nodes;
        const share = Math.min(
          Math.max(Math.round(cells * low.length / points.length), 1),
          cells - 1,
        );
        this.#nodes += 2;
        this.#links.set([word, children], node * 2);
        this.#thresholds[node] = mean;
        this.#build(children, low, share);
        return this.#build(
          children + 1,
          points.filter((point) => point[word] >= mean),
          cells - share,
        );
      }
    }
    this.#links[node * 2 + 1] = ~this.cellCount++;
  }

  /** The cell of the visit at a word. */
  find(visits: Float32Array, at: number): number {
    const links = this.#links, thresholds = this.#thresholds;
    let node = 0;
    while (links[node * 2 + 1] > 0) {
      node = links[node * 2 + 1] + +(visits[at + links[node * 2]] >= thresholds[node]);
    }
    return ~links[node * 2 + 1];
  }

  /** Writes the nodes from a row on. `rowOf` gives the row of a cell. */
  write(rows: Rows, first: number, rowOf: (cell: number) => number): void {
    for (let node = 0; node < this.#nodes; node++) {
      const word = this.#links[node * 2], link = this.#links[node * 2 + 1];
      writeRecord(SCENE_RECORDS.Split, rows, first + node, {
        threshold: this.#thresholds[node],
        axis: link < 0 ? 0 : word >= normal ? word - normal + 4 : word - position,
        children: link < 0 ? 0 : first + link,
        cell: link < 0 ? rowOf(~link) : 0,
      });
    }
  }
}
