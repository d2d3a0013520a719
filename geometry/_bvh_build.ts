import {
  HEADER_DEPTH_LIMIT,
  HEADER_LEAF_LIMIT,
  HEADER_MAGIC,
  HEADER_VERSION,
  MAGIC,
  MAX_ITEMS,
  VERSION,
  viewTree,
} from "./_bvh_layout.ts";
import { type Indices, ITEM_BYTES, type Workshop } from "./_bvh_workshop.ts";

/** The number of triangles in a mesh, after checking that its arrays have whole ones. */
export function countTriangles(positions: ArrayLike<number>, indices: Indices | undefined): number {
  if (typeof positions !== "object" || typeof positions?.length !== "number") {
    throw new TypeError("positions must be a Float32Array");
  }
  const unit = indices ? 3 : 9;
  if (positions.length % unit) {
    const each = indices ? "3 a vertex" : "9 a triangle, without indices";
    throw new RangeError(`positions has ${positions.length} numbers; expected ${each}`);
  }
  const count = indices ? indices.length / 3 : positions.length / 9;
  if (!Number.isInteger(count)) {
    throw new RangeError(`indices has ${indices?.length} numbers; expected 3 a triangle`);
  }
  if (count > MAX_ITEMS) {
    throw new RangeError(`A tree holds at most ${MAX_ITEMS} triangles; this mesh has ${count}`);
  }
  return count;
}

/** Marks a tree as ours, and notes the limits that a rebuild must keep. */
export function signTree(tree: Uint8Array, maxDepth: number, maxLeafSize: number): void {
  const { words } = viewTree(tree);
  words[HEADER_MAGIC] = MAGIC;
  words[HEADER_VERSION] = VERSION;
  words[HEADER_DEPTH_LIMIT] = maxDepth;
  words[HEADER_LEAF_LIMIT] = maxLeafSize;
}

/** Builds the tree of a mesh and gives its bytes, which are still in the workshop. */
export function buildInWorkshop(
  workshop: Workshop,
  mesh: { positions: ArrayLike<number>; indices?: Indices; maxDepth: number; maxLeafSize: number },
): Uint8Array {
  const { kernel } = workshop, { maxDepth, maxLeafSize } = mesh;
  const count = countTriangles(mesh.positions, mesh.indices);
  const [positions, indices] = workshop.addMesh(mesh.positions, mesh.indices);
  const items = workshop.reserve(count * ITEM_BYTES);
  const kept = kernel.boxTriangles(positions, indices, count, items);
  const address = kernel.buildTree(items, kept, count, maxDepth, maxLeafSize) >>> 0;
  kernel.fitTree(address, positions, indices);
  const tree = workshop.tree(address);
  signTree(tree, maxDepth, maxLeafSize);
  return tree;
}
