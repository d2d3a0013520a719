// The layout that `kernels/bvh_layout.as.ts` describes, here in words of four bytes.

export const MAGIC = 0x34485642; // "BVH4"
export const VERSION = 1;

export const HEADER_MAGIC = 0;
export const HEADER_VERSION = 1;
export const HEADER_TREE_BYTES = 2;
export const HEADER_TRIANGLES = 3;
export const HEADER_NODES = 4;
export const HEADER_PACKETS = 5;
export const HEADER_SKIPPED = 6;
export const HEADER_DEPTH = 7;
export const HEADER_MIN = 8;
export const HEADER_DEPTH_LIMIT = 11;
export const HEADER_MAX = 12;
export const HEADER_LEAF_LIMIT = 15;
export const HEADER_WORDS = 16;

export const NODE_WORDS = 32;
export const NODE_AXIS = 8;
export const NODE_REFERENCES = 24;
/** References count bytes, so a shift by two gives the word and drops this flag. */
export const LEAF = 1;
export const ROOT = 4 * HEADER_WORDS;
export const MAX_DEPTH = 24;

export const PACKET_WORDS = 40;
export const PACKET_AXIS = 12;
export const PACKET_NUMBERS = 36;
export const MORE = 0x80000000;
export const NO_TRIANGLE = 0x7fffffff;

/** The most triangles in a tree, or instances in a top level: a build has to fit in 4 GiB. */
export const MAX_ITEMS = 1 << 24;
export const MAX_TREE_BYTES = 2 ** 31;

/** The bytes of a tree, seen both ways. */
export interface TreeViews {
  words: Uint32Array;
  floats: Float32Array;
}

/** Sees `bytes` as words and as floats. */
export function viewTree({ buffer, byteOffset, length }: Uint8Array): TreeViews {
  return {
    words: new Uint32Array(buffer, byteOffset, length / 4),
    floats: new Float32Array(buffer, byteOffset, length / 4),
  };
}

/** The word that holds the reference of a child, counting children through all the nodes. */
export function referenceWord(child: number): number {
  return HEADER_WORDS + (child >> 2) * NODE_WORDS + NODE_REFERENCES + (child & 3);
}

/** The word at which the packets begin. */
export function packetsStart(words: Uint32Array): number {
  return HEADER_WORDS + words[HEADER_NODES] * NODE_WORDS;
}

/** The word at which the packets end, and the numbers of the triangles left out begin. */
export function skippedStart(words: Uint32Array): number {
  return packetsStart(words) + words[HEADER_PACKETS] * PACKET_WORDS;
}

/** The bytes of a tree with so many nodes, packets and triangles left out. */
export function treeBytes(nodes: number, packets: number, skipped: number): number {
  return 64 *
    Math.ceil((HEADER_WORDS + nodes * NODE_WORDS + packets * PACKET_WORDS + skipped) / 16);
}

/** Writes the box of the child whose least x is at word `at`. */
export function setChildBox(
  floats: Float32Array | Float64Array,
  at: number,
  { min, max }: { min: ArrayLike<number>; max: ArrayLike<number> },
): void {
  for (let axis = 0; axis < 3; axis++) {
    floats[at + axis * NODE_AXIS] = min[axis];
    floats[at + axis * NODE_AXIS + 4] = max[axis];
  }
}

/** Reads the triangle at word `lane` of a tree into `corners`, in the world. */
export function readCorners(
  floats: Float32Array,
  lane: number,
  matrix: Float64Array | undefined,
  corners: Float64Array,
): void {
  for (let corner = 0, at = lane; corner < 9; corner += 3, at += 4) {
    const x = floats[at], y = floats[at + PACKET_AXIS], z = floats[at + 2 * PACKET_AXIS];
    corners[corner] = x;
    corners[corner + 1] = y;
    corners[corner + 2] = z;
    for (let row = 0; matrix && row < 3; row++) {
      corners[corner + row] = matrix[row] * x + matrix[4 + row] * y + matrix[8 + row] * z +
        matrix[12 + row];
    }
  }
}
