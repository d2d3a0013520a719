import type { Kernel } from "../kernels/lazy_kernel.ts";

const PAGE = 65536, MAX_PAGES = 65536;
/** The first pages hold a kernel's constants and its own tables. */
const FIRST_ADDRESS = 2 * PAGE;
/** Kernels read and write whole vectors, and so a little past either end of an area. */
const MARGIN = 64;

/** An instance of a kernel, with named areas of its memory. They start with any contents. */
export interface Workspace<Exports, Name extends string> {
  kernel: Exports;
  /** An area's address in the kernel is its `byteOffset`. */
  areas: Record<Name, Uint8Array<ArrayBuffer>>;
  /** Lets the next user have the memory. */
  release(): void;
}

type Instance = { exports: unknown; memory: WebAssembly.Memory };

// Fresh pages cost more than much of the work on them, so an instance is used again until the
// garbage collector takes it.
const idle = /* @__PURE__ */ new Map<Kernel, WeakRef<Instance>>();

/** Borrows an instance of a kernel with areas of the given numbers of bytes. */
export function borrowWorkspace<Exports, Name extends string>(
  kernel: Kernel,
  sizes: Record<Name, number>,
): Workspace<Exports, Name> {
  let top = FIRST_ADDRESS + MARGIN;
  const places = Object.entries<number>(sizes).map(([name, length]) => {
    const address = top;
    top += MARGIN * (Math.ceil(length / MARGIN) + 2);
    return { name, address, length };
  });
  const pages = Math.ceil(top / PAGE);
  if (pages > MAX_PAGES) {
    throw new RangeError(`it needs ${Math.ceil(pages / 16)} MiB, and WebAssembly holds 4096`);
  }
  const instance = idle.get(kernel)?.deref() ?? instantiate(kernel, pages), { memory } = instance;
  idle.delete(kernel);
  const missing = pages - memory.buffer.byteLength / PAGE;
  if (missing > 0) memory.grow(missing);
  const areas = places.map((
    { name, address, length },
  ) => [name, new Uint8Array(memory.buffer, address, length)]);
  return {
    kernel: instance.exports as Exports,
    areas: Object.fromEntries(areas),
    release: () => void idle.set(kernel, new WeakRef(instance)),
  };
}

function instantiate(kernel: Kernel, pages: number): Instance {
  const memory = new WebAssembly.Memory({ initial: pages });
  return { exports: new WebAssembly.Instance(kernel(), { env: { memory } }).exports, memory };
}

/** An area as numbers of another type. */
export function viewAs<T>(
  Type: { new (buffer: ArrayBuffer, offset: number, length: number): T; BYTES_PER_ELEMENT: number },
  area: Uint8Array<ArrayBuffer>,
): T {
  return new Type(area.buffer, area.byteOffset, Math.floor(area.length / Type.BYTES_PER_ELEMENT));
}
