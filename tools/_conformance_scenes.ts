// Loads each scene and compares its area and bounds with those in `expected.json`.
import { join } from "node:path";
import { loadScene } from "../loaders/load_scene.ts";
import type { Suite } from "./conformance.ts";

interface Expected {
  area: number;
  min: number[];
  max: number[];
  /** Relative for the area; times the diagonal for the bounds. */
  tolerance: number;
}

/** What is wrong with the scene at a path; empty if nothing is. */
async function compare(path: string, { area, min, max, tolerance }: Expected): Promise<string[]> {
  const found = (await loadScene(path)).stats(), faults = [];
  const round = (values: number[]) => values.map((value) => Number(value.toPrecision(6))).join(" ");
  if (!(Math.abs(found.area - area) <= tolerance * area)) {
    faults.push(`area ${round([found.area])}, expected ${round([area])}`);
  }
  const slack = tolerance * Math.hypot(...max.map((high, axis) => high - min[axis]));
  for (const [name, expected] of [["min", min], ["max", max]] as const) {
    if (expected.every((value, axis) => Math.abs(found[name][axis] - value) <= slack)) continue;
    faults.push(`${name} ${round(found[name])}, expected ${round(expected)}`);
  }
  return faults;
}

export const check: Suite = async (folder) => {
  const text = await Deno.readTextFile(join(folder, "expected.json"));
  const scenes = Object.entries<Expected>(JSON.parse(text));
  let failed = 0;
  for (const [name, expected] of scenes) {
    const faults = await compare(join(folder, name), expected).catch((error) => [String(error)]);
    if (faults.length === 0) continue;
    failed++;
    console.log(`FAIL ${name}: ${faults.join("; ")}`);
  }
  console.log(
    `${scenes.length - failed} of ${scenes.length} scenes have the expected area and bounds`,
  );
  return { passed: scenes.length - failed, failed };
};
