import { toByte } from "./pixels.ts";

/** The sRGB curve, from a stored value to light. */
export function decodeCurve(value: number): number {
  return value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4;
}

/** The sRGB curve, from light to a stored value. */
export function encodeCurve(value: number): number {
  return value <= 0.0031308 ? value * 12.92 : 1.055 * value ** (1 / 2.4) - 0.055;
}

const STEPS = 4096;

let tables: { lowest: Uint8Array; ceilings: Float64Array } | undefined;

/** Gives a quick function from linear light to the nearest sRGB byte. NaN gives 0. */
export function srgbEncoder(): (light: number) => number {
  // Step k holds the byte for its lower end. A step is narrower than the gap between two bytes,
  // so one comparison finishes the rounding, and no pixel needs a power.
  const { lowest, ceilings } = tables ??= {
    lowest: Uint8Array.from({ length: STEPS }, (_, k) => toByte(255 * encodeCurve(k / STEPS))),
    ceilings: Float64Array.from({ length: 256 }, (_, byte) => decodeCurve((byte + 0.5) / 255)),
  };
  return (light) => {
    if (!(light > 0 && light < 1)) return light >= 1 ? 255 : 0;
    const byte = lowest[Math.floor(light * STEPS)];
    return byte + Number(light >= ceilings[byte]);
  };
}
