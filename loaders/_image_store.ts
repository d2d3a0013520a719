import type { Image } from "../images/image.ts";
import { cached } from "./_cached.ts";
import type { ImageRequest, LoadContext, WantedImage } from "./_context.ts";
import type { Load } from "./_load.ts";
import { failure, isRecoverable, type SourceFile } from "./_named_files.ts";

/** The file that asks for an image. */
interface Asker {
  holder: SourceFile;
  context: LoadContext;
}

/** The images of one load, each decoded once. */
export class ImageStore {
  #waiting: (ImageRequest & Asker & { wanted: WantedImage })[] = [];
  #decoded = new Map<Uint8Array, Map<boolean, Promise<Image>>>();

  constructor(private readonly owner: Load) {}

  /** Notes a request for the next `load`. */
  want(request: ImageRequest, asker: Asker): WantedImage {
    const wanted = { image: undefined, source: 0 };
    if (this.owner.options.textures !== false) this.#waiting.push({ ...request, ...asker, wanted });
    return wanted;
  }

  /** Answers the requests so far. */
  async load(): Promise<void> {
    for (const { sources, colorSpace, holder, context, wanted } of this.#waiting.splice(0)) {
      let warning: string | undefined;
      for (const [at, source] of sources.entries()) {
        const name = typeof source === "string" ? source : source.name;
        if (source === name && name.trim() === "") continue;
        context.signal?.throwIfAborted();
        try {
          const { bytes, file } = typeof source === "string"
            ? await this.owner.files.read(source, holder, true)
            : { bytes: source.bytes, file: name };
          wanted.image = await this.#decode(bytes, file, colorSpace !== "linear");
          wanted.source = at;
          break;
        } catch (error) {
          if (!isRecoverable(error)) throw error;
          warning ??= failure("texture", name, error);
        }
      }
      if (warning && !wanted.image) context.warn(warning);
    }
  }

  #decode(bytes: Uint8Array, file: string | undefined, linearize: boolean): Promise<Image> {
    return cached(cached(this.#decoded, bytes, () => new Map()), linearize, async () => {
      const { decodeImage } = await import("../images/decode_image.ts");
      const onWarning = (text: string) => this.owner.warn(text);
      const image = await decodeImage(bytes, { file, linearize, onWarning });
      this.owner.budget.hold(image.data.byteLength, file);
      return image;
    });
  }
}
