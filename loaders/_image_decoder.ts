import { convertImage } from "../images/convert_image.ts";
import { decodeTextures } from "../images/decode_textures.ts";
import { detectImageType } from "../images/detect_image_type.ts";
import type { Image } from "../images/image.ts";
import { isFloatImage } from "../images/image_format.ts";
import { readImageSize } from "../images/read_image_size.ts";
import { reduceImage } from "../images/reduce_image.ts";
import { toSrgbImage } from "../images/srgb.ts";
import { cached } from "./_cached.ts";
import type { ImageUse } from "./_context.ts";
import type { Load } from "./_load.ts";
import type { SourceFile } from "./_named_files.ts";
import { type ImageCost, largestSide, texelsAt } from "./_texture_budget.ts";

/** Beyond this many bytes, files on disk are read once for their size and again to be decoded. */
const MOST_KEPT = 64 * 2 ** 20;

/** The decoders refuse an image of more pixels, so it costs nothing. */
const MOST_PIXELS = 2 ** 27;

/** What a file's header says. */
interface Header extends ImageCost {
  /** Whether its light may pass white. */
  highRange: boolean;
}

/** An image for one use. After `decode` it has pixels or an error. */
export interface StoredImage extends Header {
  source: SourceFile;
  use: ImageUse;
  image?: Image;
  error?: Error;
}

/** Decodes the images of one load, each once, and keeps them within the size and budget asked for. */
export class ImageDecoder {
  #headers = new Map<SourceFile, Header>();
  #images = new Map<SourceFile, Map<string, StoredImage>>();
  #all: StoredImage[] = [];
  #kept = 0;
  #maxSize = Infinity;

  constructor(private readonly load: Load) {}

  /** Reads a file's header. Its bytes are let go if too many are held and it can be read again. */
  measure(source: SourceFile): SourceFile {
    cached(this.#headers, source, ({ bytes, reread }) => {
      const size = readImageSize(bytes),
        highRange = /^(hdr|exr|pfm)$/.test(detectImageType(bytes) ?? "");
      if (!size || size.width * size.height > MOST_PIXELS) {
        return { width: 1, height: 1, bytesEach: 0, highRange };
      }
      if (reread && (this.#kept += bytes.length) > MOST_KEPT) {
        this.load.budget.hold(-bytes.length, source.file);
        source.bytes = new Uint8Array(0);
      }
      return { width: size.width, height: size.height, bytesEach: highRange ? 16 : 4, highRange };
    });
    return source;
  }

  /** The image of a file for a use, which the next `decode` fills in unless an earlier one has. */
  add(source: SourceFile, wanted: ImageUse): StoredImage {
    const { textureSize, textureBudget } = this.load.options;
    const { colorSpace = "srgb", ignoreColorSpace, alphaCutoff, alphaBlend, copies = 1 } = wanted;
    // The meaning of alpha bears only on how an image is reduced.
    const alpha = (textureSize ?? textureBudget) ? { alphaCutoff, alphaBlend } : {};
    const use = { colorSpace, ignoreColorSpace, ...alpha };
    return cached(cached(this.#images, source, () => new Map()), JSON.stringify(use), () => {
      const header = this.#headers.get(this.measure(source))!;
      const stored = { ...header, bytesEach: copies * header.bytesEach, source, use };
      this.#all.push(stored);
      return stored;
    });
  }

  /** Decodes the new images together. To make room for them, earlier ones shrink in place. */
  async decode(): Promise<void> {
    const { budget, options } = this.load, usable = this.#all.filter(({ error }) => !error);
    const maxSize = this.#maxSize = Math.min(this.#maxSize, largestSide(usable, options));
    for (const { image, use } of usable) {
      if (image) Object.assign(image, reduceImage(image, { ...use, maxSize }));
    }
    const fresh = usable.filter(({ image }) => !image);
    // Too much is refused by the headers, before any of it is in memory.
    const estimate = fresh.reduce((sum, stored) => sum + 3 * texelsAt(stored, maxSize), 0);
    budget.hold(estimate, this.load.root.file);
    const jobs = fresh.map(({ source: { bytes, reread, file }, use }) => (
      { ...use, maxSize, file, bytes: bytes.length === 0 && reread ? reread : bytes }
    ));
    const results = await decodeTextures(jobs, {
      threads: options.threads ?? undefined,
      signal: options.signal ?? undefined,
      onWarning: (text) => this.load.warn(text),
    });
    budget.hold(-estimate, undefined);
    results.forEach((result, i) => {
      if ("error" in result) return void (fresh[i].error = result.error);
      const image = fresh[i].image = this.#economize(result.image, fresh[i]);
      budget.hold(image.data.byteLength, this.load.root.file);
    });
  }

  /** Says which images were made smaller, if any were. */
  describeReduction(): string | undefined {
    const size = this.#maxSize, { textureSize, textureBudget = 0 } = this.load.options;
    const decoded = this.#all.filter(({ image }) => image);
    const count = decoded.filter(({ width, height }) => Math.max(width, height) > size).length;
    if (count === 0) return undefined;
    const why = size === textureSize
      ? ""
      : `, to fit ${+(textureBudget / 2 ** 20).toPrecision(4)} MiB`;
    return `Reduced ${count} of ${decoded.length} textures to ${size} pixels a side${why}`;
  }

  // A budget counts on bytes, which is all that an engine keeps of a 16-bit picture too.
  #economize(image: Image, { highRange, use }: StoredImage): Image {
    const hasBudget = (this.load.options.textureBudget ?? Infinity) < Infinity;
    if (!hasBudget || highRange || !isFloatImage(image) || image.data.some((value) => value > 1)) {
      return image;
    }
    if (use.colorSpace === "srgb") return toSrgbImage(image);
    return convertImage(image, image.format === "rgba32f" ? "rgba8" : "rgb8");
  }
}
