// The cpu baker against Blender's Cycles on the same cores: the time to a clean result, as time ×
// variance. `bake.ts FILE x,y,z [SKY]` measures another scene.
import { resolve } from "node:path";
import type { Vec3 } from "../geometry/mesh.ts";
import { cubeSolidAngles } from "../images/cube_geometry.ts";
import { convertImage } from "../images/convert_image.ts";
import { decodeEnvironment } from "../images/decode_environment.ts";
import { decodeImage } from "../images/decode_image.ts";
import { bakeOnCpu } from "../lighting/bake_on_cpu.ts";
import { encodeGltf } from "../lightmaps/encode_gltf.ts";
import { loadScene } from "../loaders/load_scene.ts";
import { dataFolder } from "./_harness.ts";

const data = resolve(dataFolder()), SUNSET = `${data}/lighting/sunset.hdr`;
const JOBS = Deno.args.length ? [Deno.args] : [
  [`${data}/real/sponza.glb`, "0,1.7,0", SUNSET],
  [`${data}/lighting/sunroom.gltf`, "-1,1.3,-0.5", SUNSET],
  [`${data}/lighting/many_lamps.gltf`, "1.6,1.4,2.3"],
];
const SEEDS = [1, 2];
// The defaults of `bake`. A panorama of this width has nearly as many pixels: 98,568 and 98,304.
const SIZE = 128, SAMPLES = 64, WIDTH = 444;

interface Renders {
  /** Of one sample, and then of each seed. */
  seconds: number[];
  pictures: ArrayLike<number>[];
  solidAngle(pixel: number): number;
}

/** The mean over the seeds with set-up taken off, and the variance by their pictures' difference. */
function measure({ seconds: [once, ...all], pictures, solidAngle }: Renders) {
  const pixels = pictures[0].length / 3;
  const average = (of: (a: number, b: number) => number): number => {
    let total = 0, weights = 0;
    for (let i = 0; i < pixels; i++) {
      const [a, b] = pictures.map((rgb) => (rgb[i * 3] + rgb[i * 3 + 1] + rgb[i * 3 + 2]) / 3);
      total += solidAngle(i) * of(a, b);
      weights += solidAngle(i);
    }
    return total / weights;
  };
  const mean = average((a, b) => (a + b) / 2);
  return {
    seconds: ((all[0] + all[1]) / 2 - once) * SAMPLES / (SAMPLES - 1),
    mean,
    // Compressed, the edges of lamps do not decide it.
    variance: average((a, b) => (a / (a + mean) - b / (b + mean)) ** 2 / 2),
  };
}

async function ours(file: string, at: Vec3, skyFile?: string): Promise<Renders> {
  const scene = await loadScene(file), seconds: number[] = [], pictures: Float32Array[] = [];
  const sky = skyFile ? await decodeEnvironment(await Deno.readFile(skyFile)) : undefined;
  for (const seed of [0, 0, ...SEEDS]) {
    const start = performance.now();
    const { cubeMap } = await bakeOnCpu(scene, {
      at,
      sky,
      size: SIZE,
      samples: seed ? SAMPLES : 1,
      seed,
    });
    seconds.push((performance.now() - start) / 1000);
    if (seed) pictures.push(cubeMap.levels[0].data);
  }
  const solidAngles = cubeSolidAngles(SIZE);
  return {
    seconds: seconds.slice(1),
    pictures,
    solidAngle: (texel) => solidAngles[texel % SIZE ** 2],
  };
}

async function cycles(file: string, at: Vec3, sky: string, folder: string): Promise<Renders> {
  // Written anew, a scene has neither Draco nor WebP, which Debian's Blender cannot read.
  await Deno.writeFile(`${folder}/scene.glb`, await encodeGltf(await loadScene(file)));
  const settings = [
    `${folder}/scene.glb`,
    sky,
    folder,
    ...at,
    WIDTH,
    SAMPLES,
    navigator.hardwareConcurrency,
    ...SEEDS,
  ];
  const args = ["-b", "-P", `${import.meta.dirname}/_cycles.py`, "--", ...settings.map(String)];
  // Blender takes the first Python on the path for its own.
  const { stdout, stderr } = await new Deno.Command("blender", {
    args,
    env: { PATH: "/usr/bin:/bin" },
  }).output();
  const log = new TextDecoder().decode(stdout);
  if (!/^version/m.test(log)) {
    throw new Error(`Blender failed:\n${new TextDecoder().decode(stderr)}`);
  }
  return {
    seconds: [...log.matchAll(/^seconds (\S+)/gm)].map((match) => +match[1]).slice(1),
    pictures: await Promise.all(
      SEEDS.map(async (seed) =>
        convertImage(await decodeImage(await Deno.readFile(`${folder}/${seed}.exr`)), "rgb32f").data
      ),
    ),
    solidAngle: (pixel) => Math.sin((Math.floor(pixel / WIDTH) + 0.5) / WIDTH * 2 * Math.PI),
  };
}

const folder = await Deno.makeTempDir();
try {
  for (const [file, place, sky = ""] of JOBS) {
    const at = place.split(",").map(Number) as Vec3;
    const theirs = measure(await cycles(file, at, sky && resolve(sky), folder)),
      mine = measure(await ours(file, at, sky));
    const ratio = theirs.seconds * theirs.variance / (mine.seconds * mine.variance);
    console.log(`${file.split("/").at(-1)}: ${ratio.toFixed(1)}× Cycles`);
    for (const name of ["seconds", "variance", "mean"] as const) {
      console.log(`  ${name}: ${mine[name].toPrecision(3)} against ${theirs[name].toPrecision(3)}`);
    }
  }
} finally {
  await Deno.remove(folder, { recursive: true });
}
