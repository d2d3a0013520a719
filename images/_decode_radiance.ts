import { checkOut, checkRoom, truncated } from "./decoding.ts";
import { parseRadianceHeader, type RadianceHeader } from "./radiance_header.ts";
import { ScanlineDecoder } from "./_scanline_decoder.ts";
import type { DecodeImageOptions } from "./codec_options.ts";
import { createImage } from "./create_image.ts";
import type { FloatImage, Image } from "./image.ts";

/** Decodes a Radiance picture to float RGB. */
export function decodeRadiance(
  bytes: Uint8Array,
  options: DecodeImageOptions & { out?: Image },
): FloatImage {
  const header = parseRadianceHeader(bytes, options);
  if (!header) throw truncated("the Radiance header", options, bytes.length);
  const { width, height, lines, length } = header;
  const found = bytes.length - header.dataOffset;
  checkRoom(header, { needed: lines * Math.min(8, 4 * length), found }, options);
  // Old-style runs have no useful bound, so a file that packs more than a pixel into each byte
  // proves that it is whole before its pixels get any memory.
  if (found < lines * length) forEachScanline(bytes, header, options, () => {});

  const shape = { width, height, depth: 1, format: "rgb32f" } as const;
  const image = options.out ? checkOut(options.out, shape, options) : createImage(shape);
  const { data } = image;
  forEachScanline(bytes, header, options, (decoder) => {
    const line = decoder.floats();
    if (!header.columns) return data.set(line, decoder.index * line.length);
    for (let i = 0, j = 3 * decoder.index; i < line.length; i += 3, j += 3 * width) {
      data[j] = line[i];
      data[j + 1] = line[i + 1];
      data[j + 2] = line[i + 2];
    }
  });
  return image;
}

/** Calls `visit` after each scanline. */
function forEachScanline(
  bytes: Uint8Array,
  header: RadianceHeader,
  options: DecodeImageOptions,
  visit: (decoder: ScanlineDecoder) => void,
): void {
  const decoder = new ScanlineDecoder(header, options);
  let rest = bytes.subarray(header.dataOffset);
  while (decoder.done < header.lines) {
    if (decoder.next()) visit(decoder);
    else if (rest.length > 0) rest = decoder.feed(rest);
    else throw truncated(decoder.place, options, bytes.length);
  }
}
