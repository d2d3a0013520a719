// What a shard has traced: a line of text, and then the rounds and the sums of its tally.
//
//     cubelight lightmap sums VERSION BAKE INDEX/COUNT CHECKSUM
import { bytesOf, concatBytes } from "../images/bytes.ts";
import { fingerprint } from "../tracer/fingerprint.ts";
import type { Tally } from "./_tally.ts";
import type { TraceLightmapsOptions } from "./lightmap_options.ts";

const VERSION = 1;

type Shard = NonNullable<TraceLightmapsOptions["shard"]>;

/** The first of the tiles that a shard takes, and the end of them. */
export function tilesOf({ index, count }: Shard, tiles: number): [first: number, end: number] {
  return [Math.floor((index - 1) * tiles / count), Math.floor(index * tiles / count)];
}

export function encodePart(
  { rounds, sums }: Tally,
  { bake, shard }: { bake: string; shard: Shard },
): Uint8Array<ArrayBuffer> {
  const line = `cubelight lightmap sums ${VERSION} ${bake} ${shard.index}/${shard.count} ${
    fingerprint("", [rounds, sums])
  }\n`;
  return concatBytes([new TextEncoder().encode(line), bytesOf(rounds), bytesOf(sums)]);
}

/** Fills the tally of a whole bake from the parts of all its shards. */
export function mergeParts(
  tally: Tally,
  { bake, parts }: { bake: string; parts: Uint8Array[] },
): void {
  const { tiles, stride } = tally, seen = new Set<number>();
  let shards = 1;
  for (const [i, bytes] of parts.entries()) {
    const start = bytes.indexOf(10) + 1, line = new TextDecoder().decode(bytes.subarray(0, start));
    const [, version, id, index, count, checksum] =
      line.match(/^cubelight lightmap sums (\d+) (\w+) (\d+)\/(\d+) (\w+)\n$/) ?? [];
    if (+version !== VERSION) {
      throw new RangeError(`parts[${i}] is no part that this release can read`);
    }
    const name = `Part ${index}/${count}`;
    if (id !== bake) {
      throw new RangeError(`${name} is of another scene, sky or settings; bake it again`);
    }
    if (i && +count !== shards) {
      throw new RangeError(`${name} does not go with the parts of ${shards} shards`);
    }
    shards = +count;
    const [first, end] = tilesOf({ index: +index, count: shards }, tiles.length - 1);
    const arrays = [
      tally.rounds.subarray(first, end),
      tally.sums.subarray(tiles[first] * stride, tiles[end] * stride),
    ];
    let at = start;
    for (const array of arrays) bytesOf(array).set(bytes.subarray(at, at += array.byteLength));
    if (at !== bytes.length || fingerprint("", arrays) !== checksum) {
      throw new RangeError(`${name} is damaged; bake it again`);
    }
    seen.add(+index);
  }
  for (let index = 1; index <= shards; index++) {
    if (!seen.has(index)) throw new RangeError(`Part ${index}/${shards} is missing`);
  }
}
