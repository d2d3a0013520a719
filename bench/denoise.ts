// The denoiser. Lightmaps: against Open Image Denoise's RTLightmap filter on the same noisy page.
// Cube maps: 16 samples denoised against 256 without.
import type { Vec3 } from "../geometry/mesh.ts";
import { decodeEnvironment } from "../images/decode_environment.ts";
import { bakeOnCpu } from "../lighting/bake_on_cpu.ts";
import { finishLightmaps, traceLightmaps, unwrapScene } from "../lightmaps/mod.ts";
import { loadScene } from "../loaders/load_scene.ts";
import { dataFolder } from "./_harness.ts";
import { errorMeter } from "./_lightmap_error.ts";
import { oidnLightmap } from "./_oidn.ts";

const JOBS: { file: string; size: number; at: Vec3; sunset?: boolean }[] = [
  { file: "lighting/box_room.gltf", size: 192, at: [0.3, 1.2, 0.5] },
  { file: "lighting/sunroom.gltf", size: 192, at: [-1, 1.3, -0.5], sunset: true },
  { file: "real/sponza.glb", size: 384, at: [0, 1.7, 0], sunset: true },
];
const SAMPLES = 32, REFERENCE_SAMPLES = 96, CUBE_SIZE = 128, SEEDS = [1, 2];
const percent = (share: number) => `${(100 * share).toFixed(1)}%`;

for (const { file, size, at, sunset } of JOBS) {
  const scene = await loadScene(`${dataFolder()}/${file}`, { textureSize: 512 });
  const sky = sunset
    ? await decodeEnvironment(await Deno.readFile(`${dataFolder()}/lighting/sunset.hdr`))
    : undefined;

  const options = { layout: await unwrapScene(scene, { size }), sky, backend: "cpu" } as const,
    references: Float32Array[] = [];
  for (const seed of SEEDS) {
    const traced = await traceLightmaps(scene, {
      ...options,
      seed,
      samples: REFERENCE_SAMPLES,
      denoise: false,
    });
    references.push((await finishLightmaps(traced)).pages[0].data);
  }
  const traced = await traceLightmaps(scene, { ...options, samples: SAMPLES });
  const { pages: [noisy], covered: [covered] } = await finishLightmaps(traced, { denoise: false });
  const { data } = (await finishLightmaps(traced)).pages[0], theirs = oidnLightmap(noisy);
  const errorOf = errorMeter(data, (pixel) => !!covered[pixel]), error = errorOf(data, references);
  const peer = theirs && errorOf(theirs, references);
  const ratio = peer
    ? `${(error / peer).toFixed(2)}× the error of RTLightmap (${percent(peer)})`
    : "set OIDN_LIBRARY for the peer";
  console.log(
    `${file}, lightmap: ${percent(errorOf(noisy.data, references))} to ${percent(error)}; ${ratio}`,
  );

  const cube = async (more: object) =>
    (await bakeOnCpu(scene, { at, sky, size: CUBE_SIZE, ...more })).cubeMap.levels[0].data;
  const smooth = await cube({ samples: 16, denoise: true }),
    plain = [await cube({ samples: 256, seed: 1 }), await cube({ samples: 256, seed: 2 })];
  // Compressed, the edges of lamps do not decide it.
  const mean = plain[0].reduce((sum, value) => sum + value, 0) / plain[0].length;
  const [x, a, b] = [smooth, ...plain].map((data) => data.map((value) => value / (value + mean)));
  const denoised = x.reduce((sum, value, i) => sum + (value - a[i]) * (value - b[i]), 0);
  const noise = a.reduce((sum, value, i) => sum + (value - b[i]) ** 2 / 2, 0);
  console.log(
    `${file}, cube map: 16 samples denoised have ${
      Math.sqrt(denoised / noise).toFixed(2)
    }× the error of 256 without`,
  );
}
