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
import { sampleAt } from "./bytes.ts";
import { badImage, checkRoom, checkSize } from "./decoding.ts";
import { pixelCount } from "./pixels.ts";
import type { DecodeImageOptions } from "./codec_options.ts";
import type { ImageSize } from "./image.ts";

const PLAIN = 0, RUNS_8 = 1, RUNS_4 = 2, MASKS = 3, ALPHA_MASKS = 6;
/** The bits a pixel that each kind of storage allows. */
const DEPTHS: Record<number, number[]> = {
  [PLAIN]: [1, 2, 4, 8, 16, 24, 32],
  [RUNS_8]: [8],
  [RUNS_4]: [4],
  [MASKS]: [16, 32],
  [ALPHA_MASKS]: [16, 32],
};
const FILE_HEADER_BYTES = 14, OS2_HEADER_BYTES = 12, FIRST_HEADER_WITH_ALPHA = 56;

interface Header extends ImageSize {
  bits: number;
  storage: number;
  topDown: boolean;
  masks: Masks;
  /** For pixels of up to 8 bits. */
  palette?: Uint32Array;
}

/** Reads all that comes before the pixels, and moves on to them. */
function readHeader(reader: ByteReader, options: DecodeImageOptions): Header {
  reader.skip(10);
  const start = reader.readUint32(), length = reader.readUint32();
  const isOs2 = length === OS2_HEADER_BYTES;
  const [width, height] = [0, 1].map(() => isOs2 ? reader.readUint16() : reader.readInt32());
  reader.skip(2);
  const bits = reader.readUint16();
  const [storage, , , , colors] = readNumbers(reader, 4, new Uint32Array(isOs2 ? 0 : 6));
  const header: Header = {
    width,
    height: Math.abs(height),
    depth: 1,
    bits,
    storage: storage ?? PLAIN,
    topDown: height < 0,
    masks: bits === 16 ? BGR_555 : BGR,
  };
  if (!DEPTHS[header.storage]?.includes(bits)) {
    throw badImage(`a BMP of ${bits} bits with compression ${header.storage} is not read`, options);
  }
  if (storage === MASKS || storage === ALPHA_MASKS) {
    const count = storage === ALPHA_MASKS || length >= FIRST_HEADER_WITH_ALPHA ? 4 : 3;
    const [red, green, blue, alpha = 0] = readNumbers(reader, 4, new Uint32Array(count));
    header.masks = [red, green, blue, alpha];
  } else if (bits <= 8) {
    reader.position = FILE_HEADER_BYTES + length;
    const size = isOs2 ? 3 : 4, room = Math.max(Math.floor((start - reader.position) / size), 0);
    const entries = new Uint32Array(Math.min(colors || Infinity, 2 ** bits, room));
    header.palette = applyMasks(readNumbers(reader, size, entries), BGR);
  }
  reader.position = start;
  return header;
}

/** Reads `count` pixels of up to 8 bits into `pixels`, as far as they fit. */
function readPacked(reader: ByteReader, count: number, bits: number, pixels: Uint32Array): number {
  const bytes = reader.readBytes(Math.ceil(count * bits / 8));
  for (let x = 0; x < count; x++) pixels[x] = sampleAt(bytes, x, bits);
  return bytes.length;
}

/** Reads rows of runs, literal stretches and jumps. What they pass over keeps the first colour. */
function readRuns(reader: ByteReader, header: Header, row: (y: number) => Uint32Array): void {
  const { bits, height } = header;
  for (let x = 0, y = 0; y < height;) {
    const count = reader.readUint8(),
      byte = reader.readBytes(1),
      [value] = byte,
      rest = row(y).subarray(x);
    if (count > 0) {
      for (let i = 0; i < count; i++) rest[i] = sampleAt(byte, i % (8 / bits), bits);
      x += count;
    } else if (value === 0) [x, y] = [0, y + 1];
    else if (value === 1) return;
    else if (value === 2) [x, y] = [x + reader.readUint8(), y + reader.readUint8()];
    else {
      reader.skip(readPacked(reader, value, bits, rest) % 2);
      x += value;
    }
  }
}

/** Decodes a Windows or OS/2 bitmap. */
export const decodeBmp = bitmapDecoder("BMP", (reader, options) => {
  const header = readHeader(reader, options), { width, height, bits, storage, palette } = header;
  checkSize(header, options);
  const hasRuns = storage === RUNS_8 || storage === RUNS_4,
    stride = 4 * Math.ceil(width * bits / 32);
  // A run of two bytes has up to 255 pixels.
  const needed = hasRuns ? pixelCount(header) / 128 : stride * (height - 1) + width * bits / 8;
  checkRoom(header, { needed, found: reader.remaining }, options);

  const pixels = new Uint32Array(pixelCount(header)), start = reader.position;
  const row = (y: number) => {
    const first = width * (header.topDown ? y : height - 1 - y);
    return pixels.subarray(first, first + width);
  };
  if (hasRuns) readRuns(reader, header, row);
  else {
    for (let y = 0; y < height; y++) {
      reader.position = start + stride * y;
      if (palette) readPacked(reader, width, bits, row(y));
      else readNumbers(reader, bits / 8, row(y));
    }
  }
  if (palette) applyPalette(pixels, palette);
  else dropUnusedAlpha(applyMasks(pixels, header.masks));
  return imageOfColors(pixels, { width, height, depth: 1 });
});
