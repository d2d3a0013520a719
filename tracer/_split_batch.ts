import { bytesOf, concatBytes } from "../images/bytes.ts";
import { WORK_RECORDS } from "./records.ts";
import type { Batch } from "./tracer.ts";

const { Item, Patch } = WORK_RECORDS, ITEM_WORDS = Item.rows * 4;

/** Cuts a batch into parts of at most so many items, and so many bytes of items and patches. */
export function splitBatch(batch: Batch, most: { items: number; bytes: number }): Batch[] {
  const { items, patches } = batch, count = items.length / ITEM_WORDS;
  if (count <= most.items && items.byteLength + (patches?.byteLength ?? 0) <= most.bytes) {
    return [batch];
  }
  if (
    count === 1 &&
    (!patches || most.items < 1 || patches.length === items[Item.offsets.patches] * Patch.rows * 4)
  ) {
    throw new RangeError(`One item of ${batch.samples} samples is too large for the tracer`);
  }
  const half = Math.ceil(count / 2) * ITEM_WORDS;
  return [items.slice(0, half), items.slice(half)].filter(({ length }) => length)
    .flatMap((part) => splitBatch({ ...batch, ...withOwnPatches(part, patches) }, most));
}

/** Gives items, which are changed, the patches that they use and no others. */
export function withOwnPatches(
  items: Uint32Array,
  patches: Uint32Array | undefined,
): Pick<Batch, "items" | "patches"> {
  if (!patches) return { items };
  const { firstPatch, patches: count } = Item.offsets, words = Patch.rows * 4;
  let total = 0;
  for (let at = 0; at < items.length; at += ITEM_WORDS) total += items[at + count];
  const own = new Uint32Array(total * words);
  for (let at = 0, next = 0; at < items.length; next += items[at + count], at += ITEM_WORDS) {
    const first = items[at + firstPatch];
    own.set(patches.subarray(first * words, (first + items[at + count]) * words), next * words);
    items[at + firstPatch] = next;
  }
  return { items, patches: own };
}

/** The results of several calls, one after another. */
export async function joinResults(calls: Promise<Float32Array>[]): Promise<Float32Array> {
  const parts = await Promise.all(calls);
  if (parts.length === 1) return parts[0];
  return new Float32Array(concatBytes(parts.map(bytesOf)).buffer);
}
