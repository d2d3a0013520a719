import { viewOf } from "./bytes.ts";
import { checkSize, damaged, warn } from "./decoding.ts";
import { chooseChannels } from "./_exr_channels.ts";
import { EXR_COMPRESSIONS, readExrChunks } from "./_exr_chunks.ts";
import { type ExrHeader, parseExrHeader } from "./_exr_header.ts";
import { readLossless } from "./_exr_lossless.ts";
import { readLossy } from "./_exr_lossy.ts";
import { blankLike, counted } from "./pixels.ts";
import type { Texture } from "./texture.ts";
import type { DecodeImageOptions } from "./codec_options.ts";
import { cubeMapToFaces, facesToCubeMap } from "./cube_faces.ts";
import { flipImage } from "./flip_image.ts";
import type { FloatImage } from "./image.ts";

const REC_709 = [0.64, 0.33, 0.3, 0.6, 0.15, 0.06, 0.3127, 0.329];

/** Decodes the data window of an OpenEXR file to floats. */
export async function decodeExr(bytes: Uint8Array, options: DecodeImageOptions): Promise<Texture> {
  const header = parseExrHeader(bytes, options);
  checkSize(header, options);
  const chunks = readExrChunks(bytes, header, options);
  const roles = chooseChannels(header.channels, options);
  const names = [...roles.values()];
  const format = names.includes("A") ? "rgba32f" : names.length === 1 ? "gray32f" : "rgb32f";
  const image = blankLike(header, format);
  const method = EXR_COMPRESSIONS[header.compression].name, { signal } = options;
  try {
    if (/^(B44|DWA)/.test(method)) await readLossy(image, chunks, { header, method, roles });
    else await readLossless(image, chunks, { method, roles, signal });
  } catch (cause) {
    signal?.throwIfAborted();
    throw damaged(`OpenEXR with ${method} compression`, options, cause);
  }
  warnOfLosses(header, options);
  const cube = header.attributes.get("envmap")?.[0] === 1 && image.height === 6 * image.width;
  return { levels: [cube ? toCubeFaces(image) : image], cube };
}

/** Warns of what the file says and the image cannot. */
function warnOfLosses({ attributes, parts }: ExrHeader, options: DecodeImageOptions): void {
  if (parts > 1) warn(`left out ${counted(parts - 1, "part")} after the first`, options);
  const primaries = attributes.get("chromaticities");
  if (primaries?.length !== 32) return;
  if (
    REC_709.some((value, i) => Math.abs(viewOf(primaries).getFloat32(4 * i, true) - value) > 0.01)
  ) {
    warn("the primaries are not those of Rec. 709; the colours are not converted", options);
  }
}

/** Turns OpenEXR's own cube layout, a column of faces seen from inside, into ours. */
function toCubeFaces(column: FloatImage): FloatImage {
  const size = column.width;
  const faces = cubeMapToFaces({ size, levels: [{ ...column, height: size, depth: 6 }] })
    .map((face, index) => flipImage(face, index === 2 || index === 3 ? "vertical" : "horizontal"));
  return facesToCubeMap(faces).levels[0];
}
