// `cubelight bake` against Filament's cmgen on a 4096×2048 .hdr, whole process against whole
// process; the error of both prefilters; and the memory that a 16384×8192 .hdr takes as a stream.
import { decodeCubeMap } from "../images/decode_cube_map.ts";
import { convertImage } from "../images/convert_image.ts";
import type { FloatImage } from "../images/image.ts";
import { prefilterRoughness } from "../lighting/prefilter_roughness.ts";
import { findProgram } from "../tests/_optional.ts";
import { seededRandom } from "../tests/_random.ts";
import { bruteForceGgx, directionOf } from "../tests/lighting/_environments.ts";
import { race, report } from "./_harness.ts";
import { writePanorama } from "./_panorama_fixture.ts";
import { peakMemoryOf } from "./_peak_memory.ts";

const CLI = import.meta.resolve("../cli/mod.ts");
/** The roughness of cmgen's five levels. */
const CMGEN_ROUGHNESS = [0, 1, 2, 3, 4].map((level) => 1 - Math.sqrt(1 - level / 4));
const TEXELS_A_LEVEL = 100;

const folder = Deno.makeTempDirSync(), input = `${folder}/sky.hdr`;

/** Runs a program to its end, and gives what it printed. */
async function run(program: string, ...args: string[]): Promise<string> {
  const { success, stdout, stderr } = await new Deno.Command(program, { args }).output();
  if (!success) throw new Error(new TextDecoder().decode(stderr));
  return new TextDecoder().decode(stdout);
}

function bake(...flags: string[]): Promise<string> {
  return run(
    Deno.execPath(),
    "run",
    "-qA",
    CLI,
    "bake",
    input,
    "--force",
    "--out",
    // A bake removes the files of the one before it.
    flags.includes("ktx") ? `${folder}/ktx` : folder,
    ...flags,
  );
}

/** The error of a file's levels at random texels, against the integral over its own level 0. */
async function errorOf(path: string, roughness: number[]): Promise<string> {
  const cube = await decodeCubeMap(Deno.readFileSync(path)), random = seededRandom(1);
  const levels = cube.levels.map((level) => convertImage(level, "rgb32f") as FloatImage);
  const exact = bruteForceGgx(levels[0]), errors: number[] = [];
  for (let level = 1; level < roughness.length; level++) {
    const { width, data } = levels[level];
    for (let i = 0; i < TEXELS_A_LEVEL; i++) {
      const texel = Math.floor(random() * 6 * width * width);
      const color = exact(directionOf(texel, width), roughness[level]);
      errors.push(...color.map((value, c) => 100 * Math.abs(data[3 * texel + c] / value - 1)));
    }
  }
  const mean = errors.reduce((sum, error) => sum + error) / errors.length;
  return `mean ${mean.toFixed(2)}%, largest ${Math.max(...errors).toFixed(2)}%`;
}

async function againstCmgen(): Promise<void> {
  writePanorama(input, 2048);
  const [sh, cmgenSh] = await race([
    () => bake("--sh-only"),
    () => run("cmgen", "--sh=3", input),
  ], 3);
  report("bake --sh-only", { ours: sh, theirs: cmgenSh, peer: "cmgen --sh=3" });

  const prefilter = ["--prefilter", "--size", "256"], peer = "cmgen -x --format=ktx --size=256";
  const [ours, matched, theirs] = await race([
    () => bake(...prefilter),
    () => bake(...prefilter, "--format", "ktx", "--roughness", CMGEN_ROUGHNESS.join()),
    () => run("cmgen", "-q", "-x", `${folder}/cmgen`, "--format=ktx", "--size=256", input),
  ], 2);
  report("bake --prefilter --size 256", { ours, theirs, peer });
  report("  at cmgen's roughness", { ours: matched, theirs, peer });
  console.log(`Error, ours: ${await errorOf(`${folder}/cubemap.ktx2`, prefilterRoughness(256))}`);
  console.log(
    `  at cmgen's roughness: ${await errorOf(`${folder}/ktx/cubemap.ktx`, CMGEN_ROUGHNESS)}`,
  );
  console.log(`Error, cmgen: ${await errorOf(`${folder}/cmgen/cmgen_ibl.ktx`, CMGEN_ROUGHNESS)}`);
}

async function asStream(): Promise<void> {
  writePanorama(input, 8192);
  const args = JSON.stringify(["bake", input, "--sh-only", "--force", "--out", folder]);
  const code = `await (await import(${JSON.stringify(CLI)})).runCli(${args})`;
  let peak = 0;
  const [seconds] = await race([async () => peak = await peakMemoryOf(code) / 1e6], 1);
  const file = Deno.statSync(input).size / 1e6;
  console.log(
    `SH of a 16384×8192 .hdr of ${file.toFixed(0)} MB: ${seconds.toFixed(2)} s, ` +
      `at most ${peak.toFixed(0)} MB resident`,
  );
}

try {
  if (findProgram("cmgen")) await againstCmgen();
  else console.log("Skipped the comparison with cmgen: apt-get install libfilament-tools");
  await asStream();
} finally {
  Deno.removeSync(folder, { recursive: true });
}
