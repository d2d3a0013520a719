import { builtinModule, isDeno, messageOf } from "../streams/runtime.ts";
import { badImage, damaged } from "./decoding.ts";
import { dropAlpha } from "./_drop_alpha.ts";
import { decodeInBrowser } from "./_decode_in_browser.ts";
import { type CodecName, type Rgba, startCodec } from "./_start_codec.ts";
import type { DecodeImageOptions } from "./codec_options.ts";
import type { ByteImage } from "./image.ts";

const KINDS: Record<CodecName, string> = { webp: "WebP", avif: "AVIF" };

/** Whether files go to the host's decoders, which also turn a picture as its header says. */
export function usesBrowser(): boolean {
  return !isDeno() && !builtinModule("node:fs");
}

/** Decodes a WebP or AVIF file whose header has been checked. */
export async function decodeWithCodec(
  bytes: Uint8Array,
  { codec, hasAlpha }: { codec: CodecName; hasAlpha: boolean },
  options: DecodeImageOptions,
): Promise<ByteImage> {
  const decode = usesBrowser()
    ? () => decodeInBrowser(bytes, hasAlpha)
    : await startCodec(codec).catch((error) => {
      throw badImage(`the ${KINDS[codec]} decoder cannot start: ${messageOf(error)}`, options);
    });
  let pixels: Rgba | null;
  try {
    pixels = await decode(bytes);
  } catch (cause) {
    throw damaged(`the ${KINDS[codec]}`, options, cause);
  }
  if (!pixels) throw damaged(`the ${KINDS[codec]}`, options, "its data is damaged");
  const { width, height } = pixels, data = new Uint8Array(pixels.data.buffer);
  const image: ByteImage = { width, height, depth: 1, format: "rgba8", data };
  return hasAlpha ? image : dropAlpha(image);
}
