// Decodes each real image, and compares its size and mean with what OpenImageIO found.
import { join } from "node:path";
import { convertImage } from "../images/convert_image.ts";
import { decodeImage } from "../images/decode_image.ts";
import type { Suite } from "./conformance.ts";

interface Expected {
  width: number;
  height: number;
  mean: number[];
}

const TOLERANCE = 0.01;

/** The largest relative error of the mean over the three channels. Throws if the size is wrong. */
async function meanError(path: string, expected: Expected): Promise<number> {
  const { width, height, data } = convertImage(
    await decodeImage(await Deno.readFile(path)),
    "rgb32f",
  );
  if (width !== expected.width || height !== expected.height) {
    throw new Error(`${width}×${height}, not ${expected.width}×${expected.height}`);
  }
  const sums = [0, 0, 0];
  for (let i = 0; i < data.length; i++) sums[i % 3] += data[i];
  return Math.max(
    ...expected.mean.map((mean, i) =>
      Math.abs(sums[i] / (width * height) - mean) / (Math.abs(mean) || 1)
    ),
  );
}

export const check: Suite = async (folder) => {
  const files: Record<string, Expected> = JSON.parse(
    await Deno.readTextFile(join(folder, "expected.json")),
  );
  let passed = 0, failed = 0, worst = 0;
  for (const [name, expected] of Object.entries(files)) {
    try {
      const error = await meanError(join(folder, name), expected);
      if (!(error <= TOLERANCE)) throw new Error(`the mean is off by ${(100 * error).toFixed(2)}%`);
      worst = Math.max(worst, error);
      passed++;
    } catch (error) {
      console.log(`FAIL ${name}: ${(error as Error).message}`);
      failed++;
    }
  }
  console.log(
    `${passed} of ${passed + failed} images; worst mean off by ${(100 * worst).toFixed(3)}%`,
  );
  return { passed, failed };
};
