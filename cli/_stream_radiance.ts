// Bakes a Radiance panorama without making floats of it. Touching three times the memory would take
// longer than all of the arithmetic, and the largest panoramas would not fit.
import { forEachOverlap } from "../images/for_each_overlap.ts";
import { parseRadianceHeader } from "../images/radiance_header.ts";
import { createImage } from "../images/create_image.ts";
import type { CubeMap } from "../images/image.ts";
import { readRadiance } from "../images/read_radiance.ts";
import { type ScanlineProjector, scanlineProjector } from "../lighting/project_scanlines.ts";
import { finishSh } from "../lighting/sh_arrays.ts";
import type { Sh } from "../lighting/sh.ts";
import type { BufferedReader } from "../streams/buffered_reader.ts";
import { progressBar, warn } from "./_terminal.ts";

/** Enough for any header but one full of comments, whose file is then decoded whole. */
const HEADER_BYTES = 16384;
/** The most pixels. They are kept only for a cube map, at four bytes each. */
const MAX_PIXELS = { kept: 2 ** 27, streamed: 2 ** 32 };

/** What to make of a file. Without a `size`, there is no cube map and no row is kept. */
export interface RadianceJob {
  file: string;
  bands: number;
  size?: number;
}

/** Whether the file is a panorama and, for a cube map, in plain rows that need no enlarging. */
export async function canStream(reader: BufferedReader, job: RadianceJob): Promise<boolean> {
  const { file, size } = job, maxPixels = MAX_PIXELS.streamed;
  const header = parseRadianceHeader(await reader.peek(HEADER_BYTES), { file, maxPixels });
  if (!header || header.width !== 2 * header.height) return false;
  return !size || (!header.columns && !header.xyz && header.width >= 4 * size);
}

/** What `panoramaToCubeMap` gives, from RGBE pixels as little-endian words. */
function rgbeToCubeMap(pixels: Int32Array, size: number): CubeMap {
  const height = Math.sqrt(pixels.length / 2), width = 2 * height;
  const shape = { width, height, depth: 1 };
  const scales = Float64Array.from({ length: 256 }, (_, power) => power && 2 ** (power - 136));
  const faces = createImage({ width: size, height: size, depth: 6 }), { data } = faces;
  const seen = new Float32Array(6 * size * size);
  forEachOverlap(size, shape, ({ count, columns, rows, solidAngles }, columnOf, upper, lower) => {
    for (let half = 0; half < 2; half++) {
      const start = half * (height - 1) * width, step = half ? -width : width;
      let total = 0, red = 0, green = 0, blue = 0;
      for (let i = 0; i < count; i++) {
        const pixel = pixels[start + step * rows[i] + columnOf[columns[i]]];
        const weight = solidAngles[i] * scales[pixel >>> 24];
        total += solidAngles[i];
        red += weight * (pixel & 255);
        green += weight * (pixel >> 8 & 255);
        blue += weight * (pixel >> 16 & 255);
      }
      // The middle texels of an odd size come in parts.
      const texel = half ? lower : upper, before = seen[texel], scale = 1 / (before + total);
      data[3 * texel] = (data[3 * texel] * before + red) * scale;
      data[3 * texel + 1] = (data[3 * texel + 1] * before + green) * scale;
      data[3 * texel + 2] = (data[3 * texel + 2] * before + blue) * scale;
      seen[texel] += total;
    }
  });
  return { size, levels: [faces] };
}

/** The SH of a file that `canStream` accepts, and its cube map if a size is given. */
export async function streamRadiance(
  stream: ReadableStream<Uint8Array>,
  { file, bands, size }: RadianceJob,
): Promise<{ sh: Sh; cubeMap?: CubeMap }> {
  const onProgress = progressBar("Reading");
  const maxPixels = size ? MAX_PIXELS.kept : MAX_PIXELS.streamed;
  let projector: ScanlineProjector | undefined, kept: Uint8Array | undefined, done = 0;
  for await (const line of readRadiance(stream, { file, maxPixels, onWarning: warn })) {
    (projector ??= scanlineProjector(line, bands)).add(line);
    if (size) {
      kept ??= new Uint8Array(line.rgbe.length * line.height);
      kept.set(line.rgbe, line.rgbe.length * line.index);
    }
    onProgress(++done / (line.column ? line.width : line.height));
  }
  const sh = finishSh(projector!.sums(), { bands });
  return size ? { sh, cubeMap: rgbeToCubeMap(new Int32Array(kept!.buffer), size) } : { sh };
}
