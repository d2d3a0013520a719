// A slice of BasisLZ names an endpoint and a selector for each block, mostly by way of earlier ones.
import { BitReader } from "./_bit_reader.ts";
import { type Codebooks, readSymbol } from "./_etc1s_codebooks.ts";

/** Where a block's endpoint comes from. */
const LEFT = 0, ABOVE = 1, ABOVE_LEFT = 2;
const REPEAT_PREDICTION = 256, LONG_RUN = 63, SHORTEST_RUN = 3;

/** Gives a function that decodes the next block of a slice, so many blocks wide, into 16 colours. */
export function etc1sBlocks(
  bytes: Uint8Array,
  { books, across }: { books: Codebooks; across: number },
): (texels: Int32Array) => void {
  const reader = new BitReader(bytes), { palettes, selectors } = books;
  const nextEndpoint = endpointsOf(reader, books, across),
    nextSelector = selectorsOf(reader, books);
  return (texels) => {
    const first = 4 * nextEndpoint(), selector = nextSelector();
    if (!(first < palettes.length && selector < selectors.length) || reader.overrun) {
      throw new RangeError("its data is damaged");
    }
    const choices = selectors[selector];
    for (let i = 0; i < 16; i++) texels[i] = palettes[first + (choices >> 2 * i & 3)];
  };
}

/** Reads a number in pieces of some bits, each under a bit that says whether more follow. */
function readCount(reader: BitReader, bits: number): number {
  let count = 0;
  for (let shift = 0; shift < 32; shift += bits) {
    count += reader.read(bits) * 2 ** shift;
    if (!reader.read(1)) break;
  }
  return count;
}

/** Gives the endpoint of each block in turn. One symbol says where those of 2×2 blocks come from. */
function endpointsOf(reader: BitReader, { codes, palettes }: Codebooks, across: number) {
  const groups = new Uint8Array(Math.ceil(across / 2)), count = palettes.length / 4;
  const above = new Uint16Array(across);
  let x = 0, odd = 0, group = 0, repeats = 0, endpoint = 0, corner = 0;
  return (): number => {
    if (!odd && x % 2 === 0) {
      if (repeats > 0) repeats--;
      else {
        const symbol = readSymbol(reader, codes.prediction);
        if (symbol === REPEAT_PREDICTION) repeats = readCount(reader, 4) + SHORTEST_RUN - 1;
        else group = symbol;
      }
      groups[x >> 1] = group;
    }
    const source = groups[x >> 1] >> 4 * odd + 2 * (x & 1) & 3;
    if (source === ABOVE) endpoint = above[x];
    else if (source === ABOVE_LEFT) endpoint = corner;
    else if (source !== LEFT) {
      endpoint += readSymbol(reader, codes.endpoint);
      if (endpoint >= count) endpoint -= count;
    }
    corner = above[x];
    above[x] = endpoint;
    if (++x === across) [x, odd] = [0, odd ^ 1];
    return endpoint;
  };
}

/** Gives the selector of each block in turn: a new one, a recent one, or a run of the foremost. */
function selectorsOf(reader: BitReader, { codes, selectors, historyLength }: Codebooks) {
  const history = new Uint16Array(historyLength), middle = historyLength >> 1;
  let repeats = 0, slot = middle;
  return (): number => {
    if (repeats > 0) return repeats--, history[0];
    const symbol = readSymbol(reader, codes.selector), place = symbol - selectors.length;
    if (place < 0) {
      history[slot] = symbol;
      if (++slot >= historyLength) slot = middle;
      return symbol;
    }
    if (place === historyLength) {
      const run = readSymbol(reader, codes.run);
      repeats = (run === LONG_RUN ? readCount(reader, 7) : run) + SHORTEST_RUN - 1;
      return history[0];
    }
    // One that is used moves halfway to the front.
    const selector = history[place];
    history[place] = history[place >> 1];
    return history[place >> 1] = selector;
  };
}
