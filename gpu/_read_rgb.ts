import { createImage } from "../images/create_image.ts";
import type { FloatImage } from "../images/image.ts";
import type { GpuJob } from "../tracer/gpu_job.ts";

/** The most bytes in one round trip, unless a single layer has more. */
const TRIP_BYTES = 1 << 26;

/** Reads all layers of one level of an `rgba32float` texture, as RGB. */
export async function readRgb(job: GpuJob, texture: GPUTexture, mipLevel = 0): Promise<FloatImage> {
  const width = texture.width >> mipLevel, height = texture.height >> mipLevel;
  const depth = texture.depthOrArrayLayers, image = createImage({ width, height, depth });
  const bytesPerRow = 256 * Math.ceil(width / 16), { data } = image;
  const step = Math.max(1, Math.floor(TRIP_BYTES / (bytesPerRow * height)));
  for (let layer = 0, to = 0; layer < depth; layer += step) {
    const layers = Math.min(step, depth - layer);
    const bytes = await job.download(bytesPerRow * height * layers, (encoder, buffer) => {
      encoder.copyTextureToBuffer(
        { texture, mipLevel, origin: [0, 0, layer] },
        { buffer, bytesPerRow, rowsPerImage: height },
        [width, height, layers],
      );
    });
    const rgba = new Float32Array(bytes);
    for (let row = 0; row < rgba.length; row += bytesPerRow / 4) {
      for (let from = row; from < row + 4 * width; from += 4, to += 3) {
        data[to] = rgba[from];
        data[to + 1] = rgba[from + 1];
        data[to + 2] = rgba[from + 2];
      }
    }
  }
  return image;
}
