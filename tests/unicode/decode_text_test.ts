import { assert, assertEquals } from "@std/assert";
import { Buffer } from "node:buffer";
import { decodeText, detectTextEncoding, toUtf8 } from "../../unicode/mod.ts";

const encode = (text: string) => new TextEncoder().encode(text);

Deno.test("UTF-8 and UTF-16 are read with and without a mark", () => {
  for (
    const text of ["", "a", "#VRML V2.0 utf8\n", "zażółć 😀", "Привет, мир", "v 1 # 一最光照\r\n"]
  ) {
    for (const marked of [text, `\ufeff${text}`]) {
      const utf16 = () => Buffer.from(marked, "utf16le");
      for (const bytes of [encode(marked), utf16(), utf16().swap16()]) {
        assertEquals(decodeText(bytes), text);
        assertEquals([...toUtf8(bytes)], [...encode(text)]);
      }
    }
  }
});

Deno.test("Windows-1252 is the fallback, wherever its first letter comes", () => {
  const padding = "x".repeat(10_001);
  const bytes = Uint8Array.of(...encode(padding), 0x93, 0xe9, 0x94, 0x20, 0x80, 0x9f);
  assertEquals(decodeText(bytes), `${padding}“é” €Ÿ`);
  assertEquals(toUtf8(bytes), encode(`${padding}“é” €Ÿ`));
});

Deno.test("a stray byte or trailing zeros do not spoil UTF-8", () => {
  assertEquals(decodeText(encode("żółć").subarray(0, -1)), "żół\ufffd");
  for (const text of ["abc\0", "abcd\0\0\0\0", "ab\0cd\0ef\0"]) {
    assertEquals(detectTextEncoding(encode(text)), "utf-8");
  }
});

Deno.test("a given encoding wins, and only one mark is dropped", () => {
  assertEquals(decodeText(encode("é"), { encoding: "windows-1252" }), "Ã©");
  assertEquals(decodeText(Uint8Array.of(0x49, 0x51), { encoding: "utf-16le" }), "光");
  assertEquals(decodeText(encode("\ufeff\ufeffa")), "\ufeffa");
});

Deno.test("toUtf8 does not copy UTF-8", () => {
  const bytes = encode("\ufeffż");
  assert(toUtf8(bytes).buffer === bytes.buffer);
});
