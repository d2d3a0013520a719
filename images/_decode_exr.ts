// three.js decompresses the pixels. It trusts its input, and knows only channels named R, G, B, A
// and Y, so it gets a checked copy of the first part, with the channels renamed to suit.
import { viewOf } from "./_bytes.ts";
import { badImage, checkSize, damaged, warn } from "./_decoding.ts";
import { EXR_COMPRESSIONS, readExrChunks } from "./_exr_chunks.ts";
import { type ExrChannel, type ExrHeader, parseExrHeader } from "./_exr_header.ts";
import { blankLike, counted } from "./_pixels.ts";
import type { Texture } from "./_texture.ts";
import { exrAttribute, exrChannels, writeExr } from "./_write_exr.ts";
import type { DecodeImageOptions } from "./codec_options.ts";
import { cubeMapToFaces, facesToCubeMap } from "./cube_faces.ts";
import { flipImage } from "./flip_image.ts";
import type { FloatImage } from "./image.ts";
import { imageFormatInfo } from "./image_format.ts";

/** three.js's `FloatType`. */
const FLOAT_TYPE = 1015;
const REC_709 = [0.64, 0.33, 0.3, 0.6, 0.15, 0.06, 0.3127, 0.329];

/** Decodes the data window of an OpenEXR file to floats. */
export async function decodeExr(bytes: Uint8Array, options: DecodeImageOptions): Promise<Texture> {
  const header = parseExrHeader(bytes, options);
  checkSize(header, options);
  const chunks = readExrChunks(bytes, header, options);
  const roles = chooseChannels(header.channels, options);
  checkSupport(header, roles, options);
  const { EXRLoader } = await import("npm:three@0.187.0/examples/jsm/loaders/EXRLoader.js");
  options.signal?.throwIfAborted();
  let rgba: Float32Array;
  try {
    const loader = new EXRLoader();
    loader.type = FLOAT_TYPE;
    rgba = loader.parse(simplify(header, roles, chunks).buffer).data as Float32Array;
  } catch (cause) {
    throw damaged("the OpenEXR pixels", options, cause);
  }
  const names = [...roles.values()];
  const format = names.includes("A") ? "rgba32f" : names.length === 1 ? "gray32f" : "rgb32f";
  const image = blankLike(header, format);
  copyUpright(rgba, image);
  warnOfLosses(header, options);
  const cube = header.attributes.get("envmap")?.[0] === 1 && image.height === 6 * image.width;
  return { levels: [cube ? toCubeFaces(image) : image], cube };
}

/** Picks the colour channels, from the main layer or else the first with any, and names their roles. */
function chooseChannels(
  channels: ExrChannel[],
  options: DecodeImageOptions,
): Map<ExrChannel, string> {
  const byName = new Map(channels.map((channel) => [channel.name.toUpperCase(), channel]));
  const layers = new Set(
    [...byName.keys()].map((name) => name.slice(0, name.lastIndexOf(".") + 1)),
  );
  // Blender calls the finished picture "Combined".
  for (
    const layer of [
      "",
      ...[...layers].filter((name) => name.endsWith("COMBINED.")),
      ...layers,
    ]
  ) {
    const roles = [["R", "G", "B", "A"], ["R", "G", "B"], ["Y", "RY", "BY"], ["Y"]]
      .find((names) => names.every((name) => byName.has(layer + name)));
    if (roles) return new Map(roles.map((role) => [byName.get(layer + role)!, role]));
  }
  if (channels.length === 1) return new Map([[channels[0], "Y"]]);
  const names = JSON.stringify(channels.slice(0, 8).map(({ name }) => name));
  throw badImage(`the image has neither R, G and B nor Y among its channels ${names}`, options);
}

/** Refuses the channel lists that the library would get wrong without saying so. */
function checkSupport(
  header: ExrHeader,
  roles: Map<ExrChannel, string>,
  options: DecodeImageOptions,
) {
  const { channels } = header, { name } = EXR_COMPRESSIONS[header.compression];
  const [{ type }] = roles.keys();
  const refuse = (what: string) => {
    throw badImage(`OpenEXR with ${what} is not read: save it as RGB with ZIP`, options);
  };
  if (type === 0) refuse("integer colours");
  if ([...roles.keys()].some((channel) => channel.type !== type)) refuse("colours of mixed types");
  if (channels.some(({ subsampled }) => subsampled) && !name.startsWith("B44")) {
    refuse(`subsampled channels and ${name} compression`);
  }
}

/** A single-part file of the same chunks, in which only the chosen channels have known names. */
function simplify(header: ExrHeader, roles: Map<ExrChannel, string>, chunks: Uint8Array[]) {
  const { attributes, channels, tile } = header;
  const renamed = channels.map((channel, index) => ({
    // DWA picks a channel's method by what follows the last dot, so that part stays.
    name: roles.get(channel) ?? `${index}.${channel.name.split(".").pop()}`,
    fields: channel.fields,
  }));
  const kept = [
    exrChannels(renamed),
    exrAttribute("compression", "compression", Uint8Array.of(header.compression)),
    exrAttribute("dataWindow", "box2i", attributes.get("dataWindow")!.subarray(0, 16)),
  ];
  if (tile) {
    const oneLevel = Uint8Array.of(...attributes.get("tiles")!.subarray(0, 8), 0);
    kept.push(exrAttribute("tiles", "tiledesc", oneLevel));
  }
  return writeExr(kept, chunks, tile !== undefined);
}

/** Copies the components that an image has from RGBA rows that run from the bottom. */
function copyUpright(rgba: Float32Array, { width, height, format, data }: FloatImage): void {
  const { channels } = imageFormatInfo(format);
  for (let y = height - 1, j = 0; y >= 0; y--) {
    for (let i = 4 * y * width; i < 4 * (y + 1) * width; i += 4) {
      for (let channel = 0; channel < channels; channel++) data[j++] = rgba[i + channel];
    }
  }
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
