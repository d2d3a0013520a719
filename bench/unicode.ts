// Counting code points and writing entities, against the idiom and the package that people use.
import he from "npm:he@1.2.0";
import { codePointLength, encodeHtmlEntities } from "../unicode/mod.ts";
import { seededRandom } from "../tests/_random.ts";
import { race, report } from "./_harness.ts";

const WORDS = ["light", "probe", "the", "R&D", "zażółć", "свет", "光照探针", "😀", "cube", "𝒳y"];
const random = seededRandom(1);
const text = Array.from({ length: 200_000 }, () => WORDS[Math.floor(random() * WORDS.length)])
  .join(" ");
const bytes = new TextEncoder().encode(text);

if (codePointLength(text) !== [...text].length) throw new Error("The counts differ");
if (he.decode(encodeHtmlEntities(text)) !== text) throw new Error("The entities do not decode");

const [count, spread, countBytes, decodeAndSpread] = await race([
  () => codePointLength(text),
  () => [...text].length,
  () => codePointLength(bytes),
  () => [...new TextDecoder().decode(bytes)].length,
], 10);
report("codePointLength, string", { ours: count, theirs: spread, peer: "[...s].length" });
report("codePointLength, UTF-8", {
  ours: countBytes,
  theirs: decodeAndSpread,
  peer: "[...decode(bytes)].length",
});

// Reading a character makes the engine finish joining the result, so that both pay for it.
const [ours, theirs] = await race([
  () => encodeHtmlEntities(text).charCodeAt(0),
  () => he.encode(text).charCodeAt(0),
]);
report("encodeHtmlEntities", { ours, theirs, peer: "he.encode" });
