import type { DecodeImageOptions } from "../images/codec_options.ts";
import { readRadiance } from "../images/read_radiance.ts";
import { type ScanlineProjector, scanlineProjector } from "./project_scanlines.ts";
import { finishSh, projectedBands } from "./sh_arrays.ts";
import type { ProjectShOptions, Sh } from "./sh.ts";

/** Options of {@linkcode projectRadianceSh}. */
export interface ProjectRadianceShOptions extends ProjectShOptions, DecodeImageOptions {
  /** Called with the share of the picture that has been read, from 0 to 1. */
  onProgress?: (fraction: number) => void;
}

/**
 * Projects a Radiance (`.hdr`) panorama to spherical harmonics as it arrives, holding one scanline
 * at a time. The result is that of `projectSh` on the decoded picture.
 *
 * @example
 * ```ts
 * import { createImage, encodeRadiance } from "@cubelight/std/images";
 * import { projectRadianceSh } from "@cubelight/std/lighting";
 * import { assertAlmostEquals } from "@std/assert";
 *
 * const file = encodeRadiance(createImage({ width: 2, height: 1, data: [1, 1, 1, 1, 1, 1] }));
 * const sh = await projectRadianceSh(new Response(file.slice()).body!);
 * assertAlmostEquals(sh.data[0], Math.sqrt(4 * Math.PI), 1e-5);
 * ```
 */
export async function projectRadianceSh(
  source: ReadableStream<Uint8Array>,
  options: ProjectRadianceShOptions = {},
): Promise<Sh> {
  const bands = projectedBands(options);
  let projector: ScanlineProjector | undefined, done = 0;
  for await (const line of readRadiance(source, options)) {
    (projector ??= scanlineProjector(line, bands)).add(line);
    options.onProgress?.(++done / (line.column ? line.width : line.height));
  }
  // The reader refuses a picture without pixels, so there was a scanline.
  return finishSh(projector!.sums(), options);
}
