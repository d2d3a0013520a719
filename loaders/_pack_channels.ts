// Makes the textures that our materials want from maps that files keep apart.
import { convertImage } from "../images/convert_image.ts";
import type { ByteImage, Image } from "../images/image.ts";
import { imageFormatInfo, isFloatImage } from "../images/image_format.ts";
import type { LoadContext } from "./_context.ts";

/** One channel of an image. Grey stands for any colour, and an image without alpha is opaque. */
export interface Channel {
  image: Image;
  of: "r" | "g" | "b" | "a" | "grey";
  /** The byte to store for each byte. */
  table?: Uint8Array;
}

/** Copies a channel into every `step`th byte from `first`, stretching it to the target's size. */
function copyChannel({ image, of, table }: Channel, target: ByteImage, first: number): void {
  const { width, height, data } = target, step = data.length / (width * height);
  const bytes = of === "grey"
    ? convertImage(image, "gray8")
    : isFloatImage(image) || (of === "a" && !imageFormatInfo(image.format).hasAlpha)
    ? convertImage(image, "rgba8")
    : image;
  const { channels, colorChannels } = imageFormatInfo(bytes.format), source = bytes.data;
  const offset = of === "a" ? colorChannels : colorChannels === 1 ? 0 : "rgb".indexOf(of);
  const columns = Int32Array.from(
    { length: width },
    (_, x) => channels * Math.floor(x * image.width / width) + offset,
  );
  for (let y = 0, at = first; y < height; y++) {
    const row = Math.floor(y * image.height / height) * image.width * channels;
    for (let x = 0; x < width; x++, at += step) {
      const value = source[row + columns[x]];
      data[at] = table ? table[value] : value;
    }
  }
}

/** An RGB or RGBA image, as large as the largest of its channels. A missing channel is 255. */
export function packChannels(channels: (Channel | undefined)[], context: LoadContext): Image {
  const sources = channels.flatMap((channel) => channel?.image ?? []);
  const width = Math.max(...sources.map((image) => image.width));
  const height = Math.max(...sources.map((image) => image.height));
  // Only what the result has beyond its sources is new.
  const largest = Math.max(...sources.map((image) => image.width * image.height));
  context.spendBytes(channels.length * (width * height - largest));
  const data = new Uint8Array(channels.length * width * height).fill(255);
  const format = channels.length === 4 ? "rgba8" : "rgb8";
  const packed: ByteImage = { width, height, depth: 1, format, data };
  channels.forEach((channel, at) => channel && copyChannel(channel, packed, at));
  return packed;
}
