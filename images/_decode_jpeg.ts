import { badImage, checkRoom, checkSize, damaged, truncated, warn } from "./decoding.ts";
import { JpegDecoder, type JpegTables } from "./_jpeg_decoder.ts";
import { parseJpegFrame } from "./_jpeg_frame.ts";
import { END_OF_IMAGE, jpegSegments, START_OF_SCAN } from "./_jpeg_segments.ts";
import { readCodes, readQuantizers } from "./_jpeg_tables.ts";
import { pixelCount } from "./pixels.ts";
import type { DecodeImageOptions } from "./codec_options.ts";
import type { ByteImage, Image } from "./image.ts";

const CODES = 0xc4, QUANTIZERS = 0xdb, RESTARTS = 0xdd;
/** A scan of a few bytes can take a pass over the picture. Encoders write about ten. */
const MAX_SCANS = 256;

/** Decodes a baseline or progressive JPEG to grey or RGB bytes, or with a gain map to light. */
export async function decodeJpeg(bytes: Uint8Array, options: DecodeImageOptions): Promise<Image> {
  const { image, end } = decodePicture(bytes, options);
  if (end === bytes.length || options.gainMap === false || options.ignoreColorSpace) return image;
  const { applyGainMap } = await import("./_gain_map.ts");
  const decode = (file: Uint8Array) => decodePicture(file, options).image;
  return applyGainMap(image, { rest: bytes.subarray(end), decode }, options);
}

/** Decodes the picture that some bytes start with, and says where it ends. */
function decodePicture(
  bytes: Uint8Array,
  options: DecodeImageOptions,
): { image: ByteImage; end: number } {
  const frame = parseJpegFrame(bytes, options);
  checkSize(frame, options);
  // Each block of 8×8 pixels takes at least one bit.
  checkRoom(frame, { needed: pixelCount(frame) / 512, found: bytes.length }, options);
  const tables: JpegTables = { quantizers: [], codes: [], restarts: 0 };
  let decoder: JpegDecoder, scans = 0, isSound = true, end: number | undefined;
  try {
    decoder = new JpegDecoder(bytes, frame);
    for (const segment of jpegSegments(bytes)) {
      const { marker, body } = segment;
      if (marker === CODES) readCodes(body, tables.codes);
      else if (marker === QUANTIZERS) readQuantizers(body, tables.quantizers);
      else if (marker === RESTARTS) tables.restarts = body[0] << 8 | body[1];
      else if (marker === END_OF_IMAGE) end = segment.end;
      else if (marker === START_OF_SCAN && ++scans <= MAX_SCANS) {
        isSound = decoder.readScan(segment, tables) && isSound;
      }
    }
  } catch (cause) {
    throw damaged("the JPEG", options, cause);
  }
  if (scans > MAX_SCANS) {
    throw badImage(`the JPEG has ${scans} scans, more than the limit of ${MAX_SCANS}`, options);
  }
  // A file that lacks nothing but its end marker is whole.
  if (end === undefined && !(isSound && decoder.complete)) {
    throw truncated("the JPEG's data", options, bytes.length);
  }
  if (!isSound) warn("the JPEG's data is damaged, and part of the picture is wrong", options);
  return { image: decoder.finish(), end: end ?? bytes.length };
}
