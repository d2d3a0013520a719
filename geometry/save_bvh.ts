import { checksum } from "./_bvh_validate.ts";
import { stateOf } from "./_bvh_state.ts";
import type { Bvh } from "./bvh.ts";

/**
 * Gives the bytes of a tree, triangles included, to store or to send to a worker.
 *
 * @example
 * ```ts
 * import { buildBvh, saveBvh } from "@cubelight/std/geometry";
 * import { assertEquals } from "@std/assert";
 *
 * const saved = saveBvh(buildBvh(new Float32Array([0, 0, 0, 1, 0, 0, 0, 1, 0])));
 * assertEquals(new TextDecoder().decode(saved.subarray(0, 4)), "BVH4");
 * ```
 */
export function saveBvh(bvh: Bvh): Uint8Array<ArrayBuffer> {
  const { bytes, words } = stateOf(bvh), saved = new Uint8Array(bytes.length + 4);
  saved.set(bytes);
  new DataView(saved.buffer).setUint32(bytes.length, checksum(words), true);
  return saved;
}
