import { concatBytes, fromLatin1, words } from "./bytes.ts";
import { type PackedTexture, TEXEL_SIZES } from "./_write_texels.ts";
import type { TexelEncoding } from "./codec_options.ts";

const VK_FORMATS = { byte: 43, half: 97, float: 109, rgb9e5: 123 };
const HEADER_BYTES = 80, LEVEL_ENTRY_BYTES = 24;

// From the Khronos Data Format Specification.
const RGBSDA = 1, BT709 = 1, LINEAR_TRANSFER = 1, SRGB_TRANSFER = 2, ALPHA = 15;
const LINEAR = 0x10, EXPONENT = 0x20, SIGNED_FLOAT = 0xc0;
const MINUS_ONE_BITS = 0xbf800000, ONE_BITS = 0x3f800000;

/** Writes a KTX2 file. */
export function encodeKtx2(texture: PackedTexture): Uint8Array<ArrayBuffer> {
  const { width, height, faces, encoding, levels } = texture;
  const { texel, word } = TEXEL_SIZES[encoding];
  const descriptor = dataFormatDescriptor(encoding);
  const writer = fromLatin1("KTXwriter\0Cubelight\0");
  const keys = concatBytes([words(writer.length), writer]);
  const descriptorStart = HEADER_BYTES + LEVEL_ENTRY_BYTES * levels.length;
  const keysStart = descriptorStart + descriptor.length, keysEnd = keysStart + keys.length;
  const padding = new Uint8Array((texel - keysEnd % texel) % texel);
  // The index lists the largest level first, but the data has it last.
  let end = levels.reduce((sum, level) => sum + level.length, keysEnd + padding.length);
  const index = levels.map(({ length }) => {
    end -= length;
    return words(...[end, length, length].flatMap((value) => [value, value / 2 ** 32]));
  });
  return concatBytes([
    fromLatin1("\xabKTX 20\xbb\r\n\x1a\n"),
    words(VK_FORMATS[encoding], word, width, height, 0, 0, faces, levels.length, 0),
    words(descriptorStart, descriptor.length, keysStart, keys.length, 0, 0, 0, 0),
    ...index,
    descriptor,
    keys,
    padding,
    ...levels.slice().reverse(),
  ]);
}

/** The block that spells out what the Vulkan format means, bit by bit. */
function dataFormatDescriptor(encoding: TexelEncoding): Uint8Array {
  const { texel } = TEXEL_SIZES[encoding], bits = 2 * texel;
  const sample = (offset: number, length: number, channel: number, range: number[]) =>
    words(offset | (length - 1) << 16 | channel << 24, 0, ...range);
  const samples = encoding === "rgb9e5"
    ? [0, 1, 2].flatMap((channel) => [
      sample(9 * channel, 9, channel, [0, 8448]),
      sample(27, 5, channel | EXPONENT, [15, 31]),
    ])
    : [0, 1, 2, ALPHA].map((channel, i) =>
      encoding === "byte"
        ? sample(i * bits, bits, channel === ALPHA ? ALPHA | LINEAR : channel, [0, 255])
        : sample(i * bits, bits, channel | SIGNED_FLOAT, [MINUS_ONE_BITS, ONE_BITS])
    );
  const version = 2, blockBytes = 24 + 16 * samples.length;
  const transfer = encoding === "byte" ? SRGB_TRANSFER : LINEAR_TRANSFER;
  const color = RGBSDA | BT709 << 8 | transfer << 16;
  return concatBytes([
    words(4 + blockBytes, 0, version | blockBytes << 16, color, 0, texel, 0),
    ...samples,
  ]);
}
