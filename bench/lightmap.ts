// `lightmap` against Cycles baking Sponza on the same coordinates, whole command against whole command,
// both matte. Each is held against its own converged result. Cycles is run with a few samples, and
// charged for as many as would bring its noise down to our error. `lightmap.ts SIZE` takes another size.
import { resolve } from "node:path";
import { convertImage, decodeEnvironment, decodeImage } from "../images/mod.ts";
import { encodeGltf, finishLightmaps, traceLightmaps, unwrapScene } from "../lightmaps/mod.ts";
import { loadScene } from "../loaders/load_scene.ts";
import { dataFolder } from "./_harness.ts";
import { errorMeter } from "./_lightmap_error.ts";

const SCENE = resolve(dataFolder(), "real/sponza.glb"),
  SKY = resolve(dataFolder(), "lighting/sunset.hdr");
const SIZE = +(Deno.args[0] ?? 1024), REFERENCE_SAMPLES = 16, CYCLES_SAMPLES = 8, SEEDS = [1, 2];

async function timed(
  program: string,
  options: Deno.CommandOptions,
): Promise<{ seconds: number; log: string }> {
  const start = performance.now(),
    { success, stdout, stderr } = await new Deno.Command(program, options).output();
  if (!success) throw new Error(`${program} failed:\n${new TextDecoder().decode(stderr)}`);
  return { seconds: (performance.now() - start) / 1000, log: new TextDecoder().decode(stdout) };
}

const folder = await Deno.makeTempDir();
try {
  const flags = ["--sky", SKY, "--size", `${SIZE}`, "--matte", "--backend", "cpu", "--out", folder];
  const ours = await timed(Deno.execPath(), {
    args: ["run", "-qA", `${import.meta.dirname}/../cli/mod.ts`, "lightmap", SCENE, ...flags],
  });
  const page = convertImage(
    await decodeImage(await Deno.readFile(`${folder}/lightmap-0.exr`)),
    "rgb32f",
  );

  // Written anew, the scene has neither Draco nor WebP, which Debian's Blender cannot read.
  await Deno.writeFile(
    `${folder}/plain.glb`,
    await encodeGltf(await loadScene(`${folder}/scene.glb`, { materials: "matte" })),
  );
  const settings = [
    `${folder}/plain.glb`,
    SKY,
    folder,
    page.width,
    page.height,
    CYCLES_SAMPLES,
    ...SEEDS,
  ];
  const args = [
    "-b",
    "--python-exit-code",
    "1",
    "-P",
    `${import.meta.dirname}/_cycles_lightmap.py`,
    "--",
    ...settings.map(String),
  ];
  // Blender takes the first Python on the path for its own.
  const blender = await timed("blender", { args, env: { PATH: "/usr/bin:/bin" } });
  const [once, first, second] = [...blender.log.matchAll(/^seconds (\S+)/gm)].map((match) =>
    +match[1]
  );
  const theirs = SEEDS.map((seed) =>
    new Float32Array(Deno.readFileSync(`${folder}/${seed}.rgb`).buffer)
  );

  const scene = await loadScene(SCENE, { materials: "matte" }),
    layout = await unwrapScene(scene, { size: SIZE });
  const options = {
    layout,
    sky: await decodeEnvironment(await Deno.readFile(SKY)),
    samples: REFERENCE_SAMPLES,
    denoise: false,
  };
  const references: Float32Array[] = [];
  for (const seed of SEEDS) {
    references.push(
      (await finishLightmaps(await traceLightmaps(scene, { ...options, seed, backend: "cpu" })))
        .pages[0].data,
    );
  }

  // Cycles leaves out the texels whose middles no triangle has.
  const counts = (pixel: number) => theirs[0][3 * pixel + 1] + theirs[1][3 * pixel + 1] > 0,
    errorOf = errorMeter(page.data, counts);
  const error = errorOf(page.data, references),
    noise = errorOf(theirs[0], [theirs[1], theirs[1]]) / Math.SQRT2;
  const needed = CYCLES_SAMPLES * (noise / error) ** 2,
    perSample = ((first + second) / 2 - once) / (CYCLES_SAMPLES - 1);
  const seconds = blender.seconds - first - second + perSample * (needed - 1);
  const meanRatio = theirs[0].map((value, at) =>
    counts(at / 3 | 0) ? (value + theirs[1][at]) / 2 : 0
  ).reduce((sum, value) => sum + value, 0) /
    page.data.reduce((sum, value, at) =>
      counts(at / 3 | 0) ? sum + value : sum, 0);
  console.log(
    `Sponza at ${SIZE}²: ${(seconds / ours.seconds).toFixed(1)}× Cycles to an error of ${
      (100 * error).toFixed(1)
    }%`,
  );
  console.log(`  ours: ${ours.seconds.toFixed(1)} s; ${ours.log.split("\n")[0]}`);
  console.log(
    `  Cycles: ${seconds.toFixed(0)} s for ${needed.toFixed(0)} samples, at ${
      perSample.toFixed(2)
    } s each; its mean is ${meanRatio.toFixed(3)} of ours`,
  );
} finally {
  await Deno.remove(folder, { recursive: true });
}
