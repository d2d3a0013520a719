// @internal Shared between modules; no part of the public API.
// Trees for a tracer that keeps them all in one memory, with references counted from its start.
import {
  HEADER_NODES,
  HEADER_WORDS,
  LEAF,
  MORE,
  NO_TRIANGLE,
  PACKET_NUMBERS,
  PACKET_WORDS,
  packetsStart,
  referenceWord,
  ROOT,
  skippedStart,
  viewTree,
} from "./_bvh_layout.ts";
import { paddedBox } from "./_bvh_placement.ts";
import { buildTopLevel, fitTopLevel } from "./_bvh_top_level.ts";
import type { Box } from "./box.ts";
import { stateOf } from "./_bvh_state.ts";
import type { Bvh } from "./bvh.ts";

export { ROOT };

/** A leaf of a top level. */
export interface Member {
  /** In the world. */
  box: Box;
  /** What placed it there, if anything. */
  matrix?: Float64Array;
  reference: number;
}

/** A copy of a tree that is to lie at byte `at`, a multiple of 64, with other triangle numbers. */
export function relocateTree(bvh: Bvh, at: number, numbers: Uint32Array): Uint32Array {
  const { words } = viewTree(stateOf(bvh).bytes.slice());
  for (let child = 0; child < 4 * words[HEADER_NODES]; child++) {
    if (words[referenceWord(child)]) words[referenceWord(child)] += at;
  }
  for (let packet = packetsStart(words), end = skippedStart(words); packet < end;) {
    for (let word = packet + PACKET_NUMBERS; word < packet + PACKET_WORDS; word++) {
      const triangle = words[word] & NO_TRIANGLE;
      if (triangle !== NO_TRIANGLE) words[word] = words[word] & MORE | numbers[triangle];
    }
    packet += PACKET_WORDS;
  }
  return words;
}

/** A tree that is to lie at byte `at`, whose leaves are the references of its members. */
export function joinTrees(members: Member[], at: number): Uint32Array {
  const boxes = members.map(paddedBox), nodes = buildTopLevel(boxes, true), words = nodes.slice();
  fitTopLevel(nodes, { boxes, planes: new Float32Array(words.buffer) });
  for (let child = 0; child < (nodes.length - HEADER_WORDS) / 8; child++) {
    const word = referenceWord(child), reference = nodes[word];
    if (reference) {
      words[word] = reference & LEAF ? members[reference >>> 1].reference : reference + at;
    }
  }
  return words;
}
