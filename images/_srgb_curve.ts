import { toByte } from "./pixels.ts";

/** The sRGB curve, from a stored value to light. */
export function decodeCurve(value: number): number {
  return value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4;
}

/** The sRGB curve, from light to a stored value. */
export function encodeCurve(value: number): number {
  return value <= 0.0031308 ? value * 12.92 : 1.055 * value ** (1 / 2.4) - 0.055;
}

/** Tables between bytes and light from 0 to 1. */
export interface ByteCurve {
  /** The light of each byte. */
  lights: Float32Array;
  /**
   * The byte for the lower end of each of 4096 steps of light. A step is narrower than the gap
   * between two bytes, so one comparison finishes the rounding, and no pixel needs a power.
   */
  lowest: Uint8Array;
  /** The least light that rounds to the next byte. */
  ceilings: Float32Array;
}

const curves: Partial<Record<string, ByteCurve>> = {};

/** The tables of the sRGB curve, or of a straight line. */
export function byteCurve(space: "srgb" | "linear"): ByteCurve {
  const straight = (value: number) => value;
  const [decode, encode] = space === "srgb" ? [decodeCurve, encodeCurve] : [straight, straight];
  return curves[space] ??= {
    lights: new Float32Array(256).map((_, byte) => decode(byte / 255)),
    lowest: new Uint8Array(4096).map((_, k) => toByte(255 * encode(k / 4096))),
    ceilings: new Float32Array(256).map((_, byte) => decode((byte + 0.5) / 255)),
  };
}
