import { assertEquals, assertThrows } from "@std/assert";
import { appendHelpSuffix, wrapText } from "../../unicode/mod.ts";

Deno.test("wrapText fills lines by grapheme and keeps long words, gaps and blank lines", () => {
  assertEquals(wrapText("e\u0301😀 ab cd", { width: 5 }), ["e\u0301😀 ab", "cd"]);
  assertEquals(wrapText("a abcdefg b", { width: 3 }), ["a", "abcdefg", "b"]);
  assertEquals(wrapText("a  b \r\n\nc"), ["a  b", "", "c"]);
  assertEquals(wrapText("-x  one two", { width: 8, indent: "    " }), ["-x  one", "    two"]);
  assertThrows(() => wrapText("a", { width: 0 }), RangeError);
});

Deno.test("appendHelpSuffix wraps only the suffix", () => {
  const program = { name: "bake", version: "1", notes: "See the manual for more." };
  assertEquals(appendHelpSuffix(["a long line of usage text"], { ...program, width: 16 }), [
    "a long line of usage text",
    "",
    "bake version 1.",
    "See the manual",
    "for more.",
  ]);
  assertEquals(appendHelpSuffix([], { ...program, width: Infinity }), [
    "bake version 1.",
    program.notes,
  ]);
});
