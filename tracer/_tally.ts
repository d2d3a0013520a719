// Adds up what trial paths found, cell by cell.
import type { CellTree } from "./_cell_tree.ts";
import type { LampGroups } from "./_lamp_cut.ts";
import { BINS, LISTED_LIGHTS } from "./constants.ts";
import { WORK_RECORDS } from "./records.ts";

const V = WORK_RECORDS.Visit.offsets, VISIT_WORDS = WORK_RECORDS.Visit.rows * 4;

/** Sums of light by where it came from. */
export class Histogram {
  readonly sums: Float64Array;
  total = 0;
  #squares = 0;

  constructor(size: number) {
    this.sums = new Float64Array(size);
  }

  /** What a typical sample added, of those that matter: sums in this unit count as so many samples. */
  get unit(): number {
    return this.#squares / this.total || 1;
  }

  add(index: number, light: number): void {
    this.sums[index] += light;
    this.total += light;
    this.#squares += light * light;
  }
}

/** What is known of one cell. */
export class Tally {
  visits = 0;
  /** Sums of `reflected`, and of all the light that its visits brought. */
  reflected = 0;
  light = 0;
  /** Sums of positions, and then of normals. */
  readonly place = new Float64Array(6);
  readonly bounces = new Histogram(BINS);
  readonly sky = new Histogram(BINS);
  readonly lamps: Histogram;
  /** Shadow rays cast, and those that arrived: for each listed light, the lamps, and the sky. */
  readonly cast = new Float64Array(LISTED_LIGHTS + 2);
  readonly arrived = new Float64Array(LISTED_LIGHTS + 2);

  constructor(groups: number) {
    this.lamps = new Histogram(groups);
  }
}

/** Adds the visits of one call to the tallies, and gives all the light that their paths brought. */
export function addVisits(
  visits: Float32Array,
  { tree, tallies, groups }: { tree: CellTree; tallies: Tally[]; groups?: LampGroups },
): number {
  const words = new Uint32Array(visits.buffer, visits.byteOffset, visits.length);
  // What each visit's bounce led to. A visit comes after its parent; the first place is for none.
  const deeper = new Float64Array(visits.length / VISIT_WORDS + 1);
  for (let i = deeper.length - 1, at = visits.length - VISIT_WORDS; i > 0; i--, at -= VISIT_WORDS) {
    const found = visits[at + V.tally], lit = visits[at + V.tally + 1];
    const lamp = visits[at + V.tally + 2], sky = visits[at + V.tally + 3];
    const bounced = found + deeper[i], all = bounced + lit + lamp + sky;
    if (!(all < Infinity)) continue;
    deeper[words[at + V.parent]] += all;
    if (!(visits[at + V.reflected] > 0)) continue;
    const tally = tallies[tree.find(visits, at)], { place, cast, arrived } = tally;
    tally.visits++;
    tally.reflected += visits[at + V.reflected];
    tally.light += all;
    for (let k = 0; k < 3; k++) {
      place[k] += visits[at + V.position + k], place[3 + k] += visits[at + V.normal + k];
    }
    if (visits[at + V.leaving] > 0) {
      tally.bounces.add(words[at + V.bin], bounced);
      if (visits[at + V.sawSky]) tally.sky.add(words[at + V.bin], found);
    }
    if (sky > 0) tally.sky.add(words[at + V.skyBin], sky);
    if (lamp > 0) tally.lamps.add(groups!.of(words[at + V.drawn] >>> 2), lamp);
    for (let k = 0; k < 3; k++) {
      const source = k ? LISTED_LIGHTS + k - 1 : words[at + V.drawn] & 3;
      cast[source] += +(visits[at + V.offered + k] > 0);
      arrived[source] += +(visits[at + V.tally + 1 + k] > 0);
    }
  }
  return deeper[0];
}
