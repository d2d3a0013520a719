import { assert, assertEquals, assertRejects, assertThrows } from "@std/assert";
import {
  CopyOnWriteStream,
  FileStream,
  InputError,
  MemoryStream,
  readAllText,
  type SeekableStream,
  StreamWindow,
  UnexpectedEndError,
  UnsupportedOperationError,
} from "../../streams/mod.ts";
import { programTest } from "../_optional.ts";
import { seededRandom } from "../_random.ts";
import { utf8, withPath } from "./_sources.ts";

/** A window that gives one byte at a time, and records its closing. */
class TrickleWindow extends StreamWindow {
  static closed = 0;
  override readAt(position: number, target: Uint8Array) {
    return super.readAt(position, target.subarray(0, 1));
  }
  override close() {
    TrickleWindow.closed++;
    return super.close();
  }
}

/** Does the same random things to a stream and to an array. Gives whether any was a change. */
async function compareWithArray(stream: SeekableStream, model: number[], random: () => number) {
  const below = (bound: number) => Math.floor(random() * bound);
  const pad = (size: number) => model.push(...Array(Math.max(0, size - model.length)).fill(0));
  let position = 0, changed = false;
  for (let steps = below(40); steps > 0; steps--) {
    const kind = below(10), count = below(12);
    if (kind < 4) {
      const target = new Uint8Array(count), expected = model.slice(position, position + count);
      assertEquals([...target.subarray(0, await stream.read(target))], expected);
      position += expected.length;
    } else if (kind < 8) {
      const from = (["start", "current", "end"] as const)[below(3)];
      const origin = { start: 0, current: position, end: model.length }[from];
      position = below(model.length + 5);
      stream.seek(position - origin, from);
    } else if (kind === 8) {
      const bytes = Uint8Array.from({ length: count }, () => below(256));
      await stream.write(bytes);
      if (count) pad(position);
      model.splice(position, count, ...bytes);
      position += count;
    } else {
      const size = below(50);
      await stream.resize(size);
      pad(size);
      model.length = size;
    }
    changed ||= kind >= 8;
    assertEquals([stream.position, stream.size], [position, model.length]);
  }
  assertEquals([...await stream.bytes()], model);
  return changed;
}

Deno.test("CopyOnWriteStream: behaves as an array, and never changes its source", async () => {
  const random = seededRandom(7);
  const original = Uint8Array.from({ length: 50 }, () => random() * 256);
  const source = new MemoryStream(original);
  for (let round = 0; round < 400; round++) {
    const offset = round % 20, size = round % 31;
    const windowType = round % 2 ? TrickleWindow : undefined;
    const stream = new CopyOnWriteStream(source, { offset, size, windowType });
    const model = [...original.subarray(offset, offset + size)];
    const changed = await compareWithArray(stream, model, random);
    assertEquals(stream.backing, changed ? "memory" : "window");
    assertEquals([await source.bytes(), source.position], [original, 0]);
  }
});

Deno.test(
  { name: "FileStream: behaves as an array", sanitizeResources: true },
  () =>
    withPath(async (path) => {
      const random = seededRandom(8), model: number[] = [];
      for (let round = 0; round < 20; round++) {
        await using file = await FileStream.open(path, { mode: round ? "update" : "create" });
        await compareWithArray(file, model, random);
        assertEquals([...await Deno.readFile(path)], model);
      }
    }),
);

Deno.test("CopyOnWriteStream: calls that overlap the copy keep their order", async () => {
  const stream = new CopyOnWriteStream(MemoryStream.fromText("abcd"));
  const [, , text] = await Promise.all([
    stream.write(utf8("1")),
    stream.write(utf8("2")),
    stream.text(),
  ]);
  assertEquals(text, "12cd");
});

Deno.test("CopyOnWriteStream: caching, custom streams and the limit", async () => {
  const source = MemoryStream.fromText("abc");
  const stream = new CopyOnWriteStream(source, { windowType: TrickleWindow });
  const closedBefore = TrickleWindow.closed;
  stream.position = 2;
  await stream.setCached(false);
  await source.resize(0);
  assertEquals([stream.cached, stream.backing, stream.position], [false, "memory", 2]);
  assertEquals([await stream.text(), TrickleWindow.closed], ["abc", closedBefore + 1]);

  const custom = MemoryStream.fromText("xy");
  await stream.setCustomStream(custom);
  await stream.setCached(false);
  await stream.write(utf8("z"));
  assertEquals([stream.backing, await custom.text()], ["custom", "zy"]);
  await stream.setCustomStream(null);
  assertEquals([stream.backing, stream.size, stream.position], ["memory", 0, 0]);
  assertEquals(new CopyOnWriteStream(null).backing, "memory");

  const limited = new CopyOnWriteStream(custom, { limit: 1 });
  await assertRejects(() => limited.write(utf8("a")), InputError, "limit");
  assertEquals([limited.backing, limited.position], ["window", 0]);
  await limited.resize(1);
  assertEquals(await limited.text(), "z");
});

Deno.test("equals: compares content with another stream or with none", async () => {
  const bytes = new Uint8Array(600_000).fill(1), stream = new MemoryStream(bytes);
  assert(await stream.equals(new CopyOnWriteStream(stream)));
  assert(!await stream.equals(new MemoryStream(bytes.with(-1, 2))));
  assert(!await stream.equals(new MemoryStream(bytes.subarray(1))));
  assert(await new MemoryStream([1, 1, 1]).equals(new TrickleWindow(stream, { size: 3 })));
  assertEquals([await stream.equals(null), await new CopyOnWriteStream().equals(null)], [
    false,
    true,
  ]);
});

Deno.test("MemoryStream: holds text in UTF-8 or UTF-16", async () => {
  const bytesOf = async (
    encoding: "utf-8" | "utf-16le" | "utf-16be",
  ) => [...await MemoryStream.fromText("ż\ud800", { encoding }).bytes()];
  assertEquals(await bytesOf("utf-8"), [0xc5, 0xbc, 0xef, 0xbf, 0xbd]);
  assertEquals(await bytesOf("utf-16le"), [0x7c, 1, 0xfd, 0xff]);
  assertEquals(await bytesOf("utf-16be"), [1, 0x7c, 0xff, 0xfd]);
});

Deno.test(
  { name: "StreamWindow: many read one file at once", sanitizeResources: true },
  () =>
    withPath(async (path) => {
      const text = "0123456789abcdefghij";
      await Deno.writeTextFile(path, text);
      const file = await FileStream.open(path);
      const windows = [0, 3, 9, 15].map((offset) => new TrickleWindow(file, { offset, size: 5 }));
      const texts = await Promise.all(windows.map((window) => readAllText(window.toReadable())));
      assertEquals(texts, ["01234", "34567", "9abcd", "fghij"]);
      assertEquals(await new StreamWindow(windows[2], { offset: 3 }).text(), "cd");
      assertThrows(
        () => new StreamWindow(file, { offset: 18, size: 3 }),
        RangeError,
        "does not fit",
      );
      assertThrows(() => file.seek(-1), RangeError);
      for (const stream of [file, windows[0]]) {
        await assertRejects(
          () => stream.write(utf8("a")),
          UnsupportedOperationError,
          "Cannot write",
        );
        await assertRejects(() => stream.resize(0), UnsupportedOperationError, "Cannot resize");
      }
      await Deno.truncate(path, 16);
      await assertRejects(() => windows[3].bytes(), UnexpectedEndError);
      await file.toReadable().cancel();
      await assertRejects(() => file.bytes(), TypeError, "is closed");
    }),
);

programTest("FileStream: reads a pipe in order, and refuses to seek", {
  program: "mkfifo",
  debianPackage: "coreutils",
}, (mkfifo) =>
  withPath(async (path) => {
    await new Deno.Command(mkfifo, { args: [path] }).output();
    const [file] = await Promise.all([FileStream.open(path), Deno.writeTextFile(path, "abc")]);
    assertThrows(() => file.position = 1, UnsupportedOperationError, "Cannot seek");
    await assertRejects(() => file.readAt(1, new Uint8Array(1)), UnsupportedOperationError);
    assertEquals(await readAllText(file.toReadable()), "abc");
  }));
