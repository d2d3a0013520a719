// Values as JSON. Strings, booleans, null, ordinary numbers and arrays of these stand as they are.
// Anything else is a tag: {"number": "NaN"}, {"undefined": true}, {"component": 3}, or {"object": 7},
// which names an entry of one flat table. So sharing and rings are kept, and nothing nests deeply.
// An entry is {"record": {…}}, {"array": […]}, or a typed array such as {"Float32Array": […]}, whose
// elements, if they are many, are little-endian bytes in Base64.
import { isRecord } from "./_accepts.ts";
import { Component } from "./component.ts";

const TYPED_ARRAYS = [
  Float32Array,
  Float64Array,
  Int8Array,
  Int16Array,
  Int32Array,
  Uint8Array,
  Uint8ClampedArray,
  Uint16Array,
  Uint32Array,
];
const MOST_ELEMENTS_AS_NUMBERS = 16;
const BASE64_CHUNK = 3 * 4096;

/** Turns values into JSON data. */
export class ValueEncoder {
  /** The table, in the order of first use. */
  readonly objects: unknown[] = [];
  readonly #components: Map<Component, number>;
  readonly #numbers = new Map<object, number>();
  readonly #waiting: object[] = [];

  /** Values may refer to these components, by their numbers. */
  constructor(components: Map<Component, number>) {
    this.#components = components;
  }

  /** Encodes a value, and enters all that it holds in the table. */
  encode(value: unknown): unknown {
    const encoded = this.#reference(value);
    for (const object of this.#waiting) this.objects.push(this.#entry(object));
    this.#waiting.length = 0;
    return encoded;
  }

  #reference(value: unknown): unknown {
    if (isPlainJson(value) || (Array.isArray(value) && [...value].every(isPlainJson))) return value;
    if (value === undefined) return { undefined: true };
    if (typeof value === "number") return { number: Object.is(value, -0) ? "-0" : String(value) };
    if (typeof value !== "object") throw new TypeError(`a ${typeof value} cannot be saved`);
    if (value instanceof Component) {
      if (this.#components.has(value)) return { component: this.#components.get(value) };
      throw new TypeError(`it refers to the component "${value.name}", which is not in the tree`);
    }
    if (!this.#numbers.has(value!)) {
      this.#numbers.set(value!, this.#numbers.size);
      this.#waiting.push(value!);
    }
    return { object: this.#numbers.get(value!) };
  }

  #entry(object: object): unknown {
    const list = (values: Iterable<unknown>) => Array.from(values, (one) => this.#reference(one));
    if (Array.isArray(object)) return { array: list(object) };
    for (const type of TYPED_ARRAYS) {
      if (!(object instanceof type)) continue;
      const few = object.length <= MOST_ELEMENTS_AS_NUMBERS;
      return { [type.name]: few ? list(object) : toBase64(object) };
    }
    const prototype = Object.getPrototypeOf(object);
    if (prototype !== Object.prototype && prototype !== null) {
      throw new TypeError(`a ${object.constructor?.name} cannot be saved`);
    }
    const fields = Object.entries(object).map(([key, value]) => [key, this.#reference(value)]);
    return { record: Object.fromEntries(fields) };
  }
}

/** Turns JSON data back into values. */
export class ValueDecoder {
  readonly #components: Component[];
  readonly #objects: object[];

  /** Makes every object of the table, and then fills them in, since they refer to each other. */
  constructor(table: unknown[], components: Component[]) {
    this.#components = components;
    const entries = table.map(splitTag);
    this.#objects = entries.map(([kind, content]) => this.#create(kind, content));
    entries.forEach(([kind, content], at) => {
      if (kind !== "record" && kind !== "array") return;
      for (const [key, encoded] of Object.entries(content as object)) {
        // Plain assignment would take the key "__proto__" for the prototype.
        const value = this.decode(encoded);
        const field = { value, writable: true, enumerable: true, configurable: true };
        Object.defineProperty(this.#objects[at], key, field);
      }
    });
  }

  /** Decodes a value. */
  decode(encoded: unknown): unknown {
    if (!isRecord(encoded)) return encoded;
    const [kind, content] = splitTag(encoded);
    if (kind === "undefined") return undefined;
    if (kind === "number" && typeof content === "string") return Number(content);
    if (kind === "component") return entryAt(this.#components, content, kind);
    if (kind === "object") return entryAt(this.#objects ?? [], content, kind);
    throw new TypeError(`a value has the unknown tag "${kind}"`);
  }

  #create(kind: string, content: unknown): object {
    if (kind === "record" && isRecord(content)) return {};
    if (kind === "array" && Array.isArray(content)) return [];
    const type = TYPED_ARRAYS.find(({ name }) => name === kind);
    if (type && typeof content === "string") return new type(fromBase64(content));
    if (type && Array.isArray(content)) {
      const numbers = content.map((one) => this.decode(one));
      if (numbers.every((one) => typeof one === "number")) return new type(numbers);
    }
    throw new TypeError(`an object of the kind "${kind}" is unknown or malformed`);
  }
}

/** The entry of a list that a saved number names. */
export function entryAt<T>(list: T[], index: unknown, what: string): T {
  if (typeof index === "number" && list[index] !== undefined) return list[index];
  throw new RangeError(`there is no ${what} ${typeof index === "number" ? index : "like that"}`);
}

// Whether JSON gives a value back unchanged.
function isPlainJson(value: unknown): boolean {
  if (typeof value === "number") return Number.isFinite(value) && !Object.is(value, -0);
  return value === null || typeof value === "string" || typeof value === "boolean";
}

// The only key of a tag, and its value.
function splitTag(tag: unknown): [string, unknown] {
  const entries = isRecord(tag) ? Object.entries(tag) : [];
  if (entries.length !== 1) throw new TypeError("expected an object with one key");
  return entries[0];
}

// The bytes of an array as text, in chunks that fit in a list of arguments.
function toBase64({ buffer, byteOffset, byteLength }: ArrayBufferView): string {
  const bytes = new Uint8Array(buffer, byteOffset, byteLength), parts: string[] = [];
  for (let at = 0; at < bytes.length; at += BASE64_CHUNK) {
    const chunk = bytes.subarray(at, at + BASE64_CHUNK);
    parts.push(btoa(Reflect.apply(String.fromCharCode, undefined, chunk)));
  }
  return parts.join("");
}

// The reverse.
function fromBase64(text: string): ArrayBuffer {
  const binary = atob(text), bytes = new Uint8Array(binary.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = binary.charCodeAt(at);
  return bytes.buffer;
}
