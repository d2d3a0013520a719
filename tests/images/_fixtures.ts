import { assert, assertEquals } from "@std/assert";
import {
  createImage,
  type CubeMap,
  decodeImage,
  type FloatImage,
  type Image,
  type ImageFormat,
  type ImageSize,
  resizeImage,
} from "../../images/mod.ts";
import { InputError } from "../../streams/input_error.ts";
import { programTest } from "../_optional.ts";
import { seededRandom } from "../_random.ts";

/** An image of noise: any byte, or floats up to 4. */
export function noise(
  size: Omit<ImageSize, "depth"> & { depth?: number },
  format: ImageFormat = "rgb32f",
) {
  const image: Image = createImage({ ...size, format });
  const random = seededRandom(size.width), top = format.endsWith("8") ? 256 : 4;
  for (let i = 0; i < image.data.length; i++) image.data[i] = top * random();
  return image;
}

/** A picture of soft blotches, which lossy codecs keep well. */
export function blotches(size: { width: number; height: number }, format: ImageFormat): Image {
  return resizeImage(noise({ width: 4, height: 3 }, format), size);
}

/** A cube map of noise with every mip level. */
export function noisyCube(size: number, format: ImageFormat = "rgb32f"): CubeMap<Image> {
  const levels = [];
  for (let width = size; width > 0; width >>= 1) {
    levels.push(noise({ width, height: width, depth: 6 }, format));
  }
  return { size, levels };
}

/** A panorama whose colour is a function of the direction. */
export function paintPanorama(
  width: number,
  height: number,
  color: (d: number[]) => number[],
): FloatImage {
  const image = createImage({ width, height });
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const polar = Math.PI * (y + 0.5) / height,
        longitude = 2 * Math.PI * ((x + 0.5) / width - 0.5);
      const radius = Math.sin(polar);
      const direction = [
        radius * Math.cos(longitude),
        Math.cos(polar),
        radius * Math.sin(longitude),
      ];
      image.data.set(color(direction), 3 * (y * width + x));
    }
  }
  return image;
}

/** Asserts that two arrays differ nowhere by more than the tolerance. */
export function assertClose(
  actual: ArrayLike<number>,
  expected: ArrayLike<number>,
  tolerance: number,
  label = "",
) {
  assertEquals(
    actual.length,
    expected.length,
    `${label}: ${actual.length} values, not ${expected.length}`,
  );
  for (let i = 0; i < actual.length; i++) {
    if (Math.abs(actual[i] - expected[i]) <= tolerance) continue;
    assert(false, `${label}: value ${i} is ${actual[i]}, not ${expected[i]}`);
  }
}

/**
 * Changes a few bytes of a file, mostly early ones, and asserts that no foreign error comes of it.
 */
export async function assertSurvivesDamage(file: Uint8Array, random: () => number): Promise<void> {
  const changed = file.slice();
  do changed[Math.floor(random() ** 2 * file.length)] = 256 * random() ** 3; while (random() < 0.5);
  await decodeImage(changed).catch((error) => assert(error instanceof InputError, error.stack));
}

/** Joins texts, one byte a character, and arrays of bytes. */
export function bytes(...parts: (string | Iterable<number>)[]): Uint8Array {
  return Uint8Array.from(
    parts.flatMap((part) =>
      typeof part === "string" ? [...part].map((c) => c.charCodeAt(0)) : [...part]
    ),
  );
}

/** A folder in which to run an outside program. */
export interface Workshop {
  write(name: string, contents: Uint8Array): void;
  read(name: string): Uint8Array;
  /** Runs the program, or another of its package, with arguments separated by spaces. */
  run(args: string, other?: string): string;
}

const PACKAGES = {
  oiiotool: "openimageio-tools",
  nvddsinfo: "libnvtt-bin",
  cmgen: "libfilament-tools",
  convert: "imagemagick",
  avifenc: "libavif-bin",
  cwebp: "webp",
  cjpeg: "libjpeg-turbo-progs",
};

/** A test that runs an outside program in a folder of its own. */
export function peerTest(
  name: string,
  program: keyof typeof PACKAGES,
  test: (workshop: Workshop) => Promise<void>,
) {
  programTest(
    name,
    { program, debianPackage: PACKAGES[program] },
    (path) => inWorkshop(path, test),
  );
}

/** Gives a test a folder in which to run a program. */
export async function inWorkshop(program: string, test: (workshop: Workshop) => Promise<void>) {
  const cwd = Deno.makeTempDirSync();
  try {
    await test({
      write: (file, contents) => Deno.writeFileSync(`${cwd}/${file}`, contents),
      read: (file) => Deno.readFileSync(`${cwd}/${file}`),
      run(args, other = program) {
        const command = new Deno.Command(other, { args: args.split(" "), cwd });
        const { success, stdout, stderr } = command.outputSync();
        assert(success, `${other} ${args}: ${new TextDecoder().decode(stderr)}`);
        return new TextDecoder().decode(stdout);
      },
    });
  } finally {
    Deno.removeSync(cwd, { recursive: true });
  }
}

/** The numbers of each pixel that `oiiotool --dumpdata` printed. Bytes are from 0 to 255. */
export function dumpedPixels(dump: string): number[] {
  return [...dump.matchAll(/Pixel \(.*?\): ([^(\n]*)/g)].flatMap(([, values]) =>
    values.trim().split(" ").map(Number)
  );
}
