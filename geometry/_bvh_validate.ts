// Makes sure that saved bytes are a tree that no query can go astray in.
import {
  HEADER_DEPTH,
  HEADER_DEPTH_LIMIT,
  HEADER_LEAF_LIMIT,
  HEADER_NODES,
  HEADER_PACKETS,
  HEADER_SKIPPED,
  HEADER_TRIANGLES,
  LEAF,
  MAX_DEPTH,
  MAX_ITEMS,
  MORE,
  NO_TRIANGLE,
  NODE_REFERENCES,
  NODE_WORDS,
  PACKET_NUMBERS,
  PACKET_WORDS,
  packetsStart,
  ROOT,
  skippedStart,
  treeBytes,
  type TreeViews,
} from "./_bvh_layout.ts";
import { SavedBvhError } from "./_saved_bvh_error.ts";

/** A hash of a tree's words, in which any change of one word shows. */
export function checksum(words: Uint32Array): number {
  let hash = 1;
  for (let i = 0; i < words.length; i++) {
    hash = Math.imul((hash << 13 | hash >>> 19) ^ words[i], 0x9e3779b1);
  }
  return hash >>> 0;
}

/** The error for a tree that cannot be loaded. */
export function damaged(reason: string, word: number): RangeError {
  return new SavedBvhError(`The saved Bvh is damaged: ${reason}`, 4 * word);
}

/** Checks that the references reach each node and each packet once, in the order of a build. */
function checkReferences(words: Uint32Array): void {
  const packets = packetsStart(words), end = skippedStart(words);
  let nextNode = ROOT / 4, nextPacket = packets, deepest = 0;
  const checkNode = (depth: number): void => {
    const first = nextNode + NODE_REFERENCES;
    if (nextNode >= packets || depth > MAX_DEPTH) throw damaged("a node is out of place", nextNode);
    nextNode += NODE_WORDS;
    deepest = Math.max(deepest, depth);
    for (let at = first; at < first + 4; at++) {
      if (words[at] === 4 * nextNode) checkNode(depth + 1);
      else if (words[at] === 4 * nextPacket + LEAF) {
        do {
          if (nextPacket >= end) throw damaged("a leaf runs past the last triangle", at);
          nextPacket += PACKET_WORDS;
        } while (words[nextPacket - PACKET_WORDS + PACKET_NUMBERS] >= MORE);
      } else if (words[at]) throw damaged("a child is out of place", at);
    }
  };
  checkNode(1);
  if (nextNode !== packets || nextPacket !== end || deepest !== words[HEADER_DEPTH]) {
    throw damaged("the header does not match the nodes", HEADER_NODES);
  }
}

/** Checks that each triangle is there once, and that corners are finite and unused lanes NaN. */
function checkTriangles({ words, floats }: TreeViews): void {
  const seen = new Uint8Array(words[HEADER_TRIANGLES]), end = skippedStart(words);
  const see = (triangle: number, at: number): void => {
    if (seen[triangle] !== 0) throw damaged(`triangle ${triangle} is unknown or repeated`, at);
    seen[triangle] = 1;
  };
  for (let packet = packetsStart(words); packet < end; packet += PACKET_WORDS) {
    for (let lane = packet; lane < packet + 4; lane++) {
      const number = words[lane + PACKET_NUMBERS],
        isUnused = lane > packet && number === NO_TRIANGLE;
      if (!isUnused) see(lane === packet ? number & ~MORE : number, lane + PACKET_NUMBERS);
      for (let at = lane; at < lane + PACKET_NUMBERS; at += 4) {
        const isRight = isUnused ? Number.isNaN(floats[at]) : Number.isFinite(floats[at]);
        if (!isRight) throw damaged(`a corner is ${floats[at]}`, at);
      }
    }
  }
  for (let at = end; at < end + words[HEADER_SKIPPED]; at++) see(words[at], at);
  if (seen.includes(0)) throw damaged(`triangle ${seen.indexOf(0)} is missing`, HEADER_TRIANGLES);
}

/** Checks all of a tree but its boxes, which are cheaper to make again. */
export function validateTree(tree: TreeViews): void {
  const { words } = tree;
  const length = treeBytes(words[HEADER_NODES], words[HEADER_PACKETS], words[HEADER_SKIPPED]);
  if (length !== words.byteLength) {
    throw damaged("the counts do not match the length", HEADER_NODES);
  }
  const ranges = [
    [HEADER_TRIANGLES, 0, MAX_ITEMS],
    [HEADER_DEPTH_LIMIT, 1, MAX_DEPTH],
    [HEADER_LEAF_LIMIT, 1, MAX_ITEMS],
  ];
  for (const [at, least, most] of ranges) {
    if (words[at] < least || words[at] > most) throw damaged(`${words[at]} is out of range`, at);
  }
  checkReferences(words);
  checkTriangles(tree);
}
