// Counting code points and writing entities, against the idiom and the package that people use.
import he from "npm:he@1.2.0";
import { codePointLength, encodeHtmlEntities } from "../unicode/mod.ts";
import { seededRandom } from "../tests/_random.ts";
import { race, report } from "./_harness.ts";

// Spreading allocates only for characters past Latin-1, so the ratio depends on their share.
const MIXES = {
  "mostly ASCII": [
    "light",
    "probe",
    "the",
    "R&D",
    "zażółć",
    "свет",
    "光照探针",
    "😀",
    "cube",
    "𝒳y",
  ],
  "scripts in equal parts": ["light", "żółć", "свет", "φως", "光照探针", "ひかり", "😀🌍"],
};

for (const [mix, words] of Object.entries(MIXES)) {
  const random = seededRandom(1);
  const text = Array.from({ length: 200_000 }, () => words[Math.floor(random() * words.length)])
    .join(" ");
  const bytes = new TextEncoder().encode(text);
  if (codePointLength(text) !== [...text].length) throw new Error("The counts differ");

  const [count, spread, countBytes, decodeAndSpread] = await race([
    () => codePointLength(text),
    () => [...text].length,
    () => codePointLength(bytes),
    () => [...new TextDecoder().decode(bytes)].length,
  ], 10);
  report(`codePointLength, ${mix}`, { ours: count, theirs: spread, peer: "[...s].length" });
  report(`codePointLength of UTF-8, ${mix}`, {
    ours: countBytes,
    theirs: decodeAndSpread,
    peer: "[...decode(bytes)].length",
  });

  // Reading a character makes the engine finish joining the result, so that both pay for it.
  // They do not take turns: collecting the garbage that `he` leaves would be timed as ours.
  const [ours] = await race([() => encodeHtmlEntities(text).charCodeAt(0)], 10);
  const [theirs] = await race([() => he.encode(text).charCodeAt(0)], 10);
  report(`encodeHtmlEntities, ${mix}`, { ours, theirs, peer: "he.encode" });
  if (he.decode(encodeHtmlEntities(text)) !== text) throw new Error("The entities do not decode");
}
