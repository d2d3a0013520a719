import { assertEquals, assertRejects } from "@std/assert";
import { type Io, MemoryStream, open, readAll, toIo } from "../../streams/mod.ts";

/** What some calls give, and what they read. */
async function exercise(io: Io): Promise<unknown[]> {
  const buffer = new Uint8Array(4), { Start, Current, End } = Deno.SeekMode;
  const results = [
    await io.write(Uint8Array.of(1, 2, 3, 4, 5, 6)),
    await io.read(buffer),
    await io.seek(1n, Start),
    await io.read(new Uint8Array(0)),
    await io.read(buffer),
    await io.seek(-2, Current),
    await io.read(buffer),
    await io.read(buffer),
    await io.seek(2, End),
    await io.write(Uint8Array.of(9)),
    await io.seek(-3, End),
    await io.read(buffer.subarray(1)),
  ];
  await assertRejects(() => io.seek(-1, Start));
  io.close();
  return [...results, ...buffer];
}

Deno.test("toIo reads, writes and seeks as a file of Deno's does", async () => {
  const path = await Deno.makeTempFile();
  const expected = await exercise(await Deno.open(path, { read: true, write: true }));
  await Deno.remove(path);
  assertEquals(await exercise(toIo(new MemoryStream())), expected);
});

Deno.test("bytes from shared memory come out in memory that a Blob takes", async () => {
  const shared = new Uint8Array(new SharedArrayBuffer(2)).fill(7);
  const { value } = await (await open(shared)).getReader().read();
  for (const bytes of [value!, await readAll(ReadableStream.from([shared]))]) {
    assertEquals([bytes.buffer.constructor, [...bytes]], [ArrayBuffer, [7, 7]]);
  }
});
