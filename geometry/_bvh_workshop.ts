// Runs the kernel that decides the shape of a tree, in a memory of its own.
import { kernel } from "../kernels/bvh_build.generated.ts";

const PAGE = 65536;
/** A workshop that has grown past this is dropped after use. */
const KEPT_BYTES = 512 * PAGE;
/** As in `kernels/_bvh_items.as.ts`. */
export const ITEM_BYTES = 32;
export const NUMBER_BIAS = 0x3f800000;

interface BuildKernel {
  boxTriangles(positions: number, indices: number, count: number, items: number): number;
  outlineTree(items: number, count: number, free: number, depth: number, leafSize: number): number;
}

/** The limits of a tree. A leaf size of 0 asks for a top level. */
export interface TreeLimits {
  maxDepth: number;
  maxLeafSize: number;
}

/** A tree without boxes or corners; see `kernels/_bvh_build.as.ts`. */
export interface Outline {
  references: Uint32Array;
  numbers: Uint32Array;
  depth: number;
}

/** A growing memory, filled from its second page on. Views of it last until it next grows. */
export class Workshop {
  readonly memory: WebAssembly.Memory = new WebAssembly.Memory({ initial: 2 });
  readonly kernel: BuildKernel;
  onProgress: ((fraction: number) => void) | undefined;
  end = PAGE;
  /** Set once a tree lives in the memory. */
  isTaken = false;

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

  /** A view of some bytes. */
  bytes(address: number, length: number): Uint8Array {
    return new Uint8Array(this.memory.buffer, address, length);
  }

  /** A view of some words. */
  words(address: number, length: number): Uint32Array {
    return new Uint32Array(this.memory.buffer, address, length);
  }

  /** Outlines the tree of `count` items, over all the memory from `end` on. */
  outline(job: TreeLimits & { items: number; count: number }): Outline {
    const at = this.kernel.outlineTree(
      job.items,
      job.count,
      this.end,
      job.maxDepth,
      job.maxLeafSize,
    );
    const result = this.words(at, 5);
    const references = this.words(result[0], 4 * result[1]);
    return { references, numbers: this.words(result[2], 4 * result[3]), depth: result[4] };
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
    if (!workshop.isTaken && workshop.memory.buffer.byteLength <= KEPT_BYTES) spare = workshop;
  }
}
