import type { InputError } from "../streams/input_error.ts";
import { cached } from "./_cached.ts";
import type { LoadContext } from "./_context.ts";

/** An object in the JSON of a glTF file. Each read checks the type, and errors give the path. */
export class GltfObject {
  readonly root: GltfObject;
  readonly #fields: Record<string, unknown>;
  #lists: Map<string, GltfObject[]> | undefined;

  constructor(
    value: unknown,
    readonly context: LoadContext,
    readonly path = "",
    root?: GltfObject,
  ) {
    if (typeof value !== "object" || value === null || Array.isArray(value)) {
      throw context.error(`${path || "the JSON"} must be an object`);
    }
    this.#fields = value as Record<string, unknown>;
    this.root = root ?? this;
  }

  /** The path of a field. */
  at(key: string): string {
    return this.path ? `${this.path}.${key}` : key;
  }

  /** Makes the error for a fault of this object. */
  error(reason: string): InputError {
    return this.context.error(this.path ? `${this.path}: ${reason}` : reason);
  }

  /** Throws the error for a field that must be there. */
  missing(key: string): never {
    throw this.context.error(`${this.at(key)} is missing`);
  }

  /** Whether it has a field; some exporters write null for none. */
  has(key: string): boolean {
    return (this.#fields[key] ?? undefined) !== undefined;
  }

  /** The names of its fields. */
  keys(): string[] {
    return Object.keys(this.#fields);
  }

  // A field that passes a test, if it is there.
  #read<T>(key: string, expected: string, test: (value: unknown) => boolean): T | undefined {
    if (!this.has(key)) return undefined;
    if (!test(this.#fields[key])) throw this.context.error(`${this.at(key)} must be ${expected}`);
    return this.#fields[key] as T;
  }

  string(key: string): string | undefined {
    return this.#read(key, "a string", (value) => typeof value === "string");
  }

  strings(key: string): string[] {
    const test = (value: unknown) =>
      Array.isArray(value) && value.every((item) => typeof item === "string");
    return this.#read(key, "an array of strings", test) ?? [];
  }

  boolean(key: string): boolean | undefined {
    return this.#read(key, "true or false", (value) => typeof value === "boolean");
  }

  number(key: string): number | undefined {
    return this.#read(key, "a number", Number.isFinite);
  }

  /** A count, an offset or an index. */
  integer(key: string): number | undefined {
    const test = (value: unknown) => Number.isSafeInteger(value) && (value as number) >= 0;
    return this.#read(key, "a whole number, 0 or more", test);
  }

  numbers<T extends number[] = number[]>(key: string, length?: number): T | undefined {
    const test = (value: unknown) =>
      Array.isArray(value) && value.length === (length ?? value.length) &&
      value.every(Number.isFinite);
    return this.#read(key, `an array of ${length === undefined ? "" : `${length} `}numbers`, test);
  }

  object(key: string): GltfObject | undefined {
    return this.has(key)
      ? new GltfObject(this.#fields[key], this.context, this.at(key), this.root)
      : undefined;
  }

  extension(name: string): GltfObject | undefined {
    return this.object("extensions")?.object(name);
  }

  /** An array of objects. They are the same each time, so they can be keys of a cache. */
  objects(key: string): GltfObject[] {
    return cached(
      this.#lists ??= new Map(),
      key,
      () =>
        this.#items(key)
          .map((item, i) => new GltfObject(item, this.context, `${this.at(key)}[${i}]`, this.root)),
    );
  }

  /** The length of an array, whose items are left unread. */
  count(key: string): number {
    return this.#items(key).length;
  }

  #items(key: string): unknown[] {
    return this.#read<unknown[]>(key, "an array", Array.isArray) ?? [];
  }

  /** The object that a field indexes, in the array `list` of `owner`. */
  link(key: string, list: string, owner: GltfObject = this.root): GltfObject | undefined {
    const index = this.integer(key);
    return index === undefined ? undefined : this.#follow(key, index, list, owner);
  }

  /** The objects that an array of indices names. */
  links(key: string, list: string): GltfObject[] {
    return (this.numbers(key) ?? []).map((index) => this.#follow(key, index, list, this.root));
  }

  #follow(key: string, index: number, list: string, owner: GltfObject): GltfObject {
    const found = owner.objects(list)[index];
    if (!found) {
      throw this.context.error(`${this.at(key)} names ${list}[${index}], which does not exist`);
    }
    return found;
  }
}
