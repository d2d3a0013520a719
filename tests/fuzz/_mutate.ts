// Ways to damage a file, each suited to a kind of format, so that most results get past the header.
import { Buffer } from "node:buffer";

export type Random = () => number;
export type Mutation = (file: Uint8Array, random: Random) => Uint8Array;

const WORDS = [0, 1, 2, 3, 127, 255, 256, 65535, 65536, 2 ** 24, 2 ** 31 - 1, 2 ** 31, -1, -2];
/** Infinity, NaN and the largest number as singles, then the first two as halves. */
const FLOAT_WORDS = [0x7f800000, 0x7fc00000, 0x7f7fffff, 0x7c007e00];
const NUMBERS = [
  ...WORDS,
  4,
  5,
  0.5,
  -0.5,
  2 ** 32,
  2 ** 53,
  1e-45,
  1e-20,
  1e19,
  3e38,
  -3e38,
  1e300,
];
const ODD_TOKENS = "NaN 1e999 -1e999 0x - . \" ' [ ] { } < > & # / \\ \0 \n __proto__ constructor"
  .split(" ");
const ODD_VALUES = [null, true, "", "constructor", "__proto__", [], {}, [[]], [null], [0, 0, 0]];

/** One of some things. */
export function pick<T>(things: readonly T[], random: Random): T {
  return things[Math.floor(random() * things.length)];
}

/** How many changes to make: mostly one or two. */
function changes(random: Random): number {
  return 1 + Math.floor(-1.5 * Math.log(1 - random()));
}

/** Cuts out, repeats or moves a run of items, or drops the end. */
function rearrange<T>(items: T[], random: Random): T[] {
  const start = Math.floor(random() * items.length),
    end = start + 1 + Math.floor(40 * random() ** 3);
  const run = items.slice(start, end), kind = random();
  if (kind < 0.1) return items.slice(0, start);
  if (kind < 0.5) return items.slice(0, start).concat(items.slice(end));
  const at = kind < 0.75 ? start : Math.floor(random() * items.length);
  const copies = random() < 0.1 ? 300 : 1;
  return items.slice(0, at).concat(...Array(copies).fill(run), items.slice(at));
}

/** Changes bytes and words in place, mostly early ones, so that the length stays right. */
export const overwriteBytes: Mutation = (file, random) => {
  const bytes = Buffer.from(file);
  for (let left = changes(random); left > 0 && bytes.length >= 4; left--) {
    const at = Math.floor(random() ** 2 * (bytes.length - 3)), kind = random();
    const word = pick(kind < 0.5 ? WORDS : FLOAT_WORDS, random) >>> 0;
    if (kind < 0.1) bytes.writeUInt32BE(word, at);
    else if (kind < 0.55) bytes.writeUInt32LE(word, random() < 0.5 ? at : at & ~3);
    else if (kind < 0.8) bytes[at] ^= 1 << 8 * random();
    else bytes[at] = 256 * random();
  }
  return new Uint8Array(bytes);
};

/** Changes any bytes, and sometimes the length. */
export const mutateBytes: Mutation = (file, random) =>
  random() < 0.15 ? Uint8Array.from(rearrange([...file], random)) : overwriteBytes(file, random);

/** Swaps numbers for extreme ones and words for others of the file, and rearranges them. */
export const mutateText: Mutation = (file, random) => {
  if (random() < 0.1) return mutateBytes(file, random);
  let tokens: string[] = Buffer.from(file).toString("latin1").match(/[\w.+-]+|\s+|./gs) ?? [];
  const placesOf = (pattern: RegExp) => tokens.flatMap((text, i) => pattern.test(text) ? i : []);
  for (let left = changes(random); left > 0; left--) {
    const kind = random(), numbers = placesOf(/^[-+.]?\d/), words = placesOf(/^[a-z]/i);
    if (kind < 0.55) tokens[pick(numbers, random) ?? 0] = String(pick(NUMBERS, random));
    else if (kind < 0.75) tokens[pick(words, random) ?? 0] = tokens[pick(words, random)] ?? "";
    else if (kind < 0.8) tokens[Math.floor(random() * tokens.length)] = pick(ODD_TOKENS, random);
    else tokens = rearrange(tokens, random);
  }
  return new Uint8Array(Buffer.from(tokens.join(""), "latin1"));
};

type Holder = Record<string, unknown>;

/** Every place in a JSON value. */
function* slotsOf(holder: Holder): Generator<[Holder, string]> {
  for (const [key, value] of Object.entries(holder)) {
    yield [holder, key];
    if (value && typeof value === "object") yield* slotsOf(value as Holder);
  }
}

/** Removes values, or swaps them for extreme ones, ones of another type, or others of the file. */
export const mutateJson: Mutation = (file, random) => {
  if (random() < 0.15) return mutateText(file, random);
  const root = JSON.parse(new TextDecoder().decode(file)), slots = [...slotsOf(root)];
  for (let left = changes(random); left > 0; left--) {
    const [holder, key] = pick(slots, random), [donor, donated] = pick(slots, random);
    const kind = random(), isNumber = typeof holder[key] === "number";
    if (kind < 0.15) delete holder[key];
    else if (kind < 0.3) holder[key] = structuredClone(pick(ODD_VALUES, random));
    else if (isNumber || kind < 0.5) holder[key] = pick(NUMBERS, random);
    else holder[key] = structuredClone(donor[donated]);
  }
  return new TextEncoder().encode(JSON.stringify(root));
};
