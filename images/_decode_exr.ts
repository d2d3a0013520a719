import { viewOf } from "./bytes.ts";
import { checkSize, damaged, warn } from "./decoding.ts";
import { chooseChannels, isOrderInDoubt } from "./_exr_channels.ts";
import { EXR_COMPRESSIONS, readExrChunks } from "./_exr_chunks.ts";
import { type ExrHeader, parseExrHeader } from "./_exr_header.ts";
import { readExrPixels } from "./_exr_pixels.ts";
import { toDisplayWindow } from "./_exr_window.ts";
import { blankLike, counted } from "./pixels.ts";
import type { Texture } from "./texture.ts";
import type { DecodeImageOptions } from "./codec_options.ts";
import { cubeMapToFaces, facesToCubeMap } from "./cube_faces.ts";
import { flipImage } from "./flip_image.ts";
import type { FloatImage } from "./image.ts";

const LATITUDE_LONGITUDE = 0, CUBE = 1;
const REC_709 = [0.64, 0.33, 0.3, 0.6, 0.15, 0.06, 0.3127, 0.329];

/** Decodes an OpenEXR file to floats: its display window, unless the options say otherwise. */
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
    await readExrPixels(image, chunks, { method, roles, signal });
  } catch (cause) {
    signal?.throwIfAborted();
    throw damaged(`OpenEXR with ${method} compression`, options, cause);
  }
  warnOfLosses(header, options);
  if (method.startsWith("DWA") && isOrderInDoubt(header.channels, [...roles.keys()][0])) {
    warn(
      "OpenEXR's releases store these DWA layers in different orders: if this is the wrong layer, save it with ZIP",
      options,
    );
  }
  const envmap = header.attributes.get("envmap")?.[0];
  if (envmap === CUBE && image.height === 6 * image.width) {
    return { levels: [toCubeFaces(image)], cube: true };
  }
  const shown = options.window === "data" ? image : toDisplayWindow(image, header.display, options);
  // OpenEXR's own panoramas have +Z in the middle, where ours have +X.
  return { levels: [shown], turn: envmap === LATITUDE_LONGITUDE ? 0.25 : undefined };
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
