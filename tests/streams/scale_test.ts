import { assert, assertEquals } from "@std/assert";
import { BufferedReader, readLines } from "../../streams/mod.ts";
import { runScript, streamOf, withPath } from "./_sources.ts";
import { slow } from "../_slow.ts";

/** Runs a script that sets `result` and calls `sample`; checks that it stays under 150 MB. */
async function resultInLittleMemory(script: string): Promise<number> {
  const { stdout, stderr } = await runScript(
    `let peak = 0, result = 0;
    const sample = () => peak = Math.max(peak, Deno.memoryUsage().rss);
    ${script}
    console.log(JSON.stringify({ peak, result }));`,
    { flags: ["--allow-read"] },
  );
  assertEquals(stderr, "");
  const { peak, result } = JSON.parse(stdout);
  assert(peak > 0 && peak < 150e6, `${peak} bytes`);
  return result;
}

// Copying or searching the line anew for each chunk would take 2 TB of work, and never finish.
Deno.test("a 64 MiB line in 1 KiB chunks is read by both readers", async () => {
  const chunks = Array(65536).fill(new Uint8Array(1024).fill(0x61));
  const lines = await Array.fromAsync(readLines(streamOf(chunks)));
  assertEquals(lines.map((line) => line.length), [64 << 20]);
  assertEquals((await new BufferedReader(streamOf(chunks)).readLine())?.length, 64 << 20);
});

slow(Deno.test)("2 GB of lines are read in under 150 MB", async () => {
  const count = await resultInLittleMemory(`
    const block = new TextEncoder().encode(("x".repeat(99) + "\\n").repeat(2500));
    let left = 8000;
    const pull = (stream) => (sample(), left-- ? stream.enqueue(block.slice()) : stream.close());
    for await (const _ of s.readLines(await s.open(new ReadableStream({ pull })))) result++;`);
  assertEquals(count, 20e6);
});

slow(Deno.test)(
  "a window onto a 5 GB sparse file is read in under 150 MB",
  () =>
    withPath(async (path) => {
      {
        using file = await Deno.create(path);
        await file.seek(5e9 - 1, Deno.SeekMode.Start);
        await file.write(Uint8Array.of(7));
      }
      const last = await resultInLittleMemory(`
      using file = await s.FileStream.open(${JSON.stringify(path)});
      for await (const chunk of new s.CopyOnWriteStream(file, { offset: 4e9 }).toReadable()) {
        result = chunk.at(-1);
        sample();
      }`);
      assertEquals(last, 7);
    }),
);
