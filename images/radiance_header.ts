// @internal Shared between modules; no part of the public API.
import { toLatin1 } from "./bytes.ts";
import { badImage, checkSize } from "./decoding.ts";
import type { DecodeImageOptions } from "./codec_options.ts";
import type { ImageSize } from "./image.ts";

const MAX_HEADER_BYTES = 1 << 20;
const MAX_SCANLINE = 1 << 20;

/** What the header of a Radiance picture says. */
export interface RadianceHeader extends ImageSize {
  /** Whether the pixels are CIE XYZ rather than RGB. */
  xyz: boolean;
  /** Whether a scanline is a column rather than a row. */
  columns: boolean;
  /** The number of scanlines. */
  lines: number;
  /** The pixels in a scanline. */
  length: number;
  /** Whether the first scanline is the bottom row or the right column. */
  linesReversed: boolean;
  /** Whether a scanline runs leftwards or upwards. */
  pixelsReversed: boolean;
  /** Where the first scanline starts. */
  dataOffset: number;
}

/** Parses the header, or gives undefined if the bytes end within it. */
export function parseRadianceHeader(
  bytes: Uint8Array,
  options: DecodeImageOptions,
): RadianceHeader | undefined {
  if (bytes.length >= 2 && toLatin1(bytes.subarray(0, 2)) !== "#?") {
    throw badImage('not a Radiance picture: it does not start with "#?"', options);
  }
  const head = bytes.subarray(0, MAX_HEADER_BYTES);
  let xyz = false, blankSeen = false;
  for (let start = 0, end; (end = head.indexOf(10, start)) >= 0; start = end + 1) {
    const line = toLatin1(head.subarray(start, end)).trim();
    const resolution = /^([-+])([XY])\s+(\d+)\s+([-+])([XY])\s+(\d+)$/.exec(line);
    const format = /^FORMAT\s*=\s*(.*)/.exec(line)?.[1];
    if (resolution && resolution[2] !== resolution[5]) {
      return { ...orient(resolution, options), xyz, dataOffset: end + 1 };
    } else if (format !== undefined) {
      if (!/^32-bit_rle_(rgbe|xyze)$/i.test(format)) {
        throw badImage(`unknown Radiance format ${quote(format)}`, options, start);
      }
      xyz = /xyze$/i.test(format);
    } else if (line === "") blankSeen = true;
    else if (blankSeen && !/^(#|\w+\s*=)/.test(line)) {
      throw badImage(
        `expected a size such as "-Y 512 +X 1024", not ${quote(line)}`,
        options,
        start,
      );
    }
  }
  if (bytes.length < MAX_HEADER_BYTES) return undefined;
  throw badImage(`the Radiance header is longer than ${MAX_HEADER_BYTES} bytes`, options);
}

/** The start of a line, safe to show. */
function quote(line: string): string {
  return `"${line.slice(0, 40).replace(/[^ -~]/g, "?")}"`;
}

/** Reads the resolution line. Radiance's Y points up, so "-Y" runs from the top. */
function orient(resolution: string[], options: DecodeImageOptions) {
  const [, lineSign, lineAxis, lineCount, pixelSign, pixelAxis, pixelCount] = resolution;
  const lines = Number(lineCount), length = Number(pixelCount), columns = lineAxis === "X";
  const size = { width: columns ? lines : length, height: columns ? length : lines, depth: 1 };
  checkSize(size, options);
  if (length > MAX_SCANLINE) {
    throw badImage(`a scanline of ${length} pixels is past the limit of ${MAX_SCANLINE}`, options);
  }
  const reversed = (axis: string) => axis === "+Y" || axis === "-X";
  const linesReversed = reversed(lineSign + lineAxis);
  const pixelsReversed = reversed(pixelSign + pixelAxis);
  return { ...size, columns, lines, length, linesReversed, pixelsReversed };
}
