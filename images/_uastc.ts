// A UASTC block blends between two colours in each of up to three subsets of its 4×4 texels.
import { BitReader } from "./_bit_reader.ts";
import { type UastcMode, uastcModes } from "./_uastc_modes.ts";

const ONE_SUBSET = /* @__PURE__ */ new Uint8Array(16);
/** The bits that hold one to five digits of base 3, or one to three of base 5. */
const GROUP_BITS: Record<number, number[]> = { 3: [0, 2, 4, 5, 7, 8], 5: [0, 3, 5, 7] };

/** Gives a function that decodes the next block of some data into 16 colours. */
export function uastcBlocks(bytes: Uint8Array): (texels: Int32Array) => void {
  const modes = uastcModes(), reader = new BitReader(bytes);
  const values = new Uint8Array(18), ends = new Int32Array(6);
  let block = 0;
  return (texels) => {
    const mode = modes[bytes[16 * block] & 127];
    if (!mode) throw new RangeError(`block ${block} has no valid mode`);
    reader.seek(16 * block++, mode.skipped);
    if (mode.components === 0) return void texels.fill(reader.read(16) | reader.read(16) << 16);
    const { patterns, planes, weightBits, shares } = mode;
    const subsets = patterns ? patterns[reader.read(mode.subsets === 3 ? 4 : 5)] : ONE_SUBSET;
    if (!subsets) throw new RangeError(`block ${block - 1} has no valid pattern`);
    const apart = planes === 1 ? 0 : 255 << 8 * (mode.components === 2 ? 3 : reader.read(2));
    readEndpoints(reader, mode, values, ends);
    for (let i = 0, seen = 0; i < 16; i++) {
      // The top bit of a subset's first weight is 0, and is not stored.
      const subset = subsets[i], bits = weightBits - 1 + (seen >> subset & 1);
      const low = ends[2 * subset], high = ends[2 * subset + 1];
      seen |= 1 << subset;
      const color = blend(low, high, shares[reader.read(bits)]);
      texels[i] = apart
        ? color & ~apart | blend(low, high, shares[reader.read(bits)]) & apart
        : color;
    }
  };
}

/** Reads the two colours of each subset into `ends`. All digits come first, then all bits. */
function readEndpoints(reader: BitReader, mode: UastcMode, values: Uint8Array, ends: Int32Array) {
  const { components, subsets, base, endpointBits, levels } = mode;
  const count = 2 * components * subsets;
  for (let i = 0; i < count && base > 1;) {
    const groupBits = GROUP_BITS[base], digits = Math.min(groupBits.length - 1, count - i);
    let group = reader.read(groupBits[digits]);
    for (const end = i + digits; i < end; group = group / base | 0) values[i++] = group % base;
  }
  for (let i = 0; i < count; i++) {
    values[i] = levels[(base > 1 ? values[i] << endpointBits : 0) | reader.read(endpointBits)];
  }
  for (let end = 0; end < 2 * subsets; end++) {
    const i = (end >> 1) * 2 * components + (end & 1);
    ends[end] = components === 2
      ? values[i] * 0x010101 | values[i + 2] << 24
      : values[i] | values[i + 2] << 8 | values[i + 4] << 16 |
        (components === 4 ? values[i + 6] : 255) << 24;
  }
}

/** Blends two colours by a share of 64, two components at a time. */
function blend(low: number, high: number, share: number): number {
  return blendPair(low & 0xff00ff, high & 0xff00ff, share) |
    blendPair(low >> 8 & 0xff00ff, high >> 8 & 0xff00ff, share) << 8;
}

/** ASTC widens bytes to 16 bits, blends them, and keeps the top eight. This rounds as that does. */
function blendPair(low: number, high: number, share: number): number {
  const sum = Math.imul(low, 64 - share) + Math.imul(high, share) | 0;
  return sum + (sum + 0x200020 >> 8 & 0xff00ff) >> 6 & 0xff00ff;
}
