import type { ChannelRoles } from "./_exr_channels.ts";
import type { ExrChunk } from "./_exr_chunks.ts";
import { expandPxr24, expandRle, expandZip } from "./_exr_expand.ts";
import { expandPiz } from "./_exr_piz.ts";
import { borrowExrSpace, type ExrExpander } from "./_exr_space.ts";
import { viewAs } from "./_workspace.ts";
import type { FloatImage } from "./image.ts";
import { imageFormatInfo } from "./image_format.ts";

/** The component of a colour pixel that each channel fills. */
const TARGETS: Record<string, number> = { R: 0, G: 1, B: 2, A: 3, RY: 0, Y: 1, BY: 2 };

async function importExpander(method: string): Promise<ExrExpander> {
  if (method.startsWith("B44")) return (await import("./_exr_b44.ts")).expandB44;
  if (method.startsWith("DWA")) return (await import("./_exr_dwa.ts")).expandDwa;
  return { RLE: expandRle, ZIPS: expandZip, ZIP: expandZip, PIZ: expandPiz, PXR24: expandPxr24 }[
    method
  ] ?? (() => {
    throw new RangeError("a chunk is too short");
  });
}

/** Fills an image from the chunks of its data window. */
export async function readExrPixels(
  image: FloatImage,
  chunks: ExrChunk[],
  { method, roles, signal }: { method: string; roles: ChannelRoles; signal?: AbortSignal },
): Promise<void> {
  const expand = await importExpander(method), space = borrowExrSpace(chunks, method);
  const { kernel, areas: { packed, raw, lines, pixels } } = space, lineBytes = lines.length / 4;
  const { channels } = imageFormatInfo(image.format);
  const row = viewAs(Float32Array, channels === 1 ? lines : pixels);
  const targets = chunks[0].planes.map(({ channel }) => {
    const role = roles.get(channel);
    return role && lines.byteOffset + (channels === 1 ? 0 : TARGETS[role] * lineBytes);
  });
  for (const chunk of chunks) {
    signal?.throwIfAborted();
    const { data, columns, planes } = chunk;
    packed.set(data);
    // A chunk that would not shrink is stored as it is.
    const isStored = data.length >= chunk.rawBytes;
    const samples = isStored
      ? undefined
      : expand({ ...chunk, data: packed.subarray(0, data.length) }, space);
    const filled = row.subarray(0, columns * channels);
    for (
      let y = chunk.y, at = (isStored ? packed : raw).byteOffset;
      y < chunk.y + chunk.rows;
      y++
    ) {
      for (let i = 0; i < planes.length; i++) {
        // A subsampled line stays, and stands for all the rows up to the next one.
        const { channel } = planes[i], target = targets[i];
        if (y % channel.ySampling !== 0) continue;
        const { address, type } = samples?.[i] ?? { address: at, type: channel.type };
        if (target) kernel.widenLine(address, type, columns, channel.xSampling, target);
        if (samples) samples[i].address += samples[i].stride;
        at += planes[i].columns * planes[i].sampleBytes;
      }
      if (channels > 1) {
        kernel.joinLines(lines.byteOffset, lineBytes, channels, columns, pixels.byteOffset);
      }
      image.data.set(filled, (y * image.width + chunk.x) * channels);
    }
  }
  space.release();
  if ([...roles.values()].includes("RY")) chromaToRgb(image.data);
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
