import { viewOf } from "./bytes.ts";
import type { ChannelRoles } from "./_exr_channels.ts";
import type { ExrChunk } from "./_exr_chunks.ts";
import { expandChunk } from "./_exr_expand.ts";
import { FLOAT, HALF } from "./_exr_header.ts";
import { forEachLine } from "./_exr_planes.ts";
import { fromHalf } from "./packed_floats.ts";
import type { FloatImage } from "./image.ts";
import { imageFormatInfo } from "./image_format.ts";

/** The component of a colour pixel that each channel fills. */
const TARGETS: Record<string, number> = { R: 0, G: 1, B: 2, A: 3, RY: 0, Y: 1, BY: 2 };

/** Fills an image from chunks that `expandChunk` can decompress. */
export async function readLossless(
  image: FloatImage,
  chunks: ExrChunk[],
  { method, roles, signal }: { method: string; roles: ChannelRoles; signal?: AbortSignal },
): Promise<void> {
  const { width, height, data } = image, { channels } = imageFormatInfo(image.format);
  const halves = new Float32Array(65536).map((_, bits) => fromHalf(bits));
  const line = new Float32Array(chunks[0].columns);
  for (const chunk of chunks) {
    signal?.throwIfAborted();
    const view = viewOf(await expandChunk(chunk, method));
    forEachLine(chunk, ({ channel, columns }, offset, top) => {
      const role = roles.get(channel), { type, xSampling, ySampling } = channel;
      if (!role) return;
      for (let x = 0; x < columns; x++) {
        if (type === HALF) line[x] = halves[view.getUint16(offset + 2 * x, true)];
        else if (type === FLOAT) line[x] = view.getFloat32(offset + 4 * x, true);
        else line[x] = view.getUint32(offset + 4 * x, true);
      }
      // A subsampled value stands for all the pixels up to the next one.
      for (let x = chunk.columns - 1; xSampling > 1 && x > 0; x--) {
        line[x] = line[Math.floor(x / xSampling)];
      }
      for (let y = top; y < Math.min(height, top + ySampling); y++) {
        const start = (y * width + chunk.x) * channels + (channels === 1 ? 0 : TARGETS[role]);
        for (let x = 0; x < chunk.columns; x++) data[start + x * channels] = line[x];
      }
    });
  }
  if ([...roles.values()].includes("RY")) chromaToRgb(data);
}

/** Turns (R − Y) / Y, Y and (B − Y) / Y into RGB, in place. */
function chromaToRgb(data: Float32Array): void {
  for (let i = 0; i < data.length; i += 3) {
    const luminance = data[i + 1];
    data[i] = (1 + data[i]) * luminance;
    data[i + 2] = (1 + data[i + 2]) * luminance;
    data[i + 1] = (luminance - 0.2126 * data[i] - 0.0722 * data[i + 2]) / 0.7152;
  }
}
