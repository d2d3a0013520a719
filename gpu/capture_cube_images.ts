import { checkPicture, describeSize } from "../images/pixels.ts";
import { convertImage } from "../images/convert_image.ts";
import { createImage } from "../images/create_image.ts";
import type { FloatImage, Image } from "../images/image.ts";
import { imageFormatInfo, isFloatImage } from "../images/image_format.ts";
import { toSrgbImage } from "../images/srgb.ts";
import { captureTexels } from "./_capture_texels.ts";
import { runJob } from "../tracer/gpu_job.ts";
import type {
  CaptureCallback,
  CapturePosition,
  CaptureReadbackOptions,
} from "./capture_options.ts";

/** Options of {@linkcode captureCubeImages}. */
export interface CaptureCubeImagesOptions extends CaptureReadbackOptions, CapturePosition {
  /** The six images to fill, for +X −X +Y −Y +Z −Z. They are of one size, in any formats. */
  images: readonly Image[];
  /** Whether images of bytes are encoded as sRGB; if not, 1 simply becomes 255. Default true. */
  srgb?: boolean;
}

/** Refuses anything but six whole pictures of one size. */
function checkImages(images: readonly Image[]): void {
  if (images?.length !== 6) throw new RangeError(`A capture fills 6 images, not ${images?.length}`);
  for (const [face, image] of images.entries()) {
    // This refuses an unknown format, or data of the wrong length.
    checkPicture(createImage(image), "A face of a capture");
    const [found, wanted] = [image, images[0]].map(describeSize);
    if (found !== wanted) {
      throw new RangeError(
        `The images must be of one size: 0 is ${wanted} and ${face} is ${found}`,
      );
    }
  }
}

/** Linear RGBA with each colour replaced by its luminance. */
function desaturate(light: FloatImage): FloatImage {
  const result = convertImage(convertImage(light, "gray32f"), "rgba32f");
  for (let i = 3; i < light.data.length; i += 4) result.data[i] = light.data[i];
  return result;
}

/** Writes linear RGBA into an image of any format. */
function store(image: Image, light: FloatImage, srgb: boolean): void {
  const { format } = image;
  // Luminance is a sum of linear light, so it comes before the curve.
  const encoded = srgb && !isFloatImage(image)
    ? toSrgbImage(imageFormatInfo(format).colorChannels === 1 ? desaturate(light) : light)
    : light;
  image.data.set(convertImage(encoded, format).data);
}

/**
 * Captures what a callback draws into six images, whose formats decide grey or colour, byte or float.
 *
 * Each spans 90° both ways, square or not. If the capture fails, the images are left as they were.
 *
 * @example
 * ```ts
 * import { captureCubeImages, requestGpuDevice } from "@cubelight/std/gpu";
 * import { createImage } from "@cubelight/std/images";
 * import { assertEquals } from "@std/assert";
 *
 * const device = await requestGpuDevice().catch(() => undefined);
 * if (device) {
 *   const face = () => createImage({ width: 100, height: 63, format: "gray8" });
 *   const images = Array.from({ length: 6 }, face);
 *   await captureCubeImages(() => {}, { device, images, at: [0, 1, 0], clearColor: [1, 1, 1] });
 *   assertEquals(images[5].data[0], 255);
 *   device.destroy();
 * }
 * ```
 */
export async function captureCubeImages(
  render: CaptureCallback,
  options: CaptureCubeImagesOptions,
): Promise<void> {
  const { device, images, at, srgb = true } = options;
  checkImages(images);
  const { width, height } = images[0], length = 4 * width * height;
  const plan = { ...options, width, height, render, positions: [at], channels: 4 as const };
  const [faces] = await runJob(device, (job) => captureTexels(job, plan));
  for (const [face, image] of images.entries()) {
    const data = faces.subarray(face * length, (face + 1) * length);
    store(image, createImage({ width, height, format: "rgba32f", data }), srgb);
  }
}
