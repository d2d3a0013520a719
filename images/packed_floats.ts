// @internal Shared between modules; no part of the public API.
// Floats of fewer than 32 bits. Encoders expect values that `fitRange` has passed.

const scratch = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(4));

/** 2 to a power from −126 to 127, made from its bits. */
function powerOfTwo(exponent: number): number {
  scratch.setInt32(0, (exponent + 127) << 23, true);
  return scratch.getFloat32(0, true);
}

/** Rounds floats to the nearest halves, ties to even. */
export function toHalves(values: Float32Array): Uint16Array {
  const words = new Int32Array(values.buffer, values.byteOffset, values.length);
  const halves = new Uint16Array(values.length);
  for (let i = 0; i < words.length; i++) {
    const sign = (words[i] >>> 16) & 0x8000, magnitude = words[i] & 0x7fffffff;
    if (magnitude >= 113 << 23) {
      const rounded = magnitude + 0xfff + ((magnitude >> 13) & 1);
      halves[i] = sign | ((rounded - (112 << 23)) >> 13);
    } else {
      // A subnormal half counts steps of 2⁻²⁴; a double near 2⁵² rounds to whole numbers.
      halves[i] = sign | (Math.abs(values[i]) * 2 ** 24 + 2 ** 52 - 2 ** 52);
    }
  }
  return halves;
}

/** The value of a half's bits. */
export function fromHalf(bits: number): number {
  const exponent = (bits >> 10) & 31, fraction = bits & 1023;
  const magnitude = exponent === 31
    ? (fraction ? NaN : Infinity)
    : exponent === 0
    ? fraction * 2 ** -24
    : (1024 + fraction) * powerOfTwo(exponent - 25);
  return bits & 0x8000 ? -magnitude : magnitude;
}

/** Packs RGB as three mantissas of `bits` each under one exponent: RGBE has 8, RGB9E5 has 9. */
export function packSharedExponent(rgb: Float32Array, bits: 8 | 9): Uint32Array {
  const bias = bits === 8 ? 128 : 15;
  // RGBE is black at its lowest exponents, where RGB9E5 fades out by its mantissas.
  const lowest = bits === 8 ? -118 : -15;
  const packed = new Uint32Array(rgb.length / 3);
  for (let i = 0, j = 0; j < packed.length; i += 3, j++) {
    const red = rgb[i], green = rgb[i + 1], blue = rgb[i + 2];
    const largest = Math.max(red, green, blue);
    scratch.setFloat32(0, largest, true);
    let exponent = (scratch.getInt32(0, true) >> 23) - 126;
    if (exponent < lowest) {
      if (bits === 8) continue;
      exponent = lowest;
    }
    if (largest * powerOfTwo(bits - exponent) + 0.5 >= 1 << bits) exponent++;
    const scale = powerOfTwo(bits - exponent);
    packed[j] = (red * scale + 0.5) | (green * scale + 0.5) << bits |
      (blue * scale + 0.5) << 2 * bits | (exponent + bias) << 3 * bits;
  }
  return packed;
}

/** One component, 0 to 2, of an RGB9E5 texel. */
export function fromRgb9e5(texel: number, channel: number): number {
  return ((texel >>> 9 * channel) & 511) * powerOfTwo((texel >>> 27) - 24);
}

/** One component of a texel of 11, 11 and 10 bits: halves without a sign and their last bits. */
export function fromRg11b10(texel: number, channel: number): number {
  return fromHalf(channel === 2 ? (texel >>> 22) << 5 : ((texel >>> 11 * channel) & 2047) << 4);
}
