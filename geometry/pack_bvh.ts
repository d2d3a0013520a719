// @internal Shared between modules; no part of the public API.
import { FILTERED, INSTANCE_WORDS, LEAF, ROOT, TRANSFORMED, viewTree } from "./_bvh_layout.ts";
import { checkedMatrix, paddedBox, place } from "./_bvh_placement.ts";
import { buildTopLevel, fitTopLevel } from "./_bvh_top_level.ts";
import { isEmptyBox } from "./box.ts";
import { stateOf } from "./_bvh_state.ts";
import type { Bvh } from "./bvh.ts";

/** One use of a tree in a pack. */
export interface PackedInstance {
  bvh: Bvh;
  /** Column-major. Default: the identity. */
  matrix?: ArrayLike<number>;
  /** A ray sees the instance if their masks share a bit. Default: all bits. */
  mask?: number;
  /** Whether the tracer's filter is asked about each hit. */
  filtered?: boolean;
}

/**
 * Lays out a top level and each distinct tree once, as `kernels/_bvh_layout.as.ts` describes, for
 * `kernels/_bvh_trace.as.ts` at a multiple of 64 and for `gpu/_trace_wgsl.ts`.
 */
export function packInstances(instances: PackedInstance[]): Uint8Array<ArrayBuffer> {
  const placements = instances.map(({ bvh, matrix }, i) => place(bvh, checkedMatrix(matrix, i)));
  const boxes = placements.map(paddedBox);
  const nodes = buildTopLevel(boxes, true);

  const offsets = new Map<Bvh, number>();
  let length = 4 * (nodes.length + instances.length * INSTANCE_WORDS);
  for (const { bvh } of placements) {
    if (offsets.has(bvh)) continue;
    offsets.set(bvh, length);
    length += bvh.byteLength;
  }
  if (length >= 2 ** 32) throw new RangeError("The trees of a scene must fit in 4 GiB");
  const pack = new Uint8Array(length), { words, floats } = viewTree(pack);
  for (const [bvh, offset] of offsets) pack.set(stateOf(bvh).bytes, offset);
  words.set(nodes);
  fitTopLevel(nodes, { boxes, planes: floats });

  // A lone instance needs no top level.
  const present = boxes.flatMap((box, number) => isEmptyBox(box) ? [] : number);
  const start = present.length > 1 ? ROOT : present.length ? 2 * present[0] + LEAF : 0;
  words.set([4 * nodes.length, start]);

  for (const [number, { bvh, matrix, inverse }] of placements.entries()) {
    const at = nodes.length + number * INSTANCE_WORDS;
    const { mask = -1, filtered } = instances[number];
    if (matrix && inverse) {
      floats.set(inverse.subarray(0, 12), at);
      floats.set(matrix.subarray(12, 15), at + 12);
    }
    words[at + 3] = offsets.get(bvh)!;
    words[at + 7] = mask;
    words[at + 11] = (matrix ? TRANSFORMED : 0) | (filtered ? FILTERED : 0);
  }
  return pack;
}
