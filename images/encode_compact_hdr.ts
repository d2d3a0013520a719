import { toLogLevels, writeCompact } from "./_compact_levels.ts";
import { checkCubeMap } from "./cube.ts";
import { fitRange, FLOAT_RANGE } from "./fit_range.ts";
import { checkPicture, pixelCount } from "./pixels.ts";
import type { ImageEncoderOptions } from "./codec_options.ts";
import { convertImage } from "./convert_image.ts";
import type { CubeMap, Image } from "./image.ts";
import { toLinearImage } from "./srgb.ts";

/** How {@linkcode encodeCompactHdr} trades size for error. */
export interface EncodeCompactHdrOptions extends ImageEncoderOptions {
  /**
   * The size to stay under, if `maxError` allows. By default 1.5 MB for a picture of 2048², 400 kB
   * for a cube map of 256, others in proportion, and at least 100 kB.
   */
  maxBytes?: number;
  /** The mean relative error to stay under, from 0.001 to 0.04. Default 0.019. */
  maxError?: number;
}

/** With this step no value is off by 1%, which is one level of an 8-bit screen near white. */
const FINE_STEP = 20, COARSEST_STEP = 400;

/**
 * Encodes a picture, or a cube map with its levels, as a small lossy `.chdr` file of RGB light.
 *
 * @example
 * ```ts
 * import { createImage, encodeCompactHdr } from "@cubelight/std/images";
 * import { assert } from "@std/assert";
 *
 * const lightmap = createImage({ width: 256, height: 256 });
 * lightmap.data.fill(3.5);
 * assert(encodeCompactHdr(lightmap).length < 1000);
 * ```
 */
export function encodeCompactHdr(
  source: Image | CubeMap<Image>,
  options: EncodeCompactHdrOptions = {},
): Uint8Array<ArrayBuffer> {
  if ("levels" in source) checkCubeMap(source);
  else checkPicture(source, "A compact HDR file");
  return encodeCompactLevels("levels" in source ? source.levels : [source], options);
}

/** Encodes levels of one slice, or of six faces. */
export function encodeCompactLevels(
  levels: Image[],
  options: EncodeCompactHdrOptions,
): Uint8Array<ArrayBuffer> {
  const perTexel = levels[0].depth === 6 ? 4e5 / (6 * 256 ** 2) : 1.5e6 / 2048 ** 2;
  const { maxBytes = Math.max(1e5, perTexel * pixelCount(levels[0])), maxError = 0.019 } = options;
  if (!(maxBytes > 0)) throw new RangeError(`maxBytes must be above 0, not ${maxBytes}`);
  if (!(maxError >= 0.001 && maxError <= 0.04)) {
    throw new RangeError(`maxError must be from 0.001 to 0.04, not ${maxError}`);
  }
  const images = levels.map(toLinearImage)
    .map((image) => image.format === "rgb32f" ? image : convertImage(image, "rgb32f"));
  const range = { ...FLOAT_RANGE, name: "compact HDR", min: 0, max: 2 ** 127 };
  const logs = toLogLevels(
    fitRange(images.map(({ data }) => data), range, options)
      .map((data, index) => ({ ...images[index], data })),
  );

  let step = FINE_STEP, best = writeCompact(logs, step);
  while (best.error > maxError && step > 1) best = writeCompact(logs, step >>= 1);
  // Error grows about as the step does, and size falls about as its square root.
  for (let limit = step < FINE_STEP ? step : COARSEST_STEP; best.file.length > maxBytes;) {
    const growth = Math.min(1.1 * (best.file.length / maxBytes) ** 2, maxError / best.error);
    const next = Math.min(limit, Math.floor(step * growth));
    if (next < 1.03 * step) break;
    const attempt = writeCompact(logs, next);
    if (attempt.error <= maxError) [step, best] = [next, attempt];
    else limit = Math.floor(0.98 * next * maxError / attempt.error);
  }
  if (best.file.length > (options.maxBytes ?? Infinity)) {
    (options.onWarning ?? options.onNote)?.(
      `the file takes ${best.file.length} bytes, as ${maxBytes} would need an error above ${maxError}`,
    );
  }
  return best.file;
}
