// Bakes the lightmaps of each reference scene and reads them through the written coordinates.
import { join } from "node:path";
import type { Vec3 } from "../geometry/mesh.ts";
import { decodeEnvironment } from "../images/decode_environment.ts";
import { bakeLightmaps, encodeGltf } from "../lightmaps/mod.ts";
import { loadScene } from "../loaders/load_scene.ts";
import { LitScene } from "../tests/lightmaps/_lit_scene.ts";
import type { Suite } from "./conformance.ts";

/**
 * How to bake, and the most that any channel at any point may be off. One texel that is not denoised
 * would need 30,000 paths, so those within `reach` texels of a point are read together.
 */
const BAKES = [
  { title: "at the defaults", options: {}, reach: 0, tolerance: 0.05 },
  {
    title: "not denoised",
    options: { denoise: false, size: 224, samples: 512 },
    reach: 3,
    tolerance: 0.03,
  },
];

/** The mean light on a square around a point of a surface that faces along an axis. */
function meanAround(
  lit: LitScene,
  { position, normal, steps }: { position: Vec3; normal: Vec3; steps: number[] },
): Vec3 {
  const [u, v] = [0, 1, 2].filter((axis) => Math.abs(normal[axis]) < 0.5);
  const readings = steps.flatMap((s) =>
    steps.map((t) =>
      lit.at(
        position.map((value, axis) => value + (axis === u ? s : axis === v ? t : 0)) as Vec3,
        normal,
      )
    )
  );
  return [0, 1, 2].map((k) =>
    readings.reduce((sum, light) => sum + light[k], 0) / readings.length
  ) as Vec3;
}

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
    for (const { title, options, reach, tolerance } of BAKES) {
      const start = performance.now(),
        { layout, pages } = await bakeLightmaps(scene, { ...options, sky });
      const lit = await LitScene.read(await encodeGltf(scene, { layout }), pages);
      const steps = Array.from({ length: 2 * reach + 1 }, (_, i) => (i - reach) / layout.density);
      const worst = Math.max(
        ...points.flatMap(({ position, normal, irradiance }) =>
          meanAround(lit, { position, normal, steps }).map((value, k) =>
            Math.abs(value / irradiance[k] - 1)
          )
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
