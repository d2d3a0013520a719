// Runs a kernel in the calling thread, over arrays that are copied into its memory.
import type { Kernel } from "../kernels/lazy_kernel.ts";

const PAGE = 65536, MAX_BYTES = 2 ** 32 - PAGE;

/** A kernel with its input in place. It lasts until the same kernel is next opened. */
export interface Workspace<Exports> {
  exports: Exports;
  buffer: ArrayBuffer;
  /** Where each of the arrays is. */
  addresses: number[];
  /** The memory that is left for the kernel's own use. */
  stack: [start: number, end: number];
}

// Touching new memory takes longer than the work, so it is used again until it is collected.
let recent: Map<Kernel, WeakRef<{ memory: WebAssembly.Memory; exports: unknown }>> | undefined;

function instanceOf(kernel: Kernel) {
  let instance = (recent ??= new Map()).get(kernel)?.deref();
  if (instance) return instance;
  const memory = new WebAssembly.Memory({ initial: 1 });
  instance = { memory, exports: new WebAssembly.Instance(kernel(), { env: { memory } }).exports };
  recent.set(kernel, new WeakRef(instance));
  return instance;
}

/** Copies `arrays` in, and leaves `stackBytes` free. `job` names the work if there is no room. */
export function openWorkspace<Exports>(
  kernel: Kernel,
  { arrays, stackBytes, job }: { arrays: ArrayBufferView[]; stackBytes: number; job: string },
): Workspace<Exports> {
  let free = 1024;
  const addresses = arrays.map(({ byteLength }) => {
    const address = free;
    free += 16 * Math.ceil(byteLength / 16 + 1);
    return address;
  });
  const end = Math.ceil(free + stackBytes + PAGE);
  if (end > MAX_BYTES) throw new RangeError(`${job} would take over 4 GiB; split the mesh`);
  const { memory, exports } = instanceOf(kernel);
  const missing = end - memory.buffer.byteLength;
  if (missing > 0) memory.grow(Math.ceil(missing / PAGE));
  const buffer = memory.buffer as ArrayBuffer;
  arrays.forEach((array, i) => new Uint8Array(buffer, addresses[i]).set(bytesOf(array)));
  return { exports, buffer, addresses, stack: [free, end] };
}

/** The bytes of an array, as a view. */
export function bytesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}
