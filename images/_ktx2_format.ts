import { badImage } from "./decoding.ts";
import type { TexelLayout } from "./_read_texels.ts";
import type { DecodeImageOptions } from "./codec_options.ts";

/** How the texels of a KTX2 file are stored: plainly with a layout, or in blocks with a coding. */
export interface Texels {
  layout?: TexelLayout;
  coding?: "ETC1S" | "UASTC";
  /** Whether UASTC's alpha is of any use. */
  hasAlpha: boolean;
  /** Whether two channels are kept as grey and alpha. */
  greenInAlpha?: boolean;
  linearBytes: boolean;
}

/** Vulkan's UNORM formats of bytes. Each has an sRGB twin, numbered six higher. */
const LINEAR_BYTES: Record<number, TexelLayout> = {
  9: ["byte", "R"],
  16: ["byte", "RG"],
  23: ["byte", "RGB"],
  30: ["byte", "BGR"],
  37: ["byte", "RGBA"],
  44: ["byte", "BGRA"],
};

const FLOATS: Record<number, TexelLayout> = {
  76: ["half", "R"],
  83: ["half", "RG"],
  90: ["half", "RGB"],
  97: ["half", "RGBA"],
  100: ["float", "R"],
  103: ["float", "RG"],
  106: ["float", "RGB"],
  109: ["float", "RGBA"],
  122: ["rg11b10", "RGB"],
  123: ["rgb9e5", "RGB"],
};

/** Places in the data format descriptor, and the values that matter there. */
const MODEL = 12, TRANSFER = 14, FIRST_CHANNEL = 31, SECOND_CHANNEL = 47;
const ETC1S = 163, UASTC = 166, LINEAR = 1;
const ALPHA = 15, ETC1S_GREEN = 4, UASTC_RGBA = 3, UASTC_RRRG = 5;

/** Says what a Vulkan format stands for or, where that is 0, the data format descriptor. */
export function describeTexels(
  format: number,
  descriptor: Uint8Array,
  options: DecodeImageOptions,
): Texels {
  const layout = FLOATS[format] ?? LINEAR_BYTES[format] ?? LINEAR_BYTES[format - 6];
  if (layout) {
    const isGray = layout.join() === "byte,RG" && (descriptor[SECOND_CHANNEL] & 15) === ALPHA;
    const linearBytes = format in LINEAR_BYTES;
    return {
      layout: isGray ? ["byte", "RA"] : layout,
      hasAlpha: false,
      greenInAlpha: isGray,
      linearBytes,
    };
  }
  const model = descriptor[MODEL], linearBytes = descriptor[TRANSFER] === LINEAR;
  if (format === 0 && model === ETC1S) {
    const greenInAlpha = (descriptor[SECOND_CHANNEL] & 15) === ETC1S_GREEN;
    return { coding: "ETC1S", hasAlpha: false, greenInAlpha, linearBytes };
  }
  if (format === 0 && model === UASTC) {
    const channel = descriptor[FIRST_CHANNEL] & 15, greenInAlpha = channel === UASTC_RRRG;
    const hasAlpha = greenInAlpha || channel === UASTC_RGBA;
    return { coding: "UASTC", hasAlpha, greenInAlpha, linearBytes };
  }
  const found = format === 0 ? `colour model ${model ?? 0}` : `vkFormat ${format}`;
  throw badImage(
    `KTX2 with ${found} is not read, only plain bytes and floats, ETC1S and UASTC`,
    options,
    12,
  );
}
