// three.js decompresses B44 and DWA. It trusts its input, and knows only channels named R, G, B, A
// and Y, so it gets a checked copy of the chunks under a channel list that suits it.
import { ByteReader } from "../streams/byte_reader.ts";
import { viewOf } from "./bytes.ts";
import type { ChannelRoles } from "./_exr_channels.ts";
import type { ExrChunk } from "./_exr_chunks.ts";
import { type ExrHeader, FLOAT, HALF, UINT } from "./_exr_header.ts";
import { decodeHuffman } from "./_exr_huffman.ts";
import { exrAttribute, exrChannels, writeExr } from "./_write_exr.ts";
import type { FloatImage } from "./image.ts";
import { imageFormatInfo } from "./image_format.ts";

/** three.js's `FloatType`. */
const FLOAT_TYPE = 1015;
const DWA_COUNTS = 11, AC_COUNT = 8, DWA_DEFLATE = 1;

/** Fills an image from chunks of B44 or DWA. */
export async function readLossy(
  image: FloatImage,
  chunks: ExrChunk[],
  { header, method, roles }: { header: ExrHeader; method: string; roles: ChannelRoles },
): Promise<void> {
  const { attributes, tile } = header, dwa = method.startsWith("DWA");
  const kept = [
    disguiseChannels(header, roles, dwa),
    exrAttribute("compression", "compression", Uint8Array.of(header.compression)),
    exrAttribute("dataWindow", "box2i", attributes.get("dataWindow")!.subarray(0, 16)),
  ];
  if (tile) {
    const oneLevel = Uint8Array.of(...attributes.get("tiles")!.subarray(0, 8), 0);
    kept.push(exrAttribute("tiles", "tiledesc", oneLevel));
  }
  const file = writeExr(kept, chunks.map(({ bytes }) => bytes), tile !== undefined);
  for (
    let i = chunks.length - 1, end = file.length;
    dwa && i >= 0;
    end -= chunks[i--].bytes.length
  ) {
    const { data, rawBytes } = chunks[i];
    if (data.length < rawBytes) prepareDwa(file.subarray(end - data.length, end), rawBytes);
  }
  const { EXRLoader } = await import("npm:three@0.187.0/examples/jsm/loaders/EXRLoader.js");
  const loader = new EXRLoader();
  loader.type = FLOAT_TYPE;
  copyUpright(loader.parse(file.buffer).data as Float32Array, image);
}

/** The channel list to show to three.js. Refuses one that it would get wrong. */
function disguiseChannels({ channels }: ExrHeader, roles: ChannelRoles, dwa: boolean): Uint8Array {
  const [{ type }] = roles.keys();
  const refusal = (what: string) => new TypeError(`it is not read with ${what}; save it with ZIP`);
  return exrChannels(channels.map((channel) => {
    const role = roles.get(channel), { fields } = channel;
    if (role && (channel.type !== type || type === UINT)) throw refusal("mixed or integer colours");
    if (dwa && channel.xSampling * channel.ySampling > 1) throw refusal("subsampled channels");
    if (role) return { name: role, fields };
    if (!dwa) {
      const sameSize = channel.type === HALF ? HALF : FLOAT;
      return { name: "unused", fields: Uint8Array.of(sameSize, ...fields.subarray(1)) };
    }
    // DWA picks a channel's method by what follows the last dot.
    if (channel.name === "A" && channel.type === type) return { name: "unused.A", fields };
    throw refusal("channels besides colour and alpha");
  }));
}

/**
 * Throws unless a DWA chunk is sound enough for three.js's loops to end, and adapts it in place.
 */
function prepareDwa(data: Uint8Array, rawBytes: number): void {
  const reader = new ByteReader(data);
  const [, , otherBytes, acBytes, dcBytes, runBytes, , , acCount, , acMethod] = Array.from(
    { length: DWA_COUNTS },
    () => reader.readUint64(),
  );
  const rules = new ByteReader(reader.readBytes(reader.readUint16() - 2));
  while (rules.remaining > 0) {
    // three.js steps over a name by its length in characters.
    if (rules.readUntil([0]).bytes.some((byte) => byte > 127)) {
      throw new RangeError("a rule is damaged");
    }
    rules.skip(2);
  }
  // Padding to blocks of 8×8 is all that can add coefficients.
  if (otherBytes > 0 || acCount > 64 * rawBytes) throw new RangeError("a chunk has wrong counts");
  const coefficients = reader.readBytes(acBytes);
  reader.skip(dcBytes + runBytes);
  // three.js takes the number of deflated coefficients for their length in bytes.
  if (acMethod === DWA_DEFLATE) viewOf(data).setBigUint64(8 * AC_COUNT, BigInt(acBytes), true);
  else if (acBytes > 0) decodeHuffman(coefficients, acCount);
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
