import { cached } from "./_cached.ts";
import type { ImageRequest, LoadContext, WantedImage } from "./_context.ts";
import type { ImageDecoder, StoredImage } from "./_image_decoder.ts";
import type { Load } from "./_load.ts";
import { failure, isRecoverable, type SourceFile } from "./_named_files.ts";

/** The file that asks for an image. */
interface Asker {
  holder: SourceFile;
  context: LoadContext;
}

/** A request that is being answered; `wanted.source` is the alternative that it has come to. */
interface Pending extends ImageRequest, Asker {
  wanted: WantedImage;
  /** Why the first alternative did not serve. */
  warning?: string;
}

/** The requests for images in one load, which are answered together. */
export class ImageStore {
  #waiting: Pending[] = [];
  #embedded = new Map<Uint8Array, SourceFile>();
  #decoder: ImageDecoder | undefined;

  constructor(private readonly owner: Load) {}

  /** Notes a request for the next `load`. */
  want(request: ImageRequest, asker: Asker): WantedImage {
    const wanted = { image: undefined, source: 0 };
    const isEmpty = request.sources.every((source) => typeof source === "string" && !source.trim());
    if (this.owner.options.textures !== false && !isEmpty) {
      this.#waiting.push({ ...request, ...asker, wanted });
    }
    return wanted;
  }

  /** Answers the requests so far. Those whose image is bad go round again with their next. */
  async load(): Promise<void> {
    const all = this.#waiting.splice(0);
    if (all.length === 0) return;
    const decoder = this.#decoder ??= new (await import("./_image_decoder.ts")).ImageDecoder(
      this.owner,
    );
    for (let open = all; open.length > 0;) {
      const files = await Promise.all(open.map((request) => this.#findFile(request, decoder)));
      const images = files.map((file, i): StoredImage | undefined =>
        file && decoder.add(file, open[i])
      );
      await decoder.decode();
      open = open.filter((request, i) => {
        const { image, error } = images[i] ?? {};
        request.wanted.image = image;
        if (error) this.#passOver(request, error);
        return error !== undefined;
      });
    }
    for (const { wanted, warning, context } of all) {
      if (warning && !wanted.image) context.warn(warning);
    }
  }

  /** Says which textures were made smaller, if any were. */
  describeReduction(): string | undefined {
    return this.#decoder?.describeReduction();
  }

  // The file of the first alternative from here on that is there.
  async #findFile(request: Pending, decoder: ImageDecoder): Promise<SourceFile | undefined> {
    const { sources, wanted, holder } = request;
    while (wanted.source < sources.length) {
      const source = sources[wanted.source];
      try {
        if (typeof source !== "string") {
          return cached(
            this.#embedded,
            source.bytes,
            (bytes) => ({ bytes, file: source.name, base: undefined }),
          );
        }
        if (source.trim()) {
          return decoder.measure(await this.owner.files.read(source, holder, true));
        }
        wanted.source++;
      } catch (error) {
        this.#passOver(request, error);
      }
    }
  }

  #passOver(request: Pending, error: unknown): void {
    if (!isRecoverable(error)) throw error;
    const source = request.sources[request.wanted.source++];
    request.warning ??= failure(
      "texture",
      typeof source === "string" ? source : source.name,
      error,
    );
  }
}
