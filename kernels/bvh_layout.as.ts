// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// @internal Shared between modules; no part of the public API.
// The bytes of a tree. `geometry/_bvh_layout.ts` and `tracer/_traverse.wgsl` read the same layout.
//
// A tree is a header, nodes (the root first, a child after its parent), packets, and the numbers of
// the triangles left out. Offsets count from the header, so a tree may lie at any multiple of 64.
//
//     header   64 bytes  u32 magic, version, bytes, triangles, nodes, packets, left out, depth;
//                        f32 min x y z, u32 depth limit; f32 max x y z, u32 leaf size limit
//     node    128 bytes  f32x4 min x, max x, min y, max y, min z, max z of four children;
//                        u32x4 references; 16 bytes unused
//     packet  160 bytes  f32x4 x of corners a, b, c of four triangles, then y, then z;
//                        u32x4 triangle numbers
//
// A reference is the offset of a node, or of a leaf's first packet plus `LEAF`. An unused child has
// reference 0 and the box from +∞ to −∞. An unused lane has NaN corners and `NO_TRIANGLE`. The first
// number of a packet carries `MORE` if the leaf goes on in the next packet.

const HEADER_TREE_BYTES: u32 = 8;
export const HEADER_MIN: u32 = 32;
export const HEADER_MAX: u32 = 48;
export const ROOT: u32 = 64;

export const NODE_BYTES: u32 = 128;
export const NODE_AXIS: u32 = 32;
export const NODE_REFERENCES: u32 = 96;
export const LEAF: u32 = 1;
/** The most nodes on a path from the root to a leaf. */
export const MAX_DEPTH: u32 = 24;

export const PACKET_BYTES: u32 = 160;
export const PACKET_AXIS: u32 = 48;
export const PACKET_NUMBERS: u32 = 144;
export const MORE: u32 = 0x80000000;
export const NO_TRIANGLE: u32 = 0x7fffffff;

/** Whether a tree is too large for the nearer caches, so that it pays to read ahead. */
// @inline
export function isLargeTree(tree: usize): bool {
  return load<u32>(tree, HEADER_TREE_BYTES) > 2 << 20;
}
