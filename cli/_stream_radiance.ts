// Bakes a Radiance panorama without making floats of it. Touching three times the memory would take
// longer than all of the arithmetic, and the largest panoramas would not fit.
import { parseRadianceHeader } from "../images/radiance_header.ts";
import { type RgbePanorama, rgbePanorama } from "../images/rgbe_panorama.ts";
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

/** The SH of a file that `canStream` accepts, and its cube map if a size is given. */
export async function streamRadiance(
  stream: ReadableStream<Uint8Array>,
  { file, bands, size }: RadianceJob,
): Promise<{ sh: Sh; cubeMap?: CubeMap }> {
  const onProgress = progressBar("Reading");
  const maxPixels = size ? MAX_PIXELS.kept : MAX_PIXELS.streamed;
  let projector: ScanlineProjector | undefined, kept: RgbePanorama | undefined, done = 0;
  for await (const line of readRadiance(stream, { file, maxPixels, onWarning: warn })) {
    (projector ??= scanlineProjector(line, bands)).add(line);
    if (size) (kept ??= rgbePanorama(line, size)).setRow(line.index, line.rgbe);
    onProgress(++done / (line.column ? line.width : line.height));
  }
  const sh = finishSh(projector!.sums(), { bands });
  return { sh, cubeMap: kept?.toCubeMap() };
}
