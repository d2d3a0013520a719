// Reading the lines of a file, against `node:readline` by its events and by its iterator.
import { once } from "node:events";
import { createReadStream } from "node:fs";
import { createInterface } from "node:readline";
import { open, readLineBatches, readLines } from "../streams/mod.ts";
import { seededRandom } from "../tests/_random.ts";
import { race, report } from "./_harness.ts";

const LINES = 500_000;
const random = seededRandom(1);
const path = await Deno.makeTempFile();
const readline = () => createInterface({ input: createReadStream(path), crlfDelay: Infinity });

/** Each way of reading gives the total length of the lines. */
const readers = [
  async () => {
    let total = 0;
    for await (const lines of readLineBatches(await open(path))) {
      for (const line of lines) total += line.length;
    }
    return total;
  },
  async () => {
    let total = 0;
    for await (const line of readLines(await open(path))) total += line.length;
    return total;
  },
  async () => {
    let total = 0;
    await once(readline().on("line", (line) => total += line.length), "close");
    return total;
  },
  async () => {
    let total = 0;
    for await (const line of readline()) total += line.length;
    return total;
  },
];

try {
  for (
    const [title, note, ending] of [["ASCII, LF", "", "\n"], ["mixed, CRLF", " # żółw 光", "\r\n"]]
  ) {
    const lines = Array.from(
      { length: LINES },
      (_, i) => `v ${random()} ${random().toFixed(i % 9)}${i % 4 ? "" : note}`,
    );
    await Deno.writeTextFile(path, lines.join(ending));
    const expected = lines.splice(0).join("").length;
    const [batches, single, events, iterator] = await race(readers.map((read) => async () => {
      if (await read() !== expected) throw new Error("The lines differ");
    }));
    report(`readLineBatches, ${title}`, { ours: batches, theirs: events, peer: "readline events" });
    report(`readLines, ${title}`, { ours: single, theirs: iterator, peer: "readline iterator" });
  }
} finally {
  await Deno.remove(path);
}
