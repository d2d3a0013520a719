import type { Vec3 } from "../geometry/mesh.ts";
import type { FloatImage } from "../images/image.ts";
import type { SceneNode } from "../scene/scene_node.ts";
import { InputError } from "../streams/input_error.ts";
import { cached } from "./_cached.ts";
import {
  type ImageRequest,
  type LoadContext,
  type NamedFile,
  type Names,
  type Place,
  RefusedError,
  type WantedImage,
} from "./_context.ts";
import type { Load } from "./_load.ts";
import { failure, isRecoverable, type SourceFile } from "./_named_files.ts";
import { readNestedScene } from "./_read_scene.ts";

/** The one context of a file in a load. */
export function contextOf(source: SourceFile, load: Load): LoadContext {
  return cached(load.contexts, source, () => new FileContext(source, load));
}

// The members are documented with the interface.
class FileContext implements LoadContext {
  readonly file: string | undefined;
  readonly nested: boolean;
  readonly maxDepth: number;
  readonly maxFileDepth: number;
  readonly matte: boolean;
  readonly exactNumbers: LoadContext["exactNumbers"];
  readonly keepsDocument: boolean;
  readonly signal: AbortSignal | undefined;

  constructor(private readonly source: SourceFile, private readonly load: Load) {
    this.file = source.file;
    this.nested = source !== load.root;
    this.maxDepth = load.budget.maxDepth;
    this.maxFileDepth = load.budget.maxFileDepth;
    this.matte = load.options.materials === "matte";
    this.exactNumbers = load.exactNumbers;
    this.keepsDocument = !this.nested && !!load.options.keepDocument;
    this.signal = load.options.signal;
  }

  warn(message: string, place?: Place): void {
    this.load.warn(this.error(message, place).message);
  }

  warnOnce(kind: string, message: string, place?: () => Place): void {
    const { warnedKinds, scene } = this.load;
    if (warnedKinds.has(kind)) return;
    warnedKinds.add(kind);
    // Finding a place takes a pass over the file, so only so many warnings get one.
    this.warn(message, scene.warnings.length < 50 ? place?.() : undefined);
  }

  error(reason: string, place?: Place): InputError {
    return new InputError(reason, { file: this.file, ...place });
  }

  refusal(reason: string, place?: Place): RefusedError {
    return new RefusedError(reason, { file: this.file, ...place });
  }

  spendNodes(count: number): void {
    this.load.budget.addNodes(count, this.file);
  }

  spendBytes(count: number): void {
    this.load.budget.generate(count, this.file);
  }

  readFile(names: Names, what: string): Promise<NamedFile | undefined> {
    return this.#useFirst(names, what, (found) => ({
      bytes: found.bytes,
      context: contextOf(found, this.load),
    }));
  }

  async requireFile(name: string, what: string): Promise<Uint8Array> {
    try {
      return (await this.load.files.read(name, this.source, false)).bytes;
    } catch (error) {
      throw isRecoverable(error) ? this.error(failure(what, name, error)) : error;
    }
  }

  wantImage(request: ImageRequest): WantedImage {
    return this.load.images.want(request, { holder: this.source, context: this });
  }

  loadImages(): Promise<void> {
    return this.load.images.load();
  }

  loadScene(names: Names): Promise<SceneNode | undefined> {
    // Nested scenes are read one at a time, depth first, however many are asked for at once.
    // So `ancestors` is a true stack, and two files that name each other cannot wait for ever.
    const { queues, ancestors } = this.load, depth = ancestors.length;
    const read = (found: SourceFile) =>
      readNestedScene(found, contextOf(found, this.load), this.load);
    return queues[depth] = Promise.resolve(queues[depth]).then(() =>
      this.#useFirst(names, "scene", read)
    );
  }

  setBackground(background: Vec3 | FloatImage): void {
    if (!this.nested) this.load.scene.background ??= background;
  }

  // Gives what `use` makes of the first file that serves, or warns of why the first did not.
  async #useFirst<T>(
    names: Names,
    what: string,
    use: (found: SourceFile) => T | Promise<T>,
  ): Promise<T | undefined> {
    let warning: string | undefined;
    for (const name of typeof names === "string" ? [names] : names) {
      if (name.trim() === "") continue;
      this.signal?.throwIfAborted();
      try {
        // Two scenes in different folders often share a name, so a scene is never searched for.
        const search = what === "material library" || what === "texture";
        return await use(await this.load.files.read(name, this.source, search));
      } catch (error) {
        if (!isRecoverable(error)) throw error;
        warning ??= failure(what, name, error);
      }
    }
    if (warning) this.warn(warning);
  }
}
