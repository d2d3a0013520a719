import { HEADER_WORDS, LEAF, NODE_REFERENCES, NODE_WORDS, setChildBox } from "./_bvh_layout.ts";
import { checkedMatrix, paddedBox, place, type Placement } from "./_bvh_placement.ts";
import { buildTopLevel, fitTopLevel, nodeBox } from "./_bvh_top_level.ts";
import { type Box, emptyBox, unionBoxes } from "./box.ts";
import { changeCount, changedAt } from "./_bvh_changes.ts";
import { stateOf } from "./_bvh_state.ts";
import type { Bvh } from "./bvh.ts";
import { identityMatrix } from "./matrix.ts";

/** One use of a tree in an {@linkcode InstanceBvh}. */
export interface BvhInstance {
  /** The triangles. Any number of instances may share them. */
  bvh: Bvh;
  /** An affine transform into the world, 16 numbers column after column. Default: the identity. */
  matrix?: ArrayLike<number>;
  /** A query sees the instance if their masks share one of 32 bits. Default: all bits. */
  mask?: number;
}

/** What queries read. Nodes have the layout of a tree's, with their boxes in `planes`. */
export interface TopLevel {
  nodes: Uint32Array;
  planes: Float64Array;
  placements: Placement[];
  masks: Int32Array;
}

// Set by the constructor, which can reach the private members.
let current: (tree: InstanceBvh) => TopLevel;

/**
 * A tree over placed copies of other trees, which every query takes in place of a `Bvh`.
 *
 * It follows refits of its trees. It does not own them, and needs no disposal.
 *
 * @example
 * ```ts
 * import { boxMesh, buildBvh, composeMatrix, InstanceBvh, raycast } from "@cubelight/std/geometry";
 * import { assertEquals } from "@std/assert";
 *
 * const { positions, indices } = boxMesh();
 * using bvh = buildBvh(positions, { indices });
 * const world = new InstanceBvh([{ bvh }, { bvh }]);
 * world.update(1, { matrix: composeMatrix({ translation: [10, 0, 0] }) });
 * assertEquals(raycast(world, { origin: [10, 5, 0], direction: [0, -1, 0] })?.instance, 1);
 * ```
 */
export class InstanceBvh {
  #level: TopLevel;
  /** As they were given; a placement may hold a flattened copy instead. */
  #sources: { bvh: Bvh; matrix: Float64Array | undefined }[];
  /** How many instances use each tree. */
  #uses = new Map<Bvh, number>();
  /** The word of the child slot that holds each instance, and each node. */
  #instanceSlots: Uint32Array;
  #nodeSlots: Uint32Array;
  #checkedAt = changeCount;
  #bounds: Box | undefined;

  /** Builds the top level. An instance's number is its place in `instances`. */
  constructor(instances: readonly BvhInstance[]) {
    current ??= (tree) => tree.#current();
    this.#sources = instances.map(({ bvh, matrix }, i) => {
      stateOf(bvh);
      this.#count(bvh, 1);
      return { bvh, matrix: checkedMatrix(matrix, i) };
    });
    const placements = this.#sources.map(({ bvh, matrix }) => place(bvh, matrix));
    const boxes = placements.map(paddedBox), nodes = buildTopLevel(boxes);
    const planes = new Float64Array(nodes.length);
    fitTopLevel(nodes, { boxes, planes });
    const masks = Int32Array.from(instances, ({ mask }) => mask ?? -1);
    this.#level = { nodes, planes, placements, masks };

    this.#instanceSlots = new Uint32Array(instances.length);
    this.#nodeSlots = new Uint32Array(Math.floor(nodes.length / NODE_WORDS));
    for (let node = HEADER_WORDS; node < nodes.length; node += NODE_WORDS) {
      for (let slot = node; slot < node + 4; slot++) {
        const child = nodes[slot + NODE_REFERENCES];
        if (child & LEAF) this.#instanceSlots[child >>> 1] = slot;
        else if (child) this.#nodeSlots[(child / 4 - HEADER_WORDS) / NODE_WORDS] = slot;
      }
    }
  }

  /** The number of instances. */
  get instanceCount(): number {
    return this.#sources.length;
  }

  /** A box around the boxes of all instances, whatever their masks. */
  get bounds(): Box {
    const { placements } = this.#current();
    this.#bounds ??= placements.reduce((union, { box }) => unionBoxes(union, box), emptyBox());
    return { min: [...this.#bounds.min], max: [...this.#bounds.max] };
  }

  /** The tree, matrix and mask of one instance. The matrix is a copy, and the mask unsigned. */
  get(instance: number): Required<BvhInstance> {
    const { bvh, matrix } = this.#source(instance), mask = this.#level.masks[instance] >>> 0;
    return { bvh, matrix: matrix?.slice() ?? identityMatrix(), mask };
  }

  /**
   * Changes the given parts of one instance, and refits only the nodes above it. Queries stay
   * exact; once most instances have moved far, a new `InstanceBvh` answers them sooner.
   */
  update(instance: number, changes: Partial<BvhInstance>): void {
    const source = this.#source(instance);
    if (changes.bvh || changes.matrix) {
      const { bvh = source.bvh } = changes;
      const matrix = changes.matrix ? checkedMatrix(changes.matrix, instance) : source.matrix;
      stateOf(bvh);
      this.#count(bvh, 1);
      this.#count(source.bvh, -1);
      this.#sources[instance] = { bvh, matrix };
      this.#refit(instance);
    }
    if (changes.mask !== undefined) this.#level.masks[instance] = changes.mask;
  }

  /** One instance as it was given. */
  #source(instance: number): { bvh: Bvh; matrix: Float64Array | undefined } {
    const source = this.#sources[instance];
    if (source) return source;
    throw new RangeError(`There is no instance ${instance} among ${this.instanceCount}`);
  }

  /** Counts the uses of a tree up or down. */
  #count(bvh: Bvh, change: number): void {
    const uses = (this.#uses.get(bvh) ?? 0) + change;
    if (uses) this.#uses.set(bvh, uses);
    else this.#uses.delete(bvh);
  }

  /** Places an instance again, and fits the nodes above it. */
  #refit(instance: number): void {
    const { planes, placements } = this.#level, { bvh, matrix } = this.#sources[instance];
    let box = paddedBox(placements[instance] = place(bvh, matrix));
    for (let slot = this.#instanceSlots[instance]; slot;) {
      setChildBox(planes, slot, box);
      const node = slot & ~3;
      box = nodeBox(planes, node);
      slot = this.#nodeSlots[(node - HEADER_WORDS) / NODE_WORDS];
    }
    this.#bounds = undefined;
  }

  /** The top level, after catching up with the trees that have been refitted. */
  #current(): TopLevel {
    if (this.#checkedAt === changeCount) return this.#level;
    const changed = new Set<Bvh>();
    for (const bvh of this.#uses.keys()) if (changedAt(bvh) > this.#checkedAt) changed.add(bvh);
    if (changed.size) this.#sources.forEach(({ bvh }, i) => changed.has(bvh) && this.#refit(i));
    this.#checkedAt = changeCount;
    return this.#level;
  }
}

/** What queries read of a tree of instances. */
export function topLevelOf(tree: InstanceBvh): TopLevel {
  return current(tree);
}
