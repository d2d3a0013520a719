// Checks the project against real data with known answers:
//
//     deno task conformance DIR [lighting] [lightmaps] [scenes] [images] [polygons] [cases]
import { resolve } from "node:path";

/** Checks one folder of the data, prints its figures, and gives the number of files of each kind. */
export type Suite = (folder: string) => Promise<{ passed: number; failed: number }>;

const SUITES = ["lighting", "lightmaps", "scenes", "images", "polygons", "cases"];

const [root, ...chosen] = Deno.args;
if (!root || chosen.some((name) => !SUITES.includes(name))) {
  console.error(`usage: deno task conformance DIR [${SUITES.join("] [")}]`);
  Deno.exit(2);
}
let passed = 0, failed = 0;
for (const name of chosen.length ? chosen : SUITES) {
  console.log(`\n# ${name}`);
  const { check }: { check: Suite } = await import(`./_conformance_${name}.ts`);
  const counts = await check(resolve(Deno.env.get("INIT_CWD") ?? ".", root, name));
  passed += counts.passed;
  failed += counts.failed;
}
console.log(`\n${passed} passed, ${failed} failed`);
Deno.exitCode = failed ? 1 : 0;
