import { assert, assertEquals } from "@std/assert";
import {
  codePointEnding,
  codePointLength,
  codePoints,
  codePointToReadableString,
  codePointToString,
  distinctCodePoints,
  encodeHtmlEntities,
  escapeHtml,
  graphemes,
  sliceCodePoints,
  sliceGraphemes,
} from "../../unicode/mod.ts";
import { seededRandom } from "../_random.ts";

const random = seededRandom(11);
const below = (bound: number) => Math.floor(random() * bound);
const encode = (text: string) => new TextEncoder().encode(text);
const decode = (bytes: Uint8Array) => new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes);
const randomText = (parts: string[], length: number) =>
  Array.from({ length }, () => parts[below(parts.length)]).join("");

/** Checks every function against the characters that the platform decodes. */
function checkAgainst(text: string | Uint8Array, decoded: string) {
  const characters = [...decoded], numbers = characters.map((one) => one.codePointAt(0)!);
  const asGiven = (part: string[]) =>
    typeof text === "string" ? part.join("") : encode(part.join(""));
  const start = below(characters.length + 2), end = below(characters.length + 2);
  assertEquals(codePointLength(text), characters.length);
  assertEquals([...codePoints(text)], numbers);
  assertEquals(distinctCodePoints(text), [...new Set(numbers)]);
  assertEquals(sliceCodePoints(text, { start, end }), asGiven(characters.slice(start, end)));
  assertEquals(codePointEnding(text, start), asGiven(characters.slice(start)));
  const entities = numbers.map((number, i) =>
    number < 32 || number > 127
      ? `&#x${number.toString(16).toUpperCase()};`
      : characters[i].replace("&", "&amp;")
  );
  assertEquals(encodeHtmlEntities(text), entities.join(""));
}

Deno.test("strings, lone surrogates included, agree with TextEncoder and TextDecoder", () => {
  const parts = [..."a&< \0\x1f\x7f\x80ż光\ud7ff\ue000\ufeff😀\u{10ffff}", "\ud83d", "\ude00"];
  for (let round = 0; round < 3000; round++) {
    const text = randomText(parts, round < 20 ? 10_000 : below(24));
    checkAgainst(text, decode(encode(text)));
  }
  for (const text of ["\uffff".repeat(9000), "a" + "😀".repeat(5000)]) checkAgainst(text, text);
});

Deno.test("bytes, invalid ones included, agree with TextDecoder", () => {
  const edges = [0, 0x7f, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbb, 0xbf, 0xc0, 0xc1, 0xc2, 0xdf];
  edges.push(0xe0, 0xe1, 0xed, 0xef, 0xf0, 0xf1, 0xf4, 0xf5, 0xff);
  for (let round = 0; round < 10_000; round++) {
    const byte = () => round % 4 === 0 && below(8) ? 0x61 : edges[below(edges.length)];
    const bytes = Uint8Array.from({ length: below(30) }, byte).subarray(round % 3);
    checkAgainst(bytes, decode(bytes));
  }
});

Deno.test("long bytes count the same wherever their sequences fall", () => {
  const pattern = [...encode("😀\ufeffż"), 0xf0, 0x9f, 0x98, 0x61, 0x80, 0xe0, 0x80, 0xed];
  const bytes = Uint8Array.from({ length: 100_000 }, (_, i) => pattern[i % pattern.length]);
  for (let start = 0; start < pattern.length; start++) {
    const part = bytes.subarray(start);
    assertEquals(codePointLength(part), [...decode(part)].length);
  }
});

Deno.test("slices are clamped, and valid bytes are not copied", () => {
  assertEquals(sliceCodePoints("a😀b", { start: -2, end: 2.9 }), "a😀");
  assertEquals(sliceCodePoints("a😀b", { start: NaN, end: -1 }), "");
  assertEquals(codePointEnding("a😀b", Infinity), "");
  const bytes = encode("a😀b");
  assert(codePointEnding(bytes, 1).buffer === bytes.buffer);
});

Deno.test("a code point becomes a string, or a readable one", () => {
  assertEquals([0, 0xf3, 0x10ffff].map(codePointToString), ["\0", "ó", "\u{10ffff}"]);
  for (const bad of [-1, 0.5, NaN, 0xd800, 0xdfff, 0x110000]) {
    assertEquals(codePointToString(bad), "\ufffd");
  }
  const readable = [0, 31, 32, 35, 127, 0x202e, 0x1f600].map(codePointToReadableString);
  assertEquals(readable, ["#0", "#31", " ", "#", "#127", "#8238", "😀"]);
});

Deno.test("escapeHtml leaves nothing that ends an attribute or starts a tag", () => {
  const expected = "&quot;&#39;&gt;&lt;b&gt;&amp;amp;&#13;\ufffd\ufffdż";
  assertEquals(escapeHtml(`"'><b>&amp;\r\0\ud800ż`), expected);
  assertEquals(escapeHtml(encode("<ż")), "&lt;ż");
});

Deno.test("graphemes of long text are those of the segmenter on the whole", () => {
  const parts = [..."ae\u0301\u200d🇵🇱👩👧🏽\r\n\u1100\u1161क्"];
  const texts = Array.from({ length: 20 }, () => randomText(parts, 2000));
  texts.push("", "a" + "🇵".repeat(1001), "xe" + "\u0301".repeat(3000) + "yz");
  for (const text of texts) {
    const expected = [...new Intl.Segmenter().segment(text)].map(({ segment }) => segment);
    assertEquals([...graphemes(text)], expected);
    const start = below(expected.length), end = start + below(900);
    const part = expected.slice(start, end).join("");
    assertEquals(sliceGraphemes(text, { start, end }), part);
    assertEquals(sliceGraphemes(encode(text), { start, end }), encode(part));
  }
});
