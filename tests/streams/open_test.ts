import { assert, assertEquals, assertRejects } from "@std/assert";
import { Buffer } from "node:buffer";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import {
  BufferedReader,
  type ByteSource,
  drainTo,
  InputError,
  MemoryStream,
  open,
  type OpenOptions,
  readAll,
  readAllText,
} from "../../streams/mod.ts";
import { seededRandom } from "../_random.ts";
import { everyCut, randomCut, runScript, streamOf, utf8, withPath } from "./_sources.ts";

const gzip = (content: string | Uint8Array) => new Uint8Array(gzipSync(content));
const textOf = async (source: ByteSource, options?: OpenOptions) =>
  readAllText(await open(source, options));
const TEXT = Array.from({ length: 60_000 }, (_, i) => `ż${i * i}`).join(" ");

Deno.test("open: every kind of source gives its content, gzipped or not", () =>
  withPath(async (path) => {
    for (const text of ["", "a", TEXT]) {
      for (const bytes of [utf8(text), gzip(text)]) {
        await Deno.writeFile(path, bytes);
        await using server = Deno.serve(
          { hostname: "127.0.0.1", port: 0, onListen() {} },
          () => new Response(bytes),
        );
        const sources = [
          path,
          pathToFileURL(path),
          pathToFileURL(path).href,
          `data:;base64,${Buffer.from(bytes).toString("base64")}`,
          `http://127.0.0.1:${server.addr.port}/a`,
          bytes,
          streamOf(randomCut(bytes, seededRandom(1))),
        ];
        for (const source of sources) assertEquals(await textOf(source), text);
      }
    }
  }));

Deno.test("open: finds gzip in single bytes, joined members and padding", async () => {
  const bytes = [...gzip("one "), ...gzip(""), ...gzip("two"), 0, 0, 0];
  const singles = bytes.flatMap((byte) => [new Uint8Array(0), Uint8Array.of(byte)]);
  assertEquals(await textOf(streamOf(singles)), "one two");
  assertEquals(await textOf(Uint8Array.from(bytes)), "one two");
  assertEquals(await readAll(await open(gzip("a"), { gunzip: false })), gzip("a"));
  for (const chunks of everyCut(utf8("\x1fabc"))) {
    assertEquals(await textOf(streamOf(chunks)), "\x1fabc");
  }
});

Deno.test("open: gzip cut at any byte, or corrupt, is an InputError with the name", async () => {
  const bytes = gzip("some text, some text");
  const bad = [...bytes.keys()].slice(2).map((length) => bytes.slice(0, length));
  for (const at of [2, 12, bytes.length - 6, bytes.length - 1]) {
    bad.push(bytes.with(at, ~bytes[at]));
  }
  for (const source of bad) {
    await assertRejects(() => textOf(source, { file: "a.gz" }), InputError, "a.gz: truncated or");
  }
});

Deno.test("open: the limit stops an endless gzip bomb after little input", async () => {
  const member = gzip(new Uint8Array(8 << 20));
  let members = 0;
  const stream = streamOf(function* () {
    while (++members) yield member;
  }());
  const options = { limit: 1 << 20, file: "bomb" };
  await assertRejects(() => textOf(stream, options), InputError, "bomb: larger than the limit");
  assert(members <= 2 && stream.cancelled && !stream.locked);
  assertEquals(await textOf(gzip("abc"), { limit: 3 }), "abc");
  await assertRejects(() => textOf(utf8("abc"), { limit: 2 }), InputError);
});

Deno.test("open: gunzips with no permission, and without zlib as in a browser", async () => {
  const script = `
    const zip = () => new Blob(["a".repeat(1e6)]).stream().pipeThrough(new CompressionStream("gzip"));
    const bytes = await s.readAll(zip());
    const read = async (...args) => (await s.readAll(await s.open(...args))).length;
    for (const _ of ["zlib", "web"]) {
      console.log(String(await read(bytes)));
      await read(bytes.slice(0, -9)).catch((error) => console.log(error.name));
      await read(bytes, { limit: 9 }).catch((error) => console.log(error.name));
      process.getBuiltinModule = undefined;
    }`;
  const stdout = "1000000\nInputError\nInputError\n".repeat(2);
  assertEquals(await runScript(script), { stdout, stderr: "" });
});

Deno.test("open: what cannot be opened is one line with its name", () =>
  withPath(async (path) => {
    const missing = await assertRejects(() => open(path), InputError);
    assertEquals(missing.message, `${path}: no such file`);
    await Deno.mkdir(path);
    await assertRejects(() => open(path), InputError, "is a directory");
    await assertRejects(() => open("ftp://127.0.0.1/a"), InputError, "cannot open ftp:");
    await assertRejects(() => open("http://"), InputError, "not a valid URL");
    await assertRejects(() => open("data:;base64,!"), InputError, "cannot be fetched");
    await using server = Deno.serve(
      { hostname: "127.0.0.1", port: 0, onListen() {} },
      () => new Response("gone", { status: 404 }),
    );
    const url = `http://127.0.0.1:${server.addr.port}/a`;
    await assertRejects(() => open(url), InputError, `${url}: HTTP 404`);
  }));

Deno.test(
  { name: "open: cancel, abort and the limit close the file", sanitizeResources: true },
  () =>
    withPath(async (path) => {
      for (const bytes of [utf8(TEXT), gzip(TEXT)]) {
        await Deno.writeFile(path, bytes);
        await (await open(path)).cancel();
        await assertRejects(() => textOf(path, { limit: 10 }), InputError, path);
        await assertRejects(() => open(path, { signal: AbortSignal.abort() }), DOMException);
        const controller = new AbortController();
        const stream = await open(path, { signal: controller.signal });
        controller.abort(new Error("stop"));
        await assertRejects(() => readAll(stream), Error, "stop");
      }
    }),
);

Deno.test("open: a failure under gzip is reported as itself", async () => {
  const stream = streamOf(function* () {
    yield gzip(TEXT).subarray(0, 500);
    throw new RangeError("lost");
  }());
  await assertRejects(() => textOf(stream), RangeError, "lost");
});

Deno.test("readAll: copies nothing that it need not, and reports progress", () =>
  withPath(async (path) => {
    const bytes = utf8(TEXT);
    assert(await readAll(await open(bytes)) === bytes);
    await Deno.writeFile(path, bytes);
    const fractions: number[] = [];
    const whole = await readAll(await open(path), { onProgress: (done) => fractions.push(done) });
    assertEquals([whole, whole.buffer.byteLength], [bytes, bytes.length]);
    assert(fractions.length > 2 && fractions.at(-1) === 1);
    assertEquals(fractions, fractions.toSorted());

    // Progress shows that the rest of a reader still knows its length.
    const reader = new BufferedReader(await open(path), { bufferSize: 100 });
    await reader.skip(3);
    let calls = 0;
    assertEquals(await readAll(reader.rest(), { onProgress: () => calls++ }), bytes.slice(3));
    assert(calls > 2);
  }));

Deno.test("readAll and drainTo: every cut gives the same, up to the limit", async () => {
  for (const chunks of everyCut(utf8("abżc"))) {
    assertEquals(await readAllText(streamOf(chunks), { limit: 5 }), "abżc");
    const memory = MemoryStream.fromText(">", { rewind: false });
    assertEquals(await drainTo(streamOf(chunks), memory.toWritable()), 5);
    await drainTo(streamOf(chunks), memory, { rewind: true });
    assertEquals([await memory.text(), memory.position], [">abżcabżc", 0]);
    const stream = streamOf(chunks);
    await assertRejects(() => drainTo(stream, memory, { limit: 4 }), InputError, "limit of 4");
    assert(memory.position <= 4 && stream.cancelled && !stream.locked);
  }
});
