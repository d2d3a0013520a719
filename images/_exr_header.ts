import { toLatin1, viewOf } from "./bytes.ts";
import { badImage, truncated } from "./decoding.ts";
import type { DecodeImageOptions } from "./codec_options.ts";
import type { ImageSize } from "./image.ts";

const DEEP = 0x08, MULTI_PART = 0x10, MAX_NAME_BYTES = 255, MAX_CHANNELS = 1024;

/** The types of a channel. */
export const UINT = 0, HALF = 1, FLOAT = 2;

/** A channel of an OpenEXR image. */
export interface ExrChannel {
  name: string;
  /** `UINT`, `HALF` or `FLOAT`. */
  type: number;
  /** The steps in pixels between its samples. */
  xSampling: number;
  ySampling: number;
  /** Whether its values are marked as perceptually linear, which lossy methods heed. */
  isPerceptual: boolean;
}

/** What the header of an OpenEXR file's first part says. */
export interface ExrHeader extends ImageSize {
  /** The raw value of each attribute. */
  attributes: Map<string, Uint8Array>;
  channels: ExrChannel[];
  compression: number;
  /** The y of the first row. */
  top: number;
  /** The display window, from the top left of the data window. */
  display: { x: number; y: number; width: number; height: number };
  /** The size of a tile, unless the image is stored in scanlines. */
  tile?: { width: number; height: number };
  parts: number;
  multiPart: boolean;
  /** Where the first part's table of chunk offsets starts. */
  tableOffset: number;
}

/** Parses the headers of an OpenEXR file, and gives the first part's. */
export function parseExrHeader(bytes: Uint8Array, options: DecodeImageOptions): ExrHeader {
  let at = 8;
  const take = (count: number) => {
    if (at + count > bytes.length) throw truncated("the OpenEXR header", options, bytes.length);
    return bytes.subarray(at, at += count);
  };
  const readName = () => {
    const length = bytes.subarray(at, at + MAX_NAME_BYTES + 1).indexOf(0);
    if (length >= 0) return toLatin1(take(length + 1).subarray(0, length));
    take(MAX_NAME_BYTES + 1);
    throw badImage("a name in the OpenEXR header does not end", options, at);
  };
  const readAttributes = () => {
    const attributes = new Map<string, Uint8Array>();
    for (let name = readName(); name; name = readName()) {
      readName();
      attributes.set(name, take(viewOf(take(4)).getUint32(0, true)));
    }
    return attributes;
  };
  const attributes = readAttributes(), multiPart = (bytes[5] & MULTI_PART) !== 0;
  let parts = 1;
  while (multiPart && readAttributes().size > 0) parts++;

  const required = (name: string, length: number) => {
    const value = attributes.get(name);
    if (value && value.length >= length) return value;
    throw badImage(`the OpenEXR header has no valid "${name}"`, options);
  };
  const type = toLatin1(attributes.get("type")?.subarray(0, 16) ?? new Uint8Array(0));
  if (type.startsWith("deep") || (!multiPart && bytes[5] & DEEP)) {
    throw badImage("deep OpenEXR is not read: flatten it first", options);
  }
  const boxOf = (name: string) =>
    [0, 4, 8, 12].map((field) => viewOf(required(name, 16)).getInt32(field, true));
  const [left, top, right, bottom] = boxOf("dataWindow");
  const [x, y, lastX, lastY] = boxOf(
    attributes.has("displayWindow") ? "displayWindow" : "dataWindow",
  );
  const tiled = multiPart ? type === "tiledimage" : (bytes[5] & 2) !== 0;
  const tile = tiled ? viewOf(required("tiles", 9)) : undefined;
  const width = right - left + 1, height = bottom - top + 1;
  const channels = parseChannels(required("channels", 1), options);
  // Spreading a sample over its pixels takes a time that grows with the step, not with the picture.
  const isSparse = ({ xSampling, ySampling }: ExrChannel) =>
    xSampling > width || ySampling > height;
  if (width > 0 && height > 0 && channels.some(isSparse)) {
    throw badImage("a channel's samples are further apart than the picture is large", options);
  }
  return {
    width,
    height,
    depth: 1,
    attributes,
    channels,
    compression: required("compression", 1)[0],
    top,
    display: { x: x - left, y: y - top, width: lastX - x + 1, height: lastY - y + 1 },
    tile: tile && { width: tile.getUint32(0, true), height: tile.getUint32(4, true) },
    parts,
    multiPart,
    tableOffset: at,
  };
}

/** Parses the value of the attribute "channels". */
function parseChannels(list: Uint8Array, options: DecodeImageOptions): ExrChannel[] {
  const channels: ExrChannel[] = [];
  for (let at = 0; list[at] !== 0;) {
    const end = list.indexOf(0, at), fields = list.subarray(end + 1, end + 17);
    const view = viewOf(fields);
    if (
      end < 0 || end - at > MAX_NAME_BYTES || fields.length < 16 || view.getUint32(0, true) > FLOAT
    ) {
      throw badImage("the OpenEXR channel list is damaged", options);
    }
    const xSampling = view.getInt32(8, true), ySampling = view.getInt32(12, true);
    if (xSampling < 1 || ySampling < 1) throw badImage("a channel has no samples", options);
    channels.push({
      name: toLatin1(list.subarray(at, end)),
      type: fields[0],
      xSampling,
      ySampling,
      isPerceptual: fields[4] !== 0,
    });
    if (channels.length > MAX_CHANNELS) {
      throw badImage(`the image has more channels than the limit of ${MAX_CHANNELS}`, options);
    }
    at = end + 17;
  }
  return channels;
}
