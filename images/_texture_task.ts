// The work on one texture. Workers import this file by its URL; the calling thread runs it too.
import { InputError } from "../streams/input_error.ts";
import { messageOf } from "../streams/runtime.ts";
import { reduceImage, type ReduceImageOptions } from "./reduce_image.ts";
import { decodeImage } from "./decode_image.ts";
import type { Image } from "./image.ts";

/** A file, and all that is needed to decode and reduce it, as data that a worker can be sent. */
export interface TextureTask extends ReduceImageOptions {
  bytes: Uint8Array;
  file?: string;
  ignoreColorSpace?: boolean;
  maxPixels?: number;
}

/** What came of a task. An error is taken apart, as a copy of one loses its class and fields. */
export type TextureReply =
  & { warnings: string[] }
  & ({ image: Image; width: number; height: number } | { reason: string; offset?: number });

/** The URL that a worker can import, unless a bundler has merged this file with others. */
export function taskModuleUrl(): string | undefined {
  const { url } = import.meta;
  return /\/_texture_task\.[jt]s$/.test(url ?? "") ? url : undefined;
}

/** Decodes and reduces one texture. It never throws. */
export async function runTextureTask(task: TextureTask): Promise<TextureReply> {
  const { bytes, file, ignoreColorSpace, maxPixels, colorSpace } = task, warnings: string[] = [];
  try {
    const decoded = await decodeImage(bytes, {
      file,
      ignoreColorSpace,
      maxPixels,
      // A photograph's gain map would make a surface reflect more light than reaches it.
      gainMap: false,
      window: "display",
      linearize: colorSpace !== "linear",
      onWarning: (message) => warnings.push(message),
    });
    const { width, height } = decoded;
    return { image: reduceImage(decoded, task), width, height, warnings };
  } catch (error) {
    return error instanceof InputError
      ? { reason: error.reason, offset: error.offset, warnings }
      : { reason: `cannot decode it: ${messageOf(error)}`, warnings };
  }
}
