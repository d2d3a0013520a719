import { cached } from "./_cached.ts";
import type { ViewReader } from "./_gltf_buffers.ts";
import type { GltfObject } from "./_gltf_object.ts";

type Values = Float32Array | Uint32Array;
type ValuesType<T extends Values> = new (length: number) => T;

/** The typed array of a component type. */
interface Storage {
  new (buffer: ArrayBufferLike, offset: number, length: number): ArrayLike<number>;
  BYTES_PER_ELEMENT: number;
}

/** For each component type, its array and the integer that stands for 1 when it is normalized. */
const COMPONENTS: Record<number, [Storage, number]> = {
  5120: [Int8Array, 127],
  5121: [Uint8Array, 255],
  5122: [Int16Array, 32767],
  5123: [Uint16Array, 65535],
  5125: [Uint32Array, 2 ** 32 - 1],
  5126: [Float32Array, 1],
};

/** Looks up the component type of an accessor. */
function componentOf(accessor: GltfObject): [Storage, number] {
  const type = accessor.integer("componentType") ?? accessor.missing("componentType");
  if (!COMPONENTS[type]) throw accessor.error(`there is no componentType ${type}`);
  return COMPONENTS[type];
}

/** The components in each element of an accessor, whose type must be one of `types`. */
export function widthOf(accessor: GltfObject, types: string[]): number {
  const type = accessor.string("type") ?? accessor.missing("type");
  if (!types.includes(type)) {
    throw accessor.error(`its type is ${type} where ${types.join(" or ")} is needed`);
  }
  return type === "SCALAR" ? 1 : type === "MAT4" ? 16 : Number(type[3]);
}

/** Turns the integers of a normalized accessor into fractions, in place. */
export function dequantize(values: Values, accessor: GltfObject): void {
  const one = componentOf(accessor)[1];
  if (one === 1 || !accessor.boolean("normalized")) return;
  for (let i = 0; i < values.length; i++) values[i] = Math.max(values[i] / one, -1);
}

/** Reads accessors into plain arrays, each once. */
export class Accessors {
  #floats = new Map<GltfObject, Float32Array>();
  #integers = new Map<GltfObject, Uint32Array>();

  constructor(readonly readView: ViewReader) {}

  /** The elements as floats, with normalized integers scaled. */
  floats(accessor: GltfObject, types: string[]): Float32Array {
    const width = widthOf(accessor, types);
    return cached(this.#floats, accessor, () => {
      const values = this.#read(accessor, Float32Array, width);
      dequantize(values, accessor);
      return values;
    });
  }

  /** The elements of an accessor of indices. */
  indices(accessor: GltfObject): Uint32Array {
    return cached(
      this.#integers,
      accessor,
      () => this.#read(accessor, Uint32Array, widthOf(accessor, ["SCALAR"])),
    );
  }

  // Reads the dense elements, zeros without a view, and puts the sparse ones over them.
  #read<T extends Values>(accessor: GltfObject, type: ValuesType<T>, width: number): T {
    const count = accessor.integer("count") ?? accessor.missing("count");
    const [storage] = componentOf(accessor);
    if (!accessor.has("bufferView")) accessor.context.spendBytes(4 * count * width);
    const values = accessor.has("bufferView")
      ? this.#gather(accessor, { storage, type, count, width })
      : new type(count * width);
    const sparse = accessor.object("sparse");
    if (!sparse) return values;
    const changed = sparse.integer("count") ?? sparse.missing("count");
    const where = sparse.object("indices") ?? sparse.missing("indices");
    const what = sparse.object("values") ?? sparse.missing("values");
    const places = this.#gather(where, {
      storage: componentOf(where)[0],
      type: Uint32Array,
      count: changed,
      width: 1,
    });
    const changes = this.#gather(what, { storage, type, count: changed, width });
    for (let i = 0; i < changed; i++) {
      if (places[i] >= count) throw where.error(`index ${places[i]} is past the ${count} elements`);
      for (let k = 0; k < width; k++) values[places[i] * width + k] = changes[i * width + k];
    }
    return values;
  }

  // Copies elements out of the view that `holder` names.
  #gather<T extends Values>(
    holder: GltfObject,
    { storage, type, count, width }: {
      storage: Storage;
      type: ValuesType<T>;
      count: number;
      width: number;
    },
  ): T {
    const view = holder.link("bufferView", "bufferViews") ?? holder.missing("bufferView");
    const size = storage.BYTES_PER_ELEMENT, stride = view.integer("byteStride") || size * width;
    if (stride % size !== 0 || stride < size * width) {
      throw view.error(`a byteStride of ${stride} does not suit ${holder.path}`);
    }
    if (count === 0) return new type(0);
    const start = holder.integer("byteOffset") ?? 0, length = (count - 1) * stride + size * width;
    let bytes = this.readView(view).subarray(start, start + length);
    if (bytes.length < length) {
      throw holder.error(`a count of ${count} is more than ${view.path} holds`);
    }
    holder.context.spendBytes(4 * count * width);
    if (bytes.byteOffset % size !== 0) bytes = new Uint8Array(bytes);
    const source = new storage(bytes.buffer, bytes.byteOffset, length / size);
    const values = new type(count * width), step = stride / size;
    if (step === width) values.set(source);
    else {
      for (let from = 0, to = 0; to < values.length; from += step) {
        for (let k = 0; k < width; k++) values[to++] = source[from + k];
      }
    }
    return values;
  }
}
