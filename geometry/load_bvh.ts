import { casterOf } from "./_bvh_caster.ts";
import {
  HEADER_MAGIC,
  HEADER_TREE_BYTES,
  HEADER_VERSION,
  MAGIC,
  MAX_TREE_BYTES,
  ROOT,
  VERSION,
} from "./_bvh_layout.ts";
import { INSTANCES_MAGIC } from "./_saved_instances.ts";
import { SavedBvhError } from "./_saved_bvh_error.ts";
import { checksum, damaged, validateTree } from "./_bvh_validate.ts";
import { allocateTree } from "./_bvh_state.ts";
import { type Bvh, createBvh } from "./bvh.ts";

/** Checks the start of saved bytes, and gives the length of the tree in them. */
function checkHeader(view: DataView): number {
  const word = (at: number) => view.getUint32(4 * at, true);
  if (view.byteLength < 4 || word(HEADER_MAGIC) !== MAGIC) {
    const isInstances = view.byteLength >= 4 && word(HEADER_MAGIC) === INSTANCES_MAGIC;
    const why = isInstances ? "use loadInstanceBvh" : 'they do not start with "BVH4"';
    throw new SavedBvhError(`These bytes are not a saved Bvh: ${why}`);
  }
  if (view.byteLength < ROOT) throw damaged("it ends inside its header", view.byteLength / 4);
  if (word(HEADER_VERSION) !== VERSION) {
    throw new SavedBvhError(
      `The saved Bvh has version ${word(HEADER_VERSION)}; this library reads ${VERSION}`,
    );
  }
  const length = word(HEADER_TREE_BYTES);
  if (length + 4 !== view.byteLength || length % 64 || length > MAX_TREE_BYTES) {
    throw damaged(`it has ${view.byteLength} bytes, but says ${length + 4}`, HEADER_TREE_BYTES);
  }
  return length;
}

/**
 * Makes a tree from the bytes that `saveBvh` gave.
 *
 * Any others are refused with an error that is both an `InputError` and a `RangeError`.
 *
 * @example
 * ```ts
 * import { buildBvh, loadBvh, saveBvh } from "@cubelight/std/geometry";
 * import { assertEquals } from "@std/assert";
 *
 * const saved = saveBvh(buildBvh(new Float32Array([0, 0, 0, 1, 0, 0, 0, 1, 0])));
 * using bvh = loadBvh(saved);
 * assertEquals(bvh.triangleCount, 1);
 * ```
 */
export function loadBvh(bytes: Uint8Array): Bvh {
  if (!(bytes instanceof Uint8Array)) throw new TypeError("bytes must be a Uint8Array");
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length),
    length = checkHeader(view);
  const bvh = createBvh(), state = allocateTree(bvh, length);
  try {
    state.bytes.set(bytes.subarray(0, length));
    validateTree(state);
    if (checksum(state.words) !== view.getUint32(length, true)) {
      throw damaged("the checksum is wrong", length / 4);
    }
  } catch (error) {
    bvh.dispose();
    throw error;
  }
  casterOf(state.block.arena).fitTree(state.block.address);
  return bvh;
}
