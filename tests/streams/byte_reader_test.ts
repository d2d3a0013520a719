import { assertEquals, assertThrows } from "@std/assert";
import { ByteReader, InputError, UnexpectedEndError } from "../../streams/mod.ts";
import { utf8 } from "./_sources.ts";

Deno.test("ByteReader: reads numbers in both orders from a view with an offset", () => {
  const reader = new ByteReader(
    Uint8Array.of(9, 0x3f, 0x80, 0, 0, 0xff, 0xfe, 0xff, 0).subarray(1),
  );
  assertEquals(reader.readFloat32(false), 1);
  assertEquals(reader.readInt16(), -257);
  reader.littleEndian = false;
  assertEquals([reader.readUint16(), reader.remaining], [0xff00, 0]);
  reader.position = 0;
  assertThrows(() => reader.readUint64(), InputError, "too large");
  assertEquals(new ByteReader(Uint8Array.of(1, 0, 0, 0, 1, 0, 0, 0)).readUint64(), 2 ** 32 + 1);
});

Deno.test("ByteReader: readUntil tells the delimiter, and can leave it or accept the end", () => {
  const reader = new ByteReader(utf8("a;b,c"));
  const { text, delimiter } = reader.readUntil(",;", { consume: false });
  assertEquals([text, delimiter, reader.readChar()], ["a", 0x3b, ";"]);
  assertEquals(reader.readUntil(",;").delimiter, 0x2c);
  assertThrows(() => reader.readUntil(",;"), UnexpectedEndError, 'expected "," or ";"');
  const last = reader.readUntil(",;", { allowEnd: true });
  assertEquals([last.text, last.delimiter], ["c", undefined]);
});

Deno.test("ByteReader: bad counts and positions name the file and the place", () => {
  const reader = new ByteReader(new Uint8Array(10).fill(255), { file: "a.bin" });
  const message = "a.bin: unexpected end of input: needed 4294967295 bytes, found 6 (at byte 4)";
  assertThrows(() => reader.readPrefixedString(), UnexpectedEndError, message);
  for (const bad of [-1, 0.5, NaN, 11]) {
    assertThrows(() => reader.skip(bad), InputError, "a.bin");
    assertThrows(() => reader.position = bad, InputError, "a.bin");
  }
  assertEquals(reader.position, 4);
});
