// Where trees live. A process can have only so many WebAssembly memories, so small trees share one.
// Only its trees keep a full arena alive: when they are all dropped, the collector takes it whole,
// without waiting for any finalizer.

const PAGE = 65536;
/** The start of an arena belongs to the kernel: its constants, stacks, and a batch of rays. */
const RESERVED_BYTES = 8 * PAGE;
/** Pages that are never touched cost nothing, so a shared arena can be generous. */
const SHARED_BYTES = 1024 * PAGE;
/** A tree larger than this gets an arena of its own. */
const LARGE_BYTES = SHARED_BYTES / 4;
const SPARE_BYTES = SHARED_BYTES / 8;

/** The place of one tree. */
export interface Block {
  arena: Arena;
  address: number;
  length: number;
}

/** The arenas in which new trees are placed. */
const open = new Set<Arena>();

/** A memory that never grows, so that views of it stay valid. */
export class Arena {
  readonly memory: WebAssembly.Memory;
  /** What `_bvh_caster.ts` keeps for this memory. */
  caster: unknown;
  /** The length of each gap by its start, and its start by its end. */
  #gapLengths = new Map<number, number>();
  #gapStarts = new Map<number, number>();
  /** The start of what was left of the gap that was last cut. */
  #remainder = 0;
  #blocks = 0;
  /** The end of the highest block so far. */
  #touched = 0;
  #isShared: boolean;
  #dropped = new FinalizationRegistry<Block>((block) => this.free(block));

  /** Has room for `bytes`. It may take over a memory that nothing else will use again. */
  constructor(bytes: number, used?: WebAssembly.Memory) {
    const pages = Math.ceil((RESERVED_BYTES + bytes) / PAGE);
    this.memory = used ?? new WebAssembly.Memory({ initial: pages, maximum: pages });
    used?.grow(Math.max(0, pages - used.buffer.byteLength / PAGE));
    this.#isShared = !used;
    this.#addGap(RESERVED_BYTES, bytes);
  }

  /** Takes `length` bytes until they are freed or `owner` is collected, if a gap holds them. */
  take(length: number, owner: object): Block | undefined {
    const address = this.#findGap(length);
    if (!address) return undefined;
    const room = this.#removeGap(address);
    if (room > length) this.#addGap(this.#remainder = address + length, room - length);
    const block = { arena: this, address, length };
    this.#blocks++;
    this.#touched = Math.max(this.#touched, address + length);
    this.#dropped.register(owner, block, block);
    return block;
  }

  /** Makes a block a gap, joined with the gaps beside it. */
  free(block: Block): void {
    this.#dropped.unregister(block);
    const start = this.#gapStarts.get(block.address) ?? block.address;
    let end = block.address + block.length;
    this.#removeGap(start);
    end += this.#removeGap(end);
    this.#addGap(start, end - start);
    // An empty arena is let go, unless it holds so few pages that it is cheaper to keep.
    const isWorthKeeping = --this.#blocks > 0 || this.#touched <= SPARE_BYTES;
    if (isWorthKeeping && this.#isShared) open.add(this);
    else open.delete(this);
  }

  /** The start of a gap that holds `length` bytes, or 0. */
  #findGap(length: number): number {
    let tried = 0;
    for (const [start, room] of this.#gapLengths) {
      if (room >= length) return start;
      // Going on where the last search ended keeps each call quick among many small gaps.
      if (++tried === 16 && this.#gapLengths.get(this.#remainder)! >= length) {
        return this.#remainder;
      }
    }
    return 0;
  }

  /** Records a gap. */
  #addGap(start: number, length: number): void {
    this.#gapLengths.set(start, length);
    this.#gapStarts.set(start + length, start);
  }

  /** Removes the gap at `start`, if there is one, and gives its length. */
  #removeGap(start: number): number {
    const length = this.#gapLengths.get(start) ?? 0;
    if (this.#gapLengths.delete(start)) this.#gapStarts.delete(start + length);
    return length;
  }
}

/**
 * Finds room for a tree of `length` bytes, a multiple of 64. A large tree gets the memory from
 * `takeMemory`, because pages that a build has already touched are cheaper than fresh ones.
 */
export function allocate(
  length: number,
  owner: object,
  takeMemory = () => new WebAssembly.Memory({ initial: 1 }),
): Block {
  if (length > LARGE_BYTES) return new Arena(length, takeMemory()).take(length, owner)!;
  for (const arena of open) {
    const block = arena.take(length, owner);
    if (block) return block;
    open.delete(arena);
  }
  const arena = new Arena(SHARED_BYTES);
  open.add(arena);
  return arena.take(length, owner)!;
}
