import { assert, assertEquals, assertRejects } from "@std/assert";
import { InputError, readLineBatches, readLines } from "../../streams/mod.ts";
import { seededRandom } from "../_random.ts";
import { everyCut, randomCut, streamOf, utf8 } from "./_sources.ts";

Deno.test("readLines: every cut into chunks gives the same lines", async () => {
  const cases: [Uint8Array, string[]][] = [
    [utf8(""), []],
    [utf8("\n"), [""]],
    [utf8("a\r\n\r\r\n\nb"), ["a", "", "", "", "b"]],
    [utf8("\ufeff😀\r"), ["😀"]],
    [utf8("\ufeff\ufeff\n"), ["\ufeff"]],
    [Uint8Array.of(0xef, 0xbb), ["\ufffd"]],
    [Uint8Array.of(0xe2, 0x82, 10, 0xf0, 0x9f, 0x98), ["\ufffd", "\ufffd"]],
    [Uint8Array.of(0xff, 0xfe, 13, 0, 10, 0, 0x3d, 0xd8, 0, 0xde), ["", "😀"]],
    [Uint8Array.of(0xfe, 0xff, 0, 0x61, 0, 13, 0), ["a", "\ufffd"]],
  ];
  for (const [bytes, expected] of cases) {
    for (const chunks of everyCut(bytes)) {
      assertEquals(await Array.fromAsync(readLines(streamOf(chunks))), expected);
    }
  }
});

Deno.test("readLineBatches: random bytes give the lines of the decoded whole", async () => {
  const random = seededRandom(5);
  const alphabet = [10, 13, 0x61, 0xc5, 0xbc, 0xe0, 0xed, 0xa0, 0xf0, 0x9f, 0x98, 0x80, 0xff];
  for (let round = 0; round < 200; round++) {
    const length = round ? 300 : 100_000;
    const bytes = Uint8Array.from({ length }, () => alphabet[Math.floor(random() * 13)]);
    const expected = new TextDecoder().decode(bytes).split(/\r\n?|\n/);
    if (expected.at(-1) === "") expected.pop();
    const stream = streamOf(round ? randomCut(bytes, random) : [bytes]);
    const batches = await Array.fromAsync(readLineBatches(stream));
    assertEquals(batches.flat(), expected);
    assert(batches.every((batch) => batch.length) && !stream.locked);
  }
});

Deno.test("readLines: takes an encoding, and calls of next that overlap", async () => {
  const stream = streamOf([Uint8Array.of(0x80, 10, 0xe9, 10), utf8("c")]);
  const lines = readLines(stream, { encoding: "windows-1252" });
  const results = await Promise.all([1, 2, 3, 4].map(() => lines.next()));
  assertEquals(results.map(({ value }) => value), ["€", "é", "c", undefined]);
});

Deno.test("readLines: gives the lines before one that is too long, then names it", async () => {
  for (const chunks of everyCut(utf8("ab\ncde\nf"))) {
    const lines = readLines(streamOf(chunks), { maxLineLength: 2, file: "t" });
    assertEquals((await lines.next()).value, "ab");
    await assertRejects(() => lines.next(), InputError, "t:2: line is longer");
  }
});

Deno.test("readLines: break and abort release the stream", async () => {
  for (const preventCancel of [false, true]) {
    const stream = streamOf([utf8("a\r")], { stall: true });
    for await (const _line of readLines(stream, { preventCancel })) break;
    assertEquals([stream.locked, stream.cancelled], [false, !preventCancel]);
  }
  const stream = streamOf([utf8("a\nb\n")], { stall: true });
  const controller = new AbortController();
  const lines = readLines(stream, { signal: controller.signal });
  await lines.next();
  controller.abort(new Error("stop"));
  await assertRejects(() => lines.next(), Error, "stop");
  assertEquals([stream.locked, stream.cancelled], [false, true]);
});
