// The 19 layouts of a UASTC block, from the Khronos Data Format Specification.

/** A way to spend the 128 bits of a block. */
export interface UastcMode {
  /** The bits before the pattern or the endpoints: the mode's code, and hints for transcoders. */
  skipped: number;
  /** Components in an endpoint: 2 is grey with alpha. A block of one colour has 0. */
  components: number;
  /** With 2, one component has weights of its own. */
  planes: number;
  /** For each way to split the block, the subset of every texel. */
  patterns?: Uint8Array[];
  subsets: number;
  /** An endpoint's value is this many bits under a digit of base 1, 3 or 5. */
  endpointBits: number;
  base: number;
  /** The byte that each such value stands for. */
  levels: Uint8Array;
  weightBits: number;
  /** The share, of 64, that each weight stands for. */
  shares: Uint8Array;
}

const HALVES = `0011001100110011 0001000100010001 1000100010001000 0001001100110111 1111111011101100
  0011011101111111 1110110010000000 1111111011001000 0000000000010011 1100100000000000
  0000000101111111 1111111111101000 1110100000000000 1111111100000000 0000111111111111
  1111111111110000 1000111011111111 1111111101110001 0111001100010000 0011000100000000
  0000100011001110 1111111101110011 1000110011001110 0011000100010000 1111011101110011
  0110011001100110 1111000000001111 1010101010101010 1111000011110000 1001001101101100`;
const OTHER_HALVES = `0000111100000000 0010001000100010 1100110010000000 0000000100110011
  1111111100001111 0100010001000100 0001001111111111 0111001100110011 1100000000111100
  0111011100000000 0000000011101110 1100000000001100 0111001100000000 0000000111111111
  1111111111110110 1100110011001000 1111111110001000 0011011011001000 1111011100000000`;
const THIRDS = `0000000011221122 1111111100002222 1111000000002222 1111222200000000 1120112011201120
  0112011201120112 0211021102110211 2000200021112111 2012201220122012 1111000022221111
  0022001100110022`;

/** Code, its length, hint bits, components, planes, base, endpoint bits, weight bits, patterns. */
type Row = [number, number, number, number, number, number, number, number, string?];

const ROWS: Row[] = [
  [0x01, 4, 15, 3, 1, 3, 6, 4],
  [0x35, 6, 15, 3, 1, 1, 8, 2],
  [0x1d, 5, 15, 3, 1, 1, 4, 3, HALVES],
  [0x03, 5, 15, 3, 1, 3, 2, 2, THIRDS],
  [0x13, 5, 15, 3, 1, 5, 3, 2, HALVES],
  [0x0b, 5, 15, 3, 1, 1, 8, 3],
  [0x1b, 5, 15, 3, 2, 5, 5, 2],
  [0x07, 5, 15, 3, 1, 5, 3, 2, OTHER_HALVES],
  [0x17, 5, 0, 0, 1, 1, 8, 1],
  [0x0f, 5, 23, 4, 1, 1, 4, 2, HALVES],
  [0x02, 3, 17, 4, 1, 3, 4, 4],
  [0x00, 2, 17, 4, 2, 3, 4, 2],
  [0x06, 3, 17, 4, 1, 3, 6, 3],
  [0x1f, 5, 23, 4, 2, 1, 8, 1],
  [0x0d, 5, 23, 4, 1, 1, 8, 2],
  [0x05, 7, 23, 2, 1, 1, 8, 4],
  [0x15, 6, 23, 2, 1, 1, 8, 2, HALVES],
  [0x25, 6, 23, 2, 2, 1, 8, 2],
  [0x09, 4, 15, 3, 1, 1, 5, 5],
];

/** By count of levels: what a digit weighs, and where ASTC repeats each bit from b upwards. */
const SPREADS: Record<number, [number, string]> = {
  12: [93, "b000b0bb0"],
  40: [26, "cb0000cbc"],
  48: [22, "dcb000dcb"],
  160: [6, "edcb0000e"],
  192: [5, "fedcb000f"],
};

/** Widens a number by repeating its bits. */
function widen(value: number, from: number, to: number): number {
  return parseInt(value.toString(2).padStart(from, "0").repeat(to).slice(0, to), 2);
}

/** The byte of an endpoint's value. Its lowest bit mirrors the range. */
function levelOf(value: number, base: number, bits: number): number {
  if (base === 1) return widen(value, bits, 8);
  const [weight, spread] = SPREADS[base << bits], mirror = value & 1 ? 0x1ff : 0;
  const rest = spread.replace(/[b-f]/g, (name) => String(value >> name.charCodeAt(0) - 97 & 1));
  return mirror & 0x80 | ((value >> bits) * weight + parseInt(rest, 2) ^ mirror) >> 2;
}

let modes: (UastcMode | undefined)[] | undefined;

/** The mode that each value of a block's first seven bits stands for. */
export function uastcModes(): (UastcMode | undefined)[] {
  if (modes) return modes;
  modes = Array(128).fill(undefined);
  for (const row of ROWS) {
    const [code, length, hints, components, planes, base, endpointBits, weightBits, splits] = row;
    const mode: UastcMode = {
      skipped: length + hints,
      components,
      planes,
      patterns: splits?.split(/\s+/).map((digits) => Uint8Array.from(digits, Number)),
      subsets: splits === THIRDS ? 3 : splits ? 2 : 1,
      endpointBits,
      base,
      levels: new Uint8Array(base << endpointBits).map((_, i) => levelOf(i, base, endpointBits)),
      weightBits,
      shares: new Uint8Array(1 << weightBits).map((_, i) => widen(i, weightBits, 6))
        .map((share) => share > 32 ? share + 1 : share),
    };
    for (let head = code; head < 128; head += 1 << length) modes[head] = mode;
  }
  return modes;
}
