import { assert, assertEquals, assertRejects } from "@std/assert";
import { Buffer } from "node:buffer";
import { BufferedWriter } from "../../streams/mod.ts";
import { runScript, utf8 } from "./_sources.ts";

/** A stream that keeps its chunks and records how it ended. */
function sink() {
  const log = { chunks: [] as Uint8Array[], end: "" };
  const stream = new WritableStream<Uint8Array>({
    write: (chunk) => void log.chunks.push(chunk),
    close: () => void (log.end = "closed"),
    abort: () => void (log.end = "aborted"),
  });
  return { stream, log };
}

Deno.test("BufferedWriter: any buffer size gives the same bytes, awaited or not", async () => {
  const long = "ż".repeat(5000);
  const expected = "ff fe 0102 feff 04030201 fffffffe 0100000000000000 fffffffffffffffe 3f800000 " +
    "000000000000f03f 610d0a 6200 00000002c5bc 07" + "c5bc".repeat(5000);
  for (const bufferSize of [1, 5, 64, undefined]) {
    const { stream, log } = sink();
    {
      await using writer = new BufferedWriter(stream, { bufferSize, newline: "\r\n" });
      writer.writeUint8(255);
      writer.writeInt8(-2);
      writer.writeUint16(0x0102, false);
      writer.writeInt16(-2);
      writer.writeUint32(0x01020304);
      await writer.writeInt32(-2, false);
      writer.writeBigUint64(1n);
      writer.writeBigInt64(-2n, false);
      writer.writeFloat32(1, false);
      writer.writeFloat64(1);
      writer.writeLine("a");
      writer.writeZeroEndedString("b");
      writer.writePrefixedString("ż", false);
      const reused = Uint8Array.of(7);
      writer.writeBytes(reused);
      reused[0] = 8;
      writer.writeText(long);
      assertEquals(writer.position, 10054);
    }
    assertEquals(Buffer.concat(log.chunks).toString("hex"), expected.replaceAll(" ", ""));
    assertEquals([log.end, stream.locked], ["closed", false]);
    if (!bufferSize) assertEquals(log.chunks.length, 1);
  }
});

Deno.test("BufferedWriter: flush sends, and preventClose leaves the stream open", async () => {
  const { stream, log } = sink();
  const writer = new BufferedWriter(stream, { preventClose: true });
  await writer.writeText("a");
  await assertRejects(() => writer.writeZeroEndedString("a\0"), RangeError);
  assertEquals(log.chunks, []);
  await writer.flush();
  assertEquals(log.chunks, [utf8("a")]);
  await writer.close();
  assertEquals([log.end, stream.locked], ["", false]);
  await assertRejects(() => writer.writeUint8(1), TypeError, "closed");
});

Deno.test("BufferedWriter: a failure reaches close, even from a write nobody awaited", async () => {
  const stream = new WritableStream({ write: () => Promise.reject(new Error("disk full")) });
  const writer = new BufferedWriter(stream, { bufferSize: 1 });
  writer.writeText("a");
  writer.writeText("b");
  await assertRejects(() => writer.close(), Error, "disk full");
  assert(!stream.locked);
});

Deno.test("BufferedWriter: aborting drops the buffer and frees a stalled write", async () => {
  const { stream, log } = sink();
  const dropped = new BufferedWriter(stream);
  await dropped.writeText("a");
  await dropped.abort();
  assertEquals([log, stream.locked], [{ chunks: [], end: "aborted" }, false]);

  const stalled = new WritableStream({ write: () => new Promise(() => {}) });
  const controller = new AbortController();
  await using writer = new BufferedWriter(stalled, { bufferSize: 1, signal: controller.signal });
  const pending = [writer.writeText("a"), writer.writeText("b")];
  await new Promise((resolve) => setTimeout(resolve));
  controller.abort(new Error("stop"));
  for (const write of pending) await assertRejects(() => write, Error, "stop");
  assert(!stalled.locked);
});

Deno.test("the standard streams work with no permission, and stay open", async () => {
  const script = `
    for (const readAhead of [false, true]) {
      using input = s.standardInput({ readAhead });
      await using output = s.standardOutput();
      await output.writeLine(readAhead ? await s.readAllText(input.rest()) : await input.readLine());
    }
    await s.standardError().writeText("note");
    console.log("end");`;
  assertEquals(await runScript(script, { input: "ż\r\nb\nc" }), {
    stdout: "ż\nb\nc\nend\n",
    stderr: "note",
  });
});
