import { checksum } from "./_bvh_validate.ts";
import {
  HEADER_BYTES,
  INSTANCE_BYTES,
  INSTANCES_MAGIC,
  INSTANCES_VERSION,
} from "./_saved_instances.ts";
import type { Bvh } from "./bvh.ts";
import { InstanceBvh } from "./instance_bvh.ts";
import { saveBvh } from "./save_bvh.ts";

/**
 * Gives the bytes of an {@linkcode InstanceBvh}: its matrices, its masks, and each distinct tree once.
 *
 * @example
 * ```ts
 * import { buildBvh, InstanceBvh, saveInstanceBvh } from "@cubelight/std/geometry";
 * import { assertEquals } from "@std/assert";
 *
 * using bvh = buildBvh(new Float32Array([0, 0, 0, 1, 0, 0, 0, 1, 0]));
 * const saved = saveInstanceBvh(new InstanceBvh([{ bvh }, { bvh }]));
 * assertEquals(new TextDecoder().decode(saved.subarray(0, 4)), "BVHI");
 * ```
 */
export function saveInstanceBvh(world: InstanceBvh): Uint8Array<ArrayBuffer> {
  if (!(world instanceof InstanceBvh)) throw new TypeError("Expected an InstanceBvh");
  const count = world.instanceCount, numbers = new Map<Bvh, number>();
  const table = new ArrayBuffer(count * INSTANCE_BYTES);
  const integers = new Uint32Array(table), doubles = new Float64Array(table);
  for (let i = 0; i < count; i++) {
    const { bvh, matrix, mask } = world.get(i);
    if (!numbers.has(bvh)) numbers.set(bvh, numbers.size);
    integers.set([numbers.get(bvh)!, mask], i * INSTANCE_BYTES / 4);
    doubles.set(matrix, i * INSTANCE_BYTES / 8 + 1);
  }
  const lengths = [...numbers.keys()].map(({ byteLength }) => byteLength + 4);
  let at = HEADER_BYTES + table.byteLength + 4 * lengths.length + 4;
  const saved = new Uint8Array(lengths.reduce((sum, length) => sum + length, at));
  const words = new Uint32Array(saved.buffer, 0, at / 4);
  words.set([INSTANCES_MAGIC, INSTANCES_VERSION, lengths.length, count]);
  words.set(integers, HEADER_BYTES / 4);
  words.set(lengths, HEADER_BYTES / 4 + integers.length);
  words[words.length - 1] = checksum(words.subarray(0, -1));
  for (const [bvh, number] of numbers) {
    saved.set(saveBvh(bvh), at);
    at += lengths[number];
  }
  return saved;
}
