import type { Vec3 } from "../geometry/mesh.ts";
import type { FloatImage, Image } from "../images/image.ts";
import type { SceneNode } from "../scene/scene_node.ts";
import { InputError } from "../streams/input_error.ts";
import { cached } from "./_cached.ts";
import {
  type LoadContext,
  type NamedFile,
  type Names,
  type Place,
  RefusedError,
} from "./_context.ts";
import type { Load } from "./_load.ts";
import { isRecoverable, type SourceFile } from "./_named_files.ts";
import { readNestedScene } from "./_read_scene.ts";

/** The one context of a file in a load. */
export function contextOf(source: SourceFile, load: Load): LoadContext {
  return cached(load.contexts, source, () => new FileContext(source, load));
}

/** Says why a named file is of no use. */
function failure(what: string, name: string, error: InputError): string {
  const shown = name.length > 200 ? `${name.slice(0, 40)}…` : name;
  return `cannot load ${what} "${shown}": ${
    error.line === undefined ? error.reason : error.message
  }`;
}

// The members are documented with the interface.
class FileContext implements LoadContext {
  readonly file: string | undefined;
  readonly nested: boolean;
  readonly maxDepth: number;
  readonly maxFileDepth: number;
  readonly signal: AbortSignal | undefined;

  constructor(private readonly source: SourceFile, private readonly load: Load) {
    this.file = source.file;
    this.nested = source !== load.root;
    this.maxDepth = load.budget.maxDepth;
    this.maxFileDepth = load.budget.maxFileDepth;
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

  async loadImage(names: Names): Promise<Image | undefined> {
    if (this.load.options.textures === false) return undefined;
    return await this.#useFirst(names, "texture", ({ bytes, file }) => this.#decode(bytes, file));
  }

  async decodeImage(bytes: Uint8Array, name: string): Promise<Image | undefined> {
    if (this.load.options.textures === false) return undefined;
    try {
      return await this.#decode(bytes, name);
    } catch (error) {
      if (!isRecoverable(error)) throw error;
      this.warn(failure("texture", name, error));
    }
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

  // Decodes an image, or gives the earlier result.
  #decode(bytes: Uint8Array, file: string | undefined): Promise<Image> {
    return cached(this.load.images, bytes, async () => {
      const { decodeImage } = await import("../images/decode_image.ts");
      this.signal?.throwIfAborted();
      const image = await decodeImage(bytes, { file, onWarning: (text) => this.load.warn(text) });
      this.load.budget.hold(image.data.byteLength, this.file);
      return image;
    });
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
        const search = what === "texture" || what === "material library";
        return await use(await this.load.files.read(name, this.source, search));
      } catch (error) {
        if (!isRecoverable(error)) throw error;
        warning ??= failure(what, name, error);
      }
    }
    if (warning) this.warn(warning);
  }
}
