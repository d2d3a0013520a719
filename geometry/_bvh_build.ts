import {
  HEADER_DEPTH_LIMIT,
  HEADER_LEAF_LIMIT,
  LEAF,
  MAGIC,
  MAX_TREE_BYTES,
  PACKET_NUMBERS,
  PACKET_WORDS,
  packetsStart,
  referenceWord,
  skippedStart,
  treeBytes,
  VERSION,
} from "./_bvh_layout.ts";
import { type CheckedMesh, fitToMesh } from "./_bvh_mesh.ts";
import {
  inWorkshop,
  ITEM_BYTES,
  NUMBER_BIAS,
  type Outline,
  type TreeLimits,
  type Workshop,
} from "./_bvh_workshop.ts";
import { allocateTree } from "./_bvh_state.ts";
import type { Bvh } from "./bvh.ts";

/** Writes an item for each finite triangle, and lists the others. */
function boxTriangles(
  workshop: Workshop,
  items: number,
  { positions, indices, count }: CheckedMesh,
): Uint32Array {
  const { end } = workshop;
  const positionsAt = workshop.reserve(4 * positions.length);
  const indicesAt = indices ? workshop.reserve(4 * indices.length) : 0;
  new Float32Array(workshop.memory.buffer, positionsAt, positions.length).set(positions);
  if (indices) workshop.words(indicesAt, indices.length).set(indices);
  const kept = workshop.kernel.boxTriangles(positionsAt, indicesAt, count, items);
  // The copy of the mesh is not needed again.
  workshop.end = end;
  const words = workshop.words(items, 8 * count);
  return new Uint32Array(count - kept).map((_, i) => words[8 * (count - 1 - i) + 3] - NUMBER_BIAS);
}

/** Writes the references and triangle numbers into a tree whose header has its counts. */
function writeOutline(words: Uint32Array, { references, numbers }: Outline): void {
  const packets = packetsStart(words);
  for (let i = 0; i < references.length; i++) {
    words[referenceWord(i)] = references[i] + (references[i] & LEAF) * 4 * packets;
  }
  for (let i = 0; i < numbers.length; i++) {
    words[packets + (i >> 2) * PACKET_WORDS + PACKET_NUMBERS + (i & 3)] = numbers[i];
  }
}

/** Builds the tree of a mesh, in place of what `bvh` holds. */
export function buildInto(
  bvh: Bvh,
  mesh: CheckedMesh,
  { maxDepth, maxLeafSize, onProgress }: TreeLimits & { onProgress?: (fraction: number) => void },
): void {
  inWorkshop((workshop) => {
    workshop.onProgress = onProgress;
    const items = workshop.reserve(mesh.count * ITEM_BYTES);
    const skipped = boxTriangles(workshop, items, mesh);
    const count = mesh.count - skipped.length;
    const outline = workshop.outline({ items, count, maxDepth, maxLeafSize });
    const nodes = outline.references.length / 4, packets = outline.numbers.length / 4;
    const length = treeBytes(nodes, packets, skipped.length);
    if (length > MAX_TREE_BYTES) {
      throw new RangeError("The tree would pass 2 GiB; raise maxLeafSize");
    }
    const state = allocateTree(bvh, length, () => {
      workshop.isTaken = true;
      outline.references = outline.references.slice();
      outline.numbers = outline.numbers.slice();
      return workshop.memory;
    });

    const { words } = state;
    words.set([MAGIC, VERSION, length, mesh.count, nodes, packets, skipped.length, outline.depth]);
    words[HEADER_DEPTH_LIMIT] = maxDepth;
    words[HEADER_LEAF_LIMIT] = maxLeafSize;
    writeOutline(words, outline);
    words.fill(0, skippedStart(words)).set(skipped, skippedStart(words));
    if (!fitToMesh(state, mesh)) throw new TypeError("The positions changed during the build");
  });
}
