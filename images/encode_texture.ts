// @internal Shared between modules; no part of the public API.
import { encodeDds } from "./_encode_dds.ts";
import { encodeKtx } from "./_encode_ktx.ts";
import { encodeKtx2 } from "./_encode_ktx2.ts";
import { TEXEL_SIZES, writeTexels } from "./_write_texels.ts";
import { encodeCompactLevels } from "./encode_compact_hdr.ts";
import type { EncodeImageOptions } from "./encode_image.ts";
import type { Image } from "./image.ts";
import { isFloatImage } from "./image_format.ts";

const WRITERS = { ktx2: encodeKtx2, ktx: encodeKtx, dds: encodeDds };

type Container = keyof typeof WRITERS | "chdr";

/** Whether a file format holds faces and mip levels. */
export function isContainer(format: string): format is Container {
  return format === "chdr" || Object.hasOwn(WRITERS, format);
}

/** Writes levels of one slice, or of six faces, into a container. */
export function encodeTexture(
  levels: Image[],
  format: Container,
  options: EncodeImageOptions,
): Uint8Array<ArrayBuffer> {
  if (format === "chdr") {
    if (!options.encoding) return encodeCompactLevels(levels, options);
    throw new TypeError(`A chdr file cannot have the encoding "${options.encoding}"`);
  }
  const { width, height, depth } = levels[0];
  const { encoding = isFloatImage(levels[0]) ? "half" : "byte" } = options;
  if (!Object.hasOwn(TEXEL_SIZES, encoding)) {
    throw new TypeError(
      `Unknown encoding "${encoding}": use ${Object.keys(TEXEL_SIZES).join(", ")}`,
    );
  }
  const packed = writeTexels(levels, encoding, options);
  return WRITERS[format]({ width, height, faces: depth === 6 ? 6 : 1, encoding, levels: packed });
}
