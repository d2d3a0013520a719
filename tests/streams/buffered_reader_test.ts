import { assert, assertEquals, assertRejects, assertThrows } from "@std/assert";
import {
  BufferedReader,
  ByteReader,
  InputError,
  readAll,
  readAllText,
  UnexpectedEndError,
} from "../../streams/mod.ts";
import { seededRandom } from "../_random.ts";
import { everyCut, randomCut, streamOf, utf8 } from "./_sources.ts";

type Step = (reader: BufferedReader | ByteReader) => unknown;

const until = (delimiters: string | number[], options = {}): Step => async (reader) => {
  const { bytes, text, delimiter } = await reader.readUntil(delimiters, options);
  return [[...bytes], text, delimiter];
};
const STEPS: Step[] = [
  (reader) => reader.peekByte(),
  (reader) => reader.peek(5),
  (reader) => reader.readBytes(7),
  (reader) => reader.readUint8(),
  (reader) => reader.readInt8(),
  (reader) => reader.readUint16(),
  (reader) => reader.readInt16(false),
  (reader) => reader.readUint32(false),
  (reader) => reader.readInt32(),
  (reader) => reader.readBigUint64(),
  (reader) => reader.readBigInt64(false),
  (reader) => reader.readFloat32(false),
  (reader) => reader.readFloat64(),
  (reader) => reader.readChar(),
  (reader) => reader.readText(3),
  (reader) => reader.readLine(),
  (reader) => reader.readZeroEndedString(),
  until(",\n"),
  until([0xff, 0x2c], { consume: false }),
  until(",", { allowEnd: true }),
];

/** The value of a step, or the name of its error. */
async function outcome(step: Step, reader: BufferedReader | ByteReader) {
  try {
    return await step(reader);
  } catch (error) {
    return (error as Error).name;
  }
}

Deno.test("BufferedReader: every cut into chunks gives the same values", async () => {
  for (const chunks of everyCut(Uint8Array.of(0xc5, 0xbc, 13, 10, 1, 0, 0, 0, 0x61, 0))) {
    const reader = new BufferedReader(streamOf(chunks));
    assertEquals(await reader.readChar(), "ż");
    assertEquals([await reader.readLine(), reader.line, reader.column], ["", 2, 1]);
    assertEquals(await reader.readPrefixedString(), "a");
    assertEquals(await reader.readZeroEndedString(), "");
    assertEquals([await reader.readLine(), reader.position], [undefined, 10]);
  }
});

Deno.test("BufferedReader: random reads of any kind of stream match ByteReader", async () => {
  const random = seededRandom(3);
  const pick = <T>(list: readonly T[]) => list[Math.floor(random() * list.length)];
  const alphabet = [0, 10, 13, 0x2c, 0x61, 0x62, 0x63, 0xc5, 0xbc, 0xf0, 0x9f, 0x98, 0x80, 0xff];
  for (let round = 0; round < 120; round++) {
    const bytes = Uint8Array.from({ length: random() ** 3 * 4000 }, () => pick(alphabet));
    const stream = streamOf(randomCut(bytes, random), { bytes: random() < 0.5 });
    const options = { bufferSize: pick([1, 7, 300, undefined]), readAhead: random() < 0.7 };
    const reader = new BufferedReader(stream, options), model = new ByteReader(bytes);
    for (let steps = random() * bytes.length / 3 + 3; steps > 0; steps--) {
      const step = pick(STEPS);
      assertEquals(await outcome(step, reader), await outcome(step, model));
      assertEquals(reader.position, model.position);
      if (random() > 0.01) continue;
      const lines = String.fromCharCode(...bytes.subarray(0, model.position)).split(/\r\n?|\n/);
      const column = lines.at(-1)!.replace(/[\x80-\xbf]/g, "").length + 1;
      assertEquals([reader.line, reader.column], [lines.length, column]);
    }
    assertEquals(await readAll(reader.rest()), bytes.slice(model.position));
    assert(!stream.locked);
  }
});

Deno.test("BufferedReader: without read-ahead, a byte stream keeps all that was not asked for", async () => {
  const stream = streamOf([utf8("key=żab"), utf8("cdrest")], { bytes: true });
  const reader = new BufferedReader(stream, { readAhead: false });
  assertEquals((await reader.readUntil("=")).text, "key");
  assertEquals(await reader.readChar(), "ż");
  await reader.skip(1);
  assertEquals(await reader.readText(3), "bcd");
  assertEquals(reader.releaseLock().length, 0);
  assertEquals(await readAllText(stream), "rest");
});

Deno.test("BufferedReader: releaseLock gives back what was taken ahead", async () => {
  const stream = streamOf([utf8("abcdef"), utf8("g")]);
  const reader = new BufferedReader(stream, { bufferSize: 2 });
  await reader.readUint8();
  assertEquals(reader.releaseLock(), utf8("bcdef"));
  assertEquals(await readAllText(stream), "g");
});

Deno.test("BufferedReader: buffered data is parsed synchronously", async () => {
  const reader = new BufferedReader(streamOf([Uint8Array.of(1, 2, 3), Uint8Array.of(4, 5)]));
  const sums = [];
  while (await reader.fill(2)) {
    for (let bytes; (bytes = reader.buffered).length >= 2; reader.consume(2)) {
      sums.push(bytes[0] + bytes[1]);
    }
  }
  assertEquals(sums, [3, 7]);
  assertThrows(() => reader.consume(2), RangeError, "1 are buffered");
});

Deno.test("BufferedReader: a 4 GiB prefix fails at once, and is never allocated", async () => {
  const bytes = Uint8Array.of(255, 255, 255, 255, 1, 2, 3, 4, 5, 6);
  using stalled = new BufferedReader(streamOf([bytes], { stall: true }), { file: "a.bin" });
  await assertRejects(() => stalled.readPrefixedString(), InputError, "a.bin: length 4294967295");
  const unlimited = new BufferedReader(streamOf([bytes]), { limit: Infinity });
  await assertRejects(() => unlimited.readPrefixedString(), UnexpectedEndError);
  assert(unlimited.buffered.buffer.byteLength < 10_000);
  assertEquals(await unlimited.readBytes(10), bytes);
});

Deno.test("BufferedReader: bad lengths, delimiters and long values are refused", async () => {
  using reader = new BufferedReader(streamOf([utf8("a\nżbcdefg,")]), { limit: 4, file: "t" });
  await assertRejects(() => reader.readBytes(-1), InputError, "bad length");
  await assertRejects(() => reader.readUntil("ż"), RangeError);
  await reader.skip(4);
  await assertRejects(() => reader.readUntil(","), InputError, "t:2:2: no delimiter within");
  await assertRejects(() => reader.skip(99), UnexpectedEndError, "needed 99 bytes, found 7");
});

Deno.test("BufferedReader: cancel, abort and using release the stream, even in mid-read", async () => {
  for (const bytes of [false, true]) {
    for (const way of ["cancel", "abort", "using", "keep"]) {
      const stream = streamOf([utf8("a")], { bytes, stall: true });
      const controller = new AbortController();
      const options = { signal: controller.signal, preventCancel: way === "keep" };
      const reader = new BufferedReader(stream, options);
      const pending = reader.readLine();
      await new Promise((resolve) => setTimeout(resolve));
      await assertRejects(() => reader.readUint16(), TypeError, "has not finished");
      if (way === "abort") controller.abort(new Error("stop"));
      else if (way === "using") reader[Symbol.dispose]();
      else reader.cancel();
      await assertRejects(() => pending, Error, way === "abort" ? "stop" : "closed");
      assertEquals([stream.locked, stream.cancelled], [false, way !== "keep"]);
    }
  }
});

Deno.test("BufferedReader: a stream's failure is never taken for its end", async () => {
  const stream = new ReadableStream({ pull: (controller) => controller.error(new Error("lost")) });
  const reader = new BufferedReader(stream);
  await assertRejects(() => reader.peekByte(), Error, "lost");
  await assertRejects(() => reader.readLine(), Error, "lost");
  assert(!stream.locked);
});
