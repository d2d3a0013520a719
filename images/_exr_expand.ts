import { inflate } from "./bytes.ts";
import type { ExrChunk } from "./_exr_chunks.ts";
import { FLOAT } from "./_exr_header.ts";
import { expandPiz } from "./_exr_piz.ts";
import { type ExrPlane, forEachLine } from "./_exr_planes.ts";

/** Decompresses a chunk of any method but B44 and DWA. */
export async function expandChunk(chunk: ExrChunk, method: string): Promise<Uint8Array> {
  const { data, rawBytes } = chunk;
  // A chunk that would not shrink is stored as it is.
  if (data.length >= rawBytes) return data;
  if (method === "PIZ") return expandPiz(chunk);
  if (method === "PXR24") return await expandPxr24(chunk);
  if (method === "no") throw new RangeError("a chunk is too short");
  return undoPrediction(
    method === "RLE" ? expandRuns(data, rawBytes) : await inflate(data, rawBytes),
  );
}

/** Expands runs: a negative count is of literal bytes, and any other repeats one byte. */
function expandRuns(data: Uint8Array, length: number): Uint8Array {
  const result = new Uint8Array(length);
  let at = 0, filled = 0;
  while (at < data.length && filled < length) {
    const count = data[at++] << 24 >> 24;
    if (count >= 0) result.fill(data[at++], filled, filled += count + 1);
    else for (const end = at - count; at < end;) result[filled++] = data[at++];
  }
  if (filled !== length || at !== data.length) throw new RangeError("a chunk's runs do not fit");
  return result;
}

/** Sums the steps between bytes, and weaves their two halves into even and odd places. */
function undoPrediction(steps: Uint8Array): Uint8Array {
  const raw = new Uint8Array(steps.length);
  for (let first = 0, j = 0, value = 128; first < 2; first++) {
    for (let i = first; i < raw.length; i += 2) raw[i] = value = (value + steps[j++] - 128) & 255;
  }
  return raw;
}

/** PXR24 drops a float's last byte, and stores each line's differences a byte plane at a time. */
async function expandPxr24(chunk: ExrChunk): Promise<Uint8Array> {
  const kept = (plane: ExrPlane) => plane.channel.type === FLOAT ? 3 : plane.sampleBytes;
  const length = chunk.planes.reduce(
    (sum, plane) => sum + plane.columns * plane.rows * kept(plane),
    0,
  );
  const steps = await inflate(chunk.data, length), raw = new Uint8Array(chunk.rawBytes);
  let start = 0;
  forEachLine(chunk, (plane, offset) => {
    const { columns, sampleBytes } = plane, bytes = kept(plane);
    for (let x = 0, value = 0; x < columns; x++) {
      let step = 0;
      for (let i = 0; i < bytes; i++) step = step << 8 | steps[start + i * columns + x];
      value = (value + step) | 0;
      const lowest = offset + (x + 1) * sampleBytes - bytes;
      for (let i = 0; i < bytes; i++) raw[lowest + i] = value >> 8 * i;
    }
    start += bytes * columns;
  });
  return raw;
}
