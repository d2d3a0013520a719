// The size and error of compact HDR, against the forms that a browser's own decoders could read.
// Needs cwebp, and cjpeg of libjpeg-turbo.
import {
  createImage,
  type CubeMap,
  decodeCompactHdr,
  decodeEnvironment,
  decodeImage,
  encodeCompactHdr,
  encodePng,
  type FloatImage,
  linearToSrgb,
  panoramaToCubeMap,
  srgbToLinear,
} from "../images/mod.ts";
import { prefilterGgx } from "../lighting/prefilter_ggx.ts";
import { paintAtlas } from "../tests/images/_atlas.ts";
import { race } from "./_harness.ts";
import { writePanorama } from "./_panorama_fixture.ts";

type Coded = { bytes: number; light: ArrayLike<number> };

const folder = Deno.makeTempDirSync();

function run(program: string, args: string, input: Uint8Array): Uint8Array {
  Deno.writeFileSync(`${folder}/in`, input);
  return new Deno.Command(program, { args: args.split(" "), cwd: folder }).outputSync().stdout;
}

/** Lossless WebP with the exponent in alpha. Five bits are the fewest that err by under 2%. */
async function sharedExponent({ width, height, depth, data }: FloatImage): Promise<Coded> {
  const packed = createImage({ width, height: height * depth, format: "rgba8" });
  const light = data.map((value, i) => {
    const first = i - i % 3, most = Math.max(data[first], data[first + 1], data[first + 2], 1e-30);
    const exponent = Math.ceil(Math.log2(most / 31));
    packed.data[first / 3 * 4 + 3] = 128 + exponent;
    return (packed.data[first / 3 * 4 + i % 3] = Math.round(value / 2 ** exponent)) * 2 ** exponent;
  });
  return { bytes: run("cwebp", "-lossless -exact in -o -", await encodePng(packed)).length, light };
}

/** A JPEG for the screen and one of the gains, both at quality 95 without subsampling. */
async function gainMap({ width, height, depth, data }: FloatImage): Promise<Coded> {
  let bytes = 0;
  const throughJpeg = async (values: Float32Array) => {
    const ppm = new Blob([`P6 ${width} ${height * depth} 255\n`, Uint8ClampedArray.from(values)]);
    const file = run("cjpeg", "-quality 95 -sample 1x1 -optimize in", await ppm.bytes());
    bytes += file.length;
    return Float32Array.from((await decodeImage(file)).data);
  };
  const base = (await throughJpeg(data.map((value) => 255 * linearToSrgb(value / (1 + value)))))
    .map((byte) => srgbToLinear(byte / 255) + 1 / 64);
  const stops = data.map((value, i) => Math.log2((value + 1 / 64) / base[i]));
  const low = stops.reduce((a, b) => Math.min(a, b)), high = stops.reduce((a, b) => Math.max(a, b));
  const gains = await throughJpeg(stops.map((stop) => 255 * (stop - low) / (high - low)));
  const light = base.map((value, i) => value * 2 ** (low + (high - low) * gains[i] / 255) - 1 / 64);
  return { bytes, light };
}

function describe(coded: Coded[], { data }: FloatImage): string {
  let sum = 0, count = 0;
  data.forEach((value, i) =>
    value > 0 && (count++, sum += Math.abs(coded[0].light[i] / value - 1))
  );
  const bytes = coded.reduce((total, level) => total + level.bytes, 0);
  return `${Math.round(bytes / 1000)} kB at ${(100 * sum / count).toFixed(2)}%`;
}

async function compare(title: string, source: FloatImage | CubeMap): Promise<void> {
  const levels = "levels" in source ? source.levels : [source];
  const start = performance.now(), file = encodeCompactHdr(source), end = performance.now();
  const [seconds] = await race([() => decodeCompactHdr(file)], 2);
  const ours = describe([{ bytes: file.length, light: (await decodeImage(file)).data }], levels[0]);
  console.log(
    `${title}: ${ours} (${Math.round(end - start)} ms, back in ${1000 * seconds | 0} ms)`,
  );
  for (const [name, code] of [["WebP", sharedExponent], ["gain map", gainMap]] as const) {
    const coded = [];
    for (const level of levels) coded.push(await code(level));
    console.log(`  ${name}: ${describe(coded, levels[0])}`);
  }
}

try {
  await compare("A 2048² atlas with 0.3% of grain", paintAtlas(2048, 0.003));
  await compare("The same with 3%", paintAtlas(2048, 0.03));
  writePanorama(`${folder}/sky.hdr`, 256);
  const sky = await decodeEnvironment(Deno.readFileSync(`${folder}/sky.hdr`)) as FloatImage;
  await compare(
    "A 256 cube, prefiltered",
    await prefilterGgx(panoramaToCubeMap(sky, { size: 256 })),
  );
} finally {
  Deno.removeSync(folder, { recursive: true });
}
