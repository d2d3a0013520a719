import { MAGIC } from "./_bvh_layout.ts";
import { checksum } from "./_bvh_validate.ts";
import { SavedBvhError } from "./_saved_bvh_error.ts";
import {
  HEADER_BYTES,
  INSTANCE_BYTES,
  INSTANCES_MAGIC,
  INSTANCES_VERSION,
} from "./_saved_instances.ts";
import type { Bvh } from "./bvh.ts";
import { type BvhInstance, InstanceBvh } from "./instance_bvh.ts";
import { loadBvh } from "./load_bvh.ts";

function damaged(reason: string, offset: number): SavedBvhError {
  return new SavedBvhError(`The saved InstanceBvh is damaged: ${reason}`, offset);
}

// Checks all that comes before the trees, and gives it as words.
function readTable(bytes: Uint8Array): Uint32Array {
  const wordsUpTo = (end: number) => new Uint32Array(new Uint8Array(bytes.subarray(0, end)).buffer);
  const [magic, version, trees, count] = wordsUpTo(Math.min(bytes.length, HEADER_BYTES) & ~3);
  if (magic !== INSTANCES_MAGIC) {
    const why = magic === MAGIC ? "use loadBvh" : 'they do not start with "BVHI"';
    throw new SavedBvhError(`These bytes are not a saved InstanceBvh: ${why}`);
  }
  if (bytes.length >= 8 && version !== INSTANCES_VERSION) {
    throw new SavedBvhError(
      `The saved InstanceBvh has version ${version}; this library reads ${INSTANCES_VERSION}`,
    );
  }
  const end = HEADER_BYTES + count * INSTANCE_BYTES + 4 * trees + 4;
  if (!(end <= bytes.length)) throw damaged("it ends before its trees", bytes.length);
  const words = wordsUpTo(end);
  if (checksum(words.subarray(0, -1)) === words.at(-1)) return words;
  throw damaged("the checksum is wrong", end - 4);
}

function readInstances(words: Uint32Array, trees: Bvh[]): BvhInstance[] {
  return Array.from({ length: words[3] }, (_, i) => {
    const at = HEADER_BYTES + i * INSTANCE_BYTES, bvh = trees[words[at / 4]];
    const matrix = new Float64Array(words.buffer, at + 8, 16);
    const isAffine = matrix.every((x, k) => k % 4 < 3 ? Number.isFinite(x) : x === +(k === 15));
    if (!bvh || !isAffine) throw damaged(`instance ${i} has a wrong tree or matrix`, at);
    return { bvh, matrix, mask: words[at / 4 + 1] };
  });
}

/**
 * Makes an {@linkcode InstanceBvh}, with new trees, from the bytes that `saveInstanceBvh` gave.
 *
 * Any others are refused as by {@linkcode loadBvh}. Its `get` gives the trees, to refit or dispose.
 *
 * @example
 * ```ts
 * import { buildBvh, InstanceBvh, loadInstanceBvh, saveInstanceBvh } from "@cubelight/std/geometry";
 * import { assertEquals } from "@std/assert";
 *
 * using bvh = buildBvh(new Float32Array([0, 0, 0, 1, 0, 0, 0, 1, 0]));
 * const world = loadInstanceBvh(saveInstanceBvh(new InstanceBvh([{ bvh }, { bvh, mask: 2 }])));
 * assertEquals(world.get(1).mask, 2);
 * ```
 */
export function loadInstanceBvh(bytes: Uint8Array): InstanceBvh {
  if (!(bytes instanceof Uint8Array)) throw new TypeError("bytes must be a Uint8Array");
  const words = readTable(bytes), lengths = words.subarray(-1 - words[2], -1), trees: Bvh[] = [];
  let at = words.byteLength;
  const total = lengths.reduce((sum, length) => sum + length, at);
  if (total !== bytes.length) throw damaged(`it has ${bytes.length} bytes, but says ${total}`, 8);
  try {
    for (const length of lengths) {
      trees.push(loadBvh(bytes.subarray(at, at + length)));
      at += length;
    }
    return new InstanceBvh(readInstances(words, trees));
  } catch (error) {
    for (const tree of trees) tree.dispose();
    if (!(error instanceof SavedBvhError) || trees.length === lengths.length) throw error;
    throw new SavedBvhError(`Tree ${trees.length}: ${error.reason}`, at + (error.offset ?? 0));
  }
}
