// Bakes the lightmaps of each reference scene and reads them through the written coordinates.
import { join } from "node:path";
import type { Vec3 } from "../geometry/mesh.ts";
import { decodeEnvironment } from "../images/decode_environment.ts";
import { bakeLightmaps, encodeGltf } from "../lightmaps/mod.ts";
import { loadScene } from "../loaders/load_scene.ts";
import { LitScene } from "../tests/lightmaps/_lit_scene.ts";
import type { Suite } from "./conformance.ts";

/** How to bake, and the most that any channel at any point may be off. */
const BAKES = [
  { title: "not denoised", options: { denoise: false, size: 96, samples: 8192 }, tolerance: 0.03 },
  { title: "at the defaults", options: {}, tolerance: 0.05 },
];

type Expected = Record<
  string,
  { sky?: string; points: { position: Vec3; normal: Vec3; irradiance: Vec3 }[] }
>;

export const check: Suite = async (own) => {
  const folder = join(own, "../lighting"), counts = { passed: 0, failed: 0 };
  const expected: Expected = JSON.parse(await Deno.readTextFile(`${folder}/irradiance.json`));
  for (const [file, { sky: skyFile, points }] of Object.entries(expected)) {
    const scene = await loadScene(`${folder}/${file}`, { keepDocument: true });
    const sky = skyFile
      ? await decodeEnvironment(await Deno.readFile(`${folder}/${skyFile}`))
      : undefined;
    for (const { title, options, tolerance } of BAKES) {
      const start = performance.now(),
        { layout, pages } = await bakeLightmaps(scene, { ...options, sky });
      const lit = await LitScene.read(await encodeGltf(scene, { layout }), pages);
      const worst = Math.max(
        ...points.flatMap(({ position, normal, irradiance }) =>
          lit.at(position, normal).map((value, k) => Math.abs(value / irradiance[k] - 1))
        ),
      );
      const seconds = ((performance.now() - start) / 1000).toFixed(1);
      counts[worst <= tolerance ? "passed" : "failed"]++;
      console.log(
        `${worst <= tolerance ? "ok  " : "FAIL"} ${file}, ${title}: worst point off by ${
          (worst * 100).toFixed(2)
        }%, ${seconds} s`,
      );
    }
  }
  return counts;
};
