// Bakes each reference scene on both back ends and compares its coefficients with the expected ones.
import type { Vec3 } from "../geometry/mesh.ts";
import { bake } from "../gpu/bake.ts";
import { decodeEnvironment } from "../images/decode_environment.ts";
import { loadScene } from "../loaders/load_scene.ts";
import type { Suite } from "./conformance.ts";

/** The files of right answers, and the most that a coefficient may be off, as a share of its channel's first. */
const REFERENCES = [
  { name: "expected.json", materials: "matte", tolerance: 0.005 },
  { name: "materials.json", materials: "full", tolerance: 0.03 },
] as const;

type Expected = Record<string, { at: Vec3; sky?: string; sh: Vec3[] }>;

export const check: Suite = async (folder) => {
  const counts = { passed: 0, failed: 0 };
  for (const { name, materials, tolerance } of REFERENCES) {
    const expected: Expected = JSON.parse(await Deno.readTextFile(`${folder}/${name}`));
    for (const [file, { at, sky: skyFile, sh }] of Object.entries(expected)) {
      const scene = await loadScene(`${folder}/${file}`);
      const sky = skyFile?.includes(",")
        ? skyFile.split(",").map(Number) as Vec3
        : skyFile
        ? await decodeEnvironment(await Deno.readFile(`${folder}/${skyFile}`))
        : undefined;
      for (const backend of ["cpu", "gpu"] as const) {
        const start = performance.now();
        let outcome: string, worst = Infinity;
        try {
          const baked = await bake(scene, { at, sky, materials, backend, size: 32, samples: 256 });
          worst = Math.max(
            ...sh.flat().map((value, i) => Math.abs(baked.sh.data[i] - value) / sh[0][i % 3]),
          );
          const seconds = ((performance.now() - start) / 1000).toFixed(2);
          outcome = `worst coefficient off by ${(worst * 100).toFixed(2)}%, ${seconds} s`;
        } catch (error) {
          outcome = (error as Error).message;
        }
        counts[worst <= tolerance ? "passed" : "failed"]++;
        console.log(
          `${
            worst <= tolerance ? "ok  " : "FAIL"
          } ${file}, ${materials}, on ${backend}: ${outcome}`,
        );
      }
    }
  }
  return counts;
};
