// @internal Shared between modules; no part of the public API.
// Writes the items of probes and of pictures.
import type { Vec3 } from "../geometry/mesh.ts";
import { hash } from "./fingerprint.ts";
import { viewRows, WORK_RECORDS } from "./records.ts";

const { rows, offsets } = WORK_RECORDS.Item;

/** Consecutive samples of the sphere around a point. */
export interface Run {
  point: Vec3;
  seed: number;
  first: number;
  count: number;
}

/** An item for each run. */
export function pointItems(runs: Run[]): Uint32Array {
  const { words, reals } = viewRows(runs.length * rows);
  runs.forEach(({ point, seed, first, count }, i) => {
    const at = i * rows * 4;
    reals.set(point, at + offsets.origin);
    words[at + offsets.seed] = seed;
    words[at + offsets.firstSample] = first;
    words[at + offsets.samples] = count;
  });
  return words;
}

/** A flat picture a unit away: the direction to its top left corner, and along its top and side. */
export interface Pane {
  corner: Vec3;
  across: Vec3;
  down: Vec3;
}

/** Pictures of one size around a point. Their pixels are numbered line by line, pane after pane. */
export interface Panes {
  point: Vec3;
  panes: Pane[];
  width: number;
  height: number;
  seed: number;
}

/** An item for the same samples of each of a range of pixels. */
export function pixelItems(
  { point, panes, width, height, seed }: Panes,
  range: { first: number; count: number; firstSample: number; samples: number },
): Uint32Array {
  const { words, reals } = viewRows(range.count * rows);
  for (let pixel = range.first, at = 0; at < words.length; pixel++, at += rows * 4) {
    const line = Math.floor(pixel / width),
      { corner, across, down } = panes[Math.floor(line / height)];
    const s = pixel % width / width, t = line % height / height;
    for (let k = 0; k < 3; k++) {
      reals[at + offsets.origin + k] = point[k];
      reals[at + offsets.corner + k] = corner[k] + across[k] * s + down[k] * t;
      reals[at + offsets.across + k] = across[k] / width;
      reals[at + offsets.down + k] = down[k] / height;
    }
    words[at + offsets.seed] = hash(seed + pixel);
    words[at + offsets.firstSample] = range.firstSample;
    words[at + offsets.samples] = range.samples;
  }
  return words;
}
