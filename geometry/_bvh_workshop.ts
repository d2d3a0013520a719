// Runs the kernel that builds and refits, in a memory of its own that the finished tree leaves.
import { kernel } from "../kernels/bvh_build.generated.ts";

const PAGE = 65536;
/** A workshop that has grown past this is dropped after use. */
const KEPT_BYTES = 512 * PAGE;
export const ITEM_BYTES = 32;

interface BuildKernel {
  greatestIndex(indices: number, count: number): number;
  boxTriangles(positions: number, indices: number, count: number, items: number): number;
  buildTree(items: number, kept: number, count: number, maxDepth: number, leafSize: number): number;
  fitTree(tree: number, positions: number, indices: number): number;
}

/** The indices of a mesh, three a triangle. */
export type Indices = ArrayLike<number>;

/** A growing memory, filled from its second page on. */
export class Workshop {
  readonly memory: WebAssembly.Memory = new WebAssembly.Memory({ initial: 2 });
  readonly kernel: BuildKernel;
  onProgress: ((fraction: number) => void) | undefined;
  end = PAGE;

  constructor() {
    const env = { memory: this.memory, progress: (done: number) => this.onProgress?.(done) };
    this.kernel = new WebAssembly.Instance(kernel(), { env }).exports as unknown as BuildKernel;
  }

  /** Sets `length` bytes aside and gives their address. A vector may be read across their end. */
  reserve(length: number): number {
    const address = this.end;
    this.end += Math.ceil((length + 16) / 64) * 64;
    const missing = this.end - this.memory.buffer.byteLength;
    if (missing > 0) this.memory.grow(Math.ceil(missing / PAGE));
    return address;
  }

  /** A view that lasts until the memory next grows. */
  bytes(address: number, length: number): Uint8Array {
    return new Uint8Array(this.memory.buffer, address, length);
  }

  /** The tree at an address that the kernel gave. */
  tree(address: number): Uint8Array {
    return this.bytes(address, new Uint32Array(this.memory.buffer, address, 3)[2]);
  }

  /** Copies a mesh in, checks its indices, and gives both addresses; 0 stands for no indices. */
  addMesh(positions: ArrayLike<number>, indices: Indices | undefined): [number, number] {
    const positionsAt = this.reserve(4 * positions.length);
    new Float32Array(this.memory.buffer, positionsAt, positions.length).set(positions);
    if (!indices?.length) return [positionsAt, 0];
    const indicesAt = this.reserve(4 * indices.length), vertices = positions.length / 3;
    new Uint32Array(this.memory.buffer, indicesAt, indices.length).set(indices);
    const isUnsigned = indices instanceof Uint32Array || indices instanceof Uint16Array;
    if (!isUnsigned || this.kernel.greatestIndex(indicesAt, indices.length) >>> 0 >= vertices) {
      for (let i = 0; i < indices.length; i++) {
        const index = indices[i];
        if (Number.isInteger(index) && index >= 0 && index < vertices) continue;
        throw new RangeError(`indices[${i}] is ${index}, but there are ${vertices} vertices`);
      }
    }
    return [positionsAt, indicesAt];
  }
}

let spare: Workshop | undefined;

/** Lends a workshop. A build that starts from another's `onProgress` gets one of its own. */
export function inWorkshop<T>(work: (workshop: Workshop) => T): T {
  const workshop = spare ?? new Workshop();
  spare = undefined;
  try {
    return work(workshop);
  } catch (error) {
    if (!(error instanceof WebAssembly.RuntimeError)) throw error;
    throw new RangeError("The tree needs more memory than WebAssembly can give", { cause: error });
  } finally {
    workshop.end = PAGE;
    workshop.onProgress = undefined;
    if (workshop.memory.buffer.byteLength <= KEPT_BYTES) spare = workshop;
  }
}
