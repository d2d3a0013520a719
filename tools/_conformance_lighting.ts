// Bakes each reference scene on both back ends and compares its coefficients with the expected ones.
import type { Vec3 } from "../geometry/mesh.ts";
import { bake } from "../gpu/bake.ts";
import { decodeEnvironment } from "../images/decode_environment.ts";
import { loadScene } from "../loaders/load_scene.ts";
import type { Suite } from "./conformance.ts";

/** The most that a coefficient may be off, as a share of its channel's first. */
const TOLERANCE = 0.02;

type Expected = Record<string, { at: Vec3; sky?: string; sh: Vec3[] }>;

export const check: Suite = async (folder) => {
  const expected: Expected = JSON.parse(await Deno.readTextFile(`${folder}/expected.json`));
  const counts = { passed: 0, failed: 0 };
  for (const [file, { at, sky: skyFile, sh }] of Object.entries(expected)) {
    const scene = await loadScene(`${folder}/${file}`);
    const sky = skyFile
      ? await decodeEnvironment(await Deno.readFile(`${folder}/${skyFile}`))
      : undefined;
    for (const backend of ["cpu", "gpu"] as const) {
      const start = performance.now();
      let outcome: string, worst = Infinity;
      try {
        const baked = await bake(scene, { at, sky, backend, size: 32, samples: 256, bounces: 64 });
        worst = Math.max(
          ...sh.flat().map((value, i) => Math.abs(baked.sh.data[i] - value) / sh[0][i % 3]),
        );
        const seconds = ((performance.now() - start) / 1000).toFixed(2);
        outcome = `worst coefficient off by ${(worst * 100).toFixed(2)}%, ${seconds} s`;
      } catch (error) {
        outcome = (error as Error).message;
      }
      counts[worst <= TOLERANCE ? "passed" : "failed"]++;
      console.log(`${worst <= TOLERANCE ? "ok  " : "FAIL"} ${file} on ${backend}: ${outcome}`);
    }
  }
  return counts;
};
