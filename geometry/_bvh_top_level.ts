import {
  HEADER_WORDS,
  LEAF,
  MAX_ITEMS,
  NODE_AXIS,
  NODE_REFERENCES,
  NODE_WORDS,
  referenceWord,
  setChildBox,
  viewTree,
} from "./_bvh_layout.ts";
import { inWorkshop, ITEM_BYTES, NUMBER_BIAS } from "./_bvh_workshop.ts";
import { type Box, emptyBox, isEmptyBox } from "./box.ts";

/** Enough for `MAX_ITEMS`, and short, since a shader's stack holds both levels. */
const TOP_DEPTH = 16;
/** Keeps the builder's sums finite. Its boxes only steer the build. */
const FAR = 1e37;

/**
 * The header and nodes of a tree with a leaf for each box, its number times two plus `LEAF`. Only
 * the references are filled in. An empty box gets a leaf too, unless `skipEmpty` is set.
 */
export function buildTopLevel(boxes: Box[], skipEmpty = false): Uint32Array {
  if (boxes.length > MAX_ITEMS) {
    throw new RangeError(`A tree holds at most ${MAX_ITEMS} instances, not ${boxes.length}`);
  }
  return inWorkshop((workshop) => {
    const items = workshop.reserve(boxes.length * ITEM_BYTES);
    const { words, floats } = viewTree(workshop.bytes(items, boxes.length * ITEM_BYTES).fill(0));
    // Measured from one of the boxes, a scene far from the origin keeps its digits.
    const anchor = boxes.find((box) => !isEmptyBox(box))?.min ?? [0, 0, 0];
    const near = (x: number) => Math.max(-FAR, Math.min(x, FAR)) || 0;
    let count = 0;
    for (const [number, box] of boxes.entries()) {
      if (skipEmpty && isEmptyBox(box)) continue;
      const at = 8 * count++;
      words[at + 3] = number + NUMBER_BIAS;
      for (let axis = 0; axis < 3 && !isEmptyBox(box); axis++) {
        floats[at + axis] = near(box.min[axis] - anchor[axis]);
        floats[at + 4 + axis] = near(box.max[axis] - anchor[axis]);
      }
    }
    const { references } = workshop.outline({ items, count, maxDepth: TOP_DEPTH, maxLeafSize: 0 });
    const nodes = new Uint32Array(HEADER_WORDS + references.length / 4 * NODE_WORDS);
    references.forEach((reference, i) => nodes[referenceWord(i)] = reference);
    return nodes;
  });
}

/** The box around the four children of the node at word `node`. */
export function nodeBox(planes: Float32Array | Float64Array, node: number): Box {
  const box = emptyBox();
  for (let axis = 0, at = node; axis < 3; axis++, at += NODE_AXIS) {
    box.min[axis] = Math.min(planes[at], planes[at + 1], planes[at + 2], planes[at + 3]);
    box.max[axis] = Math.max(planes[at + 4], planes[at + 5], planes[at + 6], planes[at + 7]);
  }
  return box;
}

/** Writes the boxes of all the nodes of a top level into `planes`, which has the same layout. */
export function fitTopLevel(
  nodes: Uint32Array,
  { boxes, planes }: { boxes: Box[]; planes: Float32Array | Float64Array },
): void {
  for (let node = nodes.length - NODE_WORDS; node >= HEADER_WORDS; node -= NODE_WORDS) {
    for (let at = node; at < node + 4; at++) {
      const child = nodes[at + NODE_REFERENCES];
      const box = child & LEAF
        ? boxes[child >>> 1]
        : child
        ? nodeBox(planes, child / 4)
        : emptyBox();
      setChildBox(planes, at, box);
    }
  }
}
