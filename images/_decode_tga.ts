import type { ByteReader } from "../streams/byte_reader.ts";
import {
  applyMasks,
  applyPalette,
  BGR,
  BGR_555,
  bitmapDecoder,
  dropUnusedAlpha,
  imageOfColors,
  type Masks,
  readNumbers,
} from "./_bitmap.ts";
import { badImage, checkRoom, checkSize } from "./decoding.ts";
import { pixelCount } from "./pixels.ts";
import { convertImage } from "./convert_image.ts";
import { flipImage } from "./flip_image.ts";

// The header's kind of picture, and the bits of its descriptor.
const MAPPED = 1, GRAY = 3, RUNS = 8;
const ALPHA_BITS = 15, FROM_RIGHT = 16, FROM_TOP = 32;
const LONGEST_RUN = 128;

/** The masks of a colour of so many bits, if there is such a thing. */
function masksOf(bits: number, isGray: boolean, hasAlpha: boolean): Masks | undefined {
  if (isGray) {
    return bits === 8 || bits === 16 ? [0xff, 0xff, 0xff, bits > 8 ? 0xff00 : 0] : undefined;
  }
  if (bits === 16 && hasAlpha) return [BGR_555[0], BGR_555[1], BGR_555[2], 0x8000];
  // Programs write alpha at 32 bits whether or not they declare it.
  if (bits === 32) return [BGR[0], BGR[1], BGR[2], 0xff000000];
  return bits === 24 ? BGR : bits === 15 || bits === 16 ? BGR_555 : undefined;
}

/** Reads packets, each one pixel repeated or several as they are. They may span rows. */
function readPackets(reader: ByteReader, size: number, pixels: Uint32Array): void {
  const one = new Uint32Array(1);
  for (let at = 0; at < pixels.length;) {
    const head = reader.readUint8(), packet = pixels.subarray(at, at += head % LONGEST_RUN + 1);
    if (head < LONGEST_RUN) readNumbers(reader, size, packet);
    else packet.fill(readNumbers(reader, size, one)[0]);
  }
}

/** Decodes a Truevision TGA file. */
export const decodeTga = bitmapDecoder("TGA", (reader, options) => {
  const [commentBytes, hasMap, type] = reader.readBytes(3), kind = type & ~RUNS;
  const first = reader.readUint16(), entries = reader.readUint16(), mapBits = reader.readUint8();
  reader.skip(4);
  const size = { width: reader.readUint16(), height: reader.readUint16(), depth: 1 };
  const [bits, descriptor] = reader.readBytes(2), pixelBytes = Math.ceil(bits / 8);
  const colorBits = kind === MAPPED ? mapBits : bits;
  const masks = masksOf(colorBits, kind === GRAY, (descriptor & ALPHA_BITS) > 0);
  if (!masks || (kind === MAPPED && bits !== 8 && bits !== 16)) {
    throw badImage(`a TGA of type ${type} cannot have ${bits} bits a pixel`, options, 16);
  }
  reader.skip(commentBytes);
  const map = readNumbers(reader, Math.ceil(mapBits / 8), new Uint32Array(hasMap ? entries : 0));
  checkSize(size, options);
  const needed = pixelCount(size) * (type & RUNS ? (1 + pixelBytes) / LONGEST_RUN : pixelBytes);
  checkRoom(size, { needed, found: reader.remaining }, options);

  const pixels = new Uint32Array(pixelCount(size));
  (type & RUNS ? readPackets : readNumbers)(reader, pixelBytes, pixels);
  if (kind === MAPPED) applyPalette(pixels, applyMasks(map, masks), first);
  else applyMasks(pixels, masks);
  dropUnusedAlpha(pixels);
  let image = imageOfColors(pixels, size);
  if (kind === GRAY) image = convertImage(image, image.format === "rgb8" ? "gray8" : "grayAlpha8");
  if (descriptor & FROM_RIGHT) image = flipImage(image, "horizontal");
  return descriptor & FROM_TOP ? image : flipImage(image, "vertical");
});
