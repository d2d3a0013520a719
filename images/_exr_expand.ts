// The methods of OpenEXR that give a chunk's lines back in their order: RLE, ZIP and PXR24.
import { FLOAT } from "./_exr_header.ts";
import { type ExrPlane, forEachLine } from "./_exr_planes.ts";
import { type ExrExpander, inflateInto } from "./_exr_space.ts";

/** Fills a result from runs: a negative count is of literal bytes, any other repeats one byte. */
export function expandRuns(data: Uint8Array, result: Uint8Array): void {
  let at = 0, filled = 0;
  while (at < data.length && filled < result.length) {
    const count = data[at++] << 24 >> 24;
    if (count >= 0) result.fill(data[at++], filled, filled += count + 1);
    else for (const end = at - count; at < end;) result[filled++] = data[at++];
  }
  if (filled !== result.length || at !== data.length) {
    throw new RangeError("a chunk's runs do not fit");
  }
}

export const expandRle: ExrExpander = ({ data, rawBytes }, { kernel, areas: { steps, raw } }) => {
  expandRuns(data, steps.subarray(0, rawBytes));
  kernel.undoPrediction(steps.byteOffset, rawBytes, raw.byteOffset);
};

export const expandZip: ExrExpander = ({ data, rawBytes }, space) => {
  const steps = inflateInto(space.areas.steps, { data, length: rawBytes, space });
  space.kernel.undoPrediction(steps.byteOffset, rawBytes, space.areas.raw.byteOffset);
};

/** PXR24 drops a float's last byte, and stores each line's differences a byte plane at a time. */
export const expandPxr24: ExrExpander = (chunk, space) => {
  const kept = (plane: ExrPlane) => plane.channel.type === FLOAT ? 3 : plane.sampleBytes;
  const length = chunk.planes.reduce(
    (sum, plane) => sum + plane.columns * plane.rows * kept(plane),
    0,
  );
  const steps = inflateInto(space.areas.steps, { data: chunk.data, length, space });
  const raw = space.areas.raw.fill(0, 0, chunk.rawBytes);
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
};
