import { DEFLATE_RATIO, viewOf } from "./bytes.ts";
import { badImage, checkRoom, truncated } from "./decoding.ts";
import type { ExrHeader } from "./_exr_header.ts";
import { type ExrBlock, type ExrPlane, planesOf, rawBytesOf } from "./_exr_planes.ts";
import type { DecodeImageOptions } from "./codec_options.ts";

/** By compression number: the rows in a chunk, and a bound on how far its bytes can expand. */
export const EXR_COMPRESSIONS = [
  { name: "no", rows: 1, ratio: 1 },
  { name: "RLE", rows: 1, ratio: 64 },
  { name: "ZIPS", rows: 1, ratio: DEFLATE_RATIO },
  { name: "ZIP", rows: 16, ratio: DEFLATE_RATIO },
  { name: "PIZ", rows: 32, ratio: 512 },
  { name: "PXR24", rows: 16, ratio: 2 * DEFLATE_RATIO },
  { name: "B44", rows: 32, ratio: 12 },
  { name: "B44A", rows: 32, ratio: 12 },
  { name: "DWAA", rows: 32, ratio: 128 * DEFLATE_RATIO },
  { name: "DWAB", rows: 256, ratio: 128 * DEFLATE_RATIO },
];

/** A block of rows or a tile. */
export interface ExrChunk extends ExrBlock {
  /** Its data as stored. */
  data: Uint8Array;
  planes: ExrPlane[];
  /** The length of its data without compression. */
  rawBytes: number;
}

/**
 * The chunks of the first part's largest level, in order, each checked to be whole and in place.
 */
export function readExrChunks(
  bytes: Uint8Array,
  header: ExrHeader,
  options: DecodeImageOptions,
): ExrChunk[] {
  const { width, height, tile, top, channels, tableOffset } = header;
  const compression = EXR_COMPRESSIONS[header.compression];
  if (!compression) {
    throw badImage(`OpenEXR compression ${header.compression} is not read`, options);
  }
  if (tile && tile.width * tile.height === 0) throw badImage("the tiles have no size", options);
  const columns = tile?.width ?? width, rows = tile?.height ?? compression.rows;
  const across = Math.ceil(width / columns), count = across * Math.ceil(height / rows);
  const whole = planesOf(channels, { x: 0, y: 0, columns: width, rows: height });
  const needed = 16 * count + rawBytesOf(whole) / compression.ratio;
  checkRoom(header, { needed, found: bytes.length - tableOffset }, options);

  const view = viewOf(bytes);
  let total = 0;
  return Array.from({ length: count }, (_, index) => {
    const name = `chunk ${index + 1} of ${count}`;
    const offset = Number(view.getBigUint64(tableOffset + 8 * index, true));
    // A writer fills the table in last, so one that was stopped leaves zeros.
    if (offset === 0) throw truncated(name, options, bytes.length);
    const start = offset + (header.multiPart ? 4 : 0);
    const x = index % across, y = Math.floor(index / across);
    const place = tile ? [x, y, 0, 0] : [top + y * rows];
    const dataStart = start + 4 * place.length + 4;
    if (dataStart > bytes.length) throw truncated(name, options, bytes.length);
    const end = dataStart + view.getUint32(dataStart - 4, true);
    if (end > bytes.length) throw truncated(name, options, bytes.length);
    total += end - start;
    if (total > bytes.length || place.some((at, i) => view.getInt32(start + 4 * i, true) !== at)) {
      throw badImage(`${name} is not where the table says`, options, start);
    }
    const block = {
      x: x * columns,
      y: y * rows,
      columns: Math.min(columns, width - x * columns),
      rows: Math.min(rows, height - y * rows),
    };
    const planes = planesOf(channels, block), data = bytes.subarray(dataStart, end);
    return { ...block, data, planes, rawBytes: rawBytesOf(planes) };
  });
}
