// The cpu baker against Blender's Cycles on the same cores: paths a second, and noise a path.
import type { Vec3 } from "../geometry/mesh.ts";
import { cubeSolidAngles } from "../images/cube_geometry.ts";
import { convertImage } from "../images/convert_image.ts";
import { decodeImage } from "../images/decode_image.ts";
import { bakeOnCpu } from "../lighting/bake_on_cpu.ts";
import { loadScene } from "../loaders/load_scene.ts";
import { dataFolder, report } from "./_harness.ts";

const FILE = `${dataFolder()}/lighting/box_room.gltf`;
const AT: Vec3 = [0.3, 1.1, 0.2];
const SEEDS = [1, 2];
const SAMPLES = 256;
// A cube of this size and a panorama of this width have nearly as many pixels: 24,576 and 24,642.
const SIZE = 64, WIDTH = 222;

interface Outcome {
  seconds: number;
  mean: number;
  /** The standard deviation of a pixel, over the sphere. */
  noise: number;
}

/** Measures noise by the difference of two renders, each pixel weighed by its solid angle. */
function measure(
  renders: ArrayLike<number>[],
  weightOf: (pixel: number) => number,
): Omit<Outcome, "seconds"> {
  let weights = 0, total = 0, squares = 0;
  for (let pixel = 0; pixel < renders[0].length / 3; pixel++) {
    const [a, b] = renders.map((data) =>
      (data[pixel * 3] + data[pixel * 3 + 1] + data[pixel * 3 + 2]) / 3
    );
    const weight = weightOf(pixel);
    weights += weight;
    total += weight * (a + b) / 2;
    squares += weight * (a - b) ** 2 / 2;
  }
  return { mean: total / weights, noise: Math.sqrt(squares / weights) };
}

async function ours(): Promise<Outcome> {
  const scene = await loadScene(FILE), renders: Float32Array[] = [];
  let seconds = Infinity;
  for (const seed of SEEDS) {
    const start = performance.now();
    const { cubeMap } = await bakeOnCpu(scene, { at: AT, size: SIZE, samples: SAMPLES, seed });
    seconds = Math.min(seconds, (performance.now() - start) / 1000);
    renders.push(cubeMap.levels[0].data);
  }
  const solidAngles = cubeSolidAngles(SIZE);
  return { seconds, ...measure(renders, (texel) => solidAngles[texel % SIZE ** 2]) };
}

async function cycles(folder: string): Promise<Outcome & { version: string }> {
  const settings = [FILE, folder, ...AT, WIDTH, SAMPLES, navigator.hardwareConcurrency, ...SEEDS];
  const args = ["-b", "-P", `${import.meta.dirname}/_cycles.py`, "--", ...settings.map(String)];
  const { stdout, stderr } = await new Deno.Command("blender", { args }).output();
  const log = new TextDecoder().decode(stdout), version = log.match(/^version (.*)/m)?.[1];
  if (!version) throw new Error(`Blender failed:\n${new TextDecoder().decode(stderr)}`);
  const seconds = Math.min(...[...log.matchAll(/^seconds (.*)/gm)].map((match) => +match[1]));
  const renders = await Promise.all(
    SEEDS.map(async (seed) =>
      convertImage(await decodeImage(await Deno.readFile(`${folder}/${seed}.exr`)), "rgb32f").data
    ),
  );
  const weightOf = (pixel: number): number =>
    Math.sin((Math.floor(pixel / WIDTH) + 0.5) / WIDTH * 2 * Math.PI);
  return { seconds, version, ...measure(renders, weightOf) };
}

const folder = await Deno.makeTempDir();
try {
  const theirs = await cycles(folder), mine = await ours();
  const rate = ({ seconds }: Outcome): string =>
    (6 * SIZE ** 2 * SAMPLES / seconds / 1e6).toFixed(2);
  report("box_room.gltf, 64 bounces", {
    ours: mine.seconds,
    theirs: theirs.seconds,
    peer: `Cycles ${theirs.version}`,
  });
  console.log(`  million paths a second: ${rate(mine)} against ${rate(theirs)}`);
  console.log(`  noise of a pixel: ${mine.noise.toFixed(4)} against ${theirs.noise.toFixed(4)}`);
  console.log(`  mean radiance: ${mine.mean.toFixed(4)} against ${theirs.mean.toFixed(4)}`);
} finally {
  await Deno.remove(folder, { recursive: true });
}
