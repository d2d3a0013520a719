import { toLatin1, viewOf } from "./bytes.ts";
import { badImage } from "./decoding.ts";
import { jpegSegments, START_OF_SCAN } from "./_jpeg_segments.ts";
import type { DecodeImageOptions } from "./codec_options.ts";

/** For one colour, light = (base + baseOffset) × 2^mix(min, max, level^(1/gamma)) − lightOffset. */
export interface GainCurve {
  min: number;
  max: number;
  gamma: number;
  baseOffset: number;
  lightOffset: number;
}

const XMP = 0xe1, ISO = 0xe2, ISO_NAME = "urn:iso:std:iso:ts:21496:-1\0";
const THREE_CHANNELS = 0x80, ONE_DENOMINATOR = 8, BACKWARDS = 4;
/** No sun is this many doublings above white, and floats would overflow not far beyond. */
const MAX_STOPS = 64;

/** The curves of red, green and blue if a JPEG is a gain map, by Adobe's XMP or by ISO 21496-1. */
export function readGainCurves(
  file: Uint8Array,
  options: DecodeImageOptions,
): GainCurve[] | undefined {
  for (const { marker, body } of jpegSegments(file)) {
    if (marker === START_OF_SCAN) return;
    const text = marker === XMP || marker === ISO ? toLatin1(body) : "";
    const curves = marker === ISO && text.startsWith(ISO_NAME)
      ? fromFractions(body.subarray(ISO_NAME.length))
      : text.includes("hdrgm:GainMapMax")
      ? fromXmp(text)
      : undefined;
    if (!curves) continue;
    const isSound = (curve: GainCurve) =>
      curve.gamma > 0 && Object.values(curve).every((value) => Math.abs(value) <= MAX_STOPS);
    if (!curves.every(isSound)) throw badImage("its description is damaged", options);
    return curves;
  }
}

/** A value is an attribute or an element, and an element may list one for each colour. */
function fromXmp(text: string): GainCurve[] | undefined {
  const valuesOf = (name: string) => {
    const attribute = new RegExp(`hdrgm:${name}\\s*=\\s*["']([^"']*)`).exec(text)?.[1];
    const element = text.split(new RegExp(`</?hdrgm:${name}\\s*>`))[1];
    return (attribute ?? element)?.replace(/<[^<>]*>/g, " ").trim().split(/[\s,]+/);
  };
  if (/^true/i.test(valuesOf("BaseRenditionIsHDR")?.[0] ?? "")) return;
  return [0, 1, 2].map((c) => {
    const numberOf = (name: string, otherwise: number) => {
      const values = valuesOf(name);
      return Number(values?.[c] ?? values?.[0] ?? otherwise);
    };
    return {
      min: numberOf("GainMapMin", 0),
      max: numberOf("GainMapMax", NaN),
      gamma: numberOf("Gamma", 1),
      baseOffset: numberOf("OffsetSDR", 1 / 64),
      lightOffset: numberOf("OffsetHDR", 1 / 64),
    };
  });
}

/** After two versions and the flags come fractions: two headrooms, then five for each colour. */
function fromFractions(bytes: Uint8Array): GainCurve[] | undefined {
  const flags = bytes[4], view = viewOf(bytes);
  if (bytes.length < 5 || view.getUint16(0) !== 0) return;
  const fraction = (i: number) => {
    const [above, below] = flags & ONE_DENOMINATOR ? [9 + 4 * i, 5] : [5 + 8 * i, 9 + 8 * i];
    const fits = Math.max(above, below) + 4 <= bytes.length;
    return fits ? view.getInt32(above) / view.getUint32(below) : NaN;
  };
  // The first picture may be the bright one.
  if (flags & BACKWARDS || fraction(0) > fraction(1)) return;
  return [0, 1, 2].map((c) => {
    const first = 2 + (flags & THREE_CHANNELS ? 5 * c : 0);
    const [min, max, gamma, baseOffset, lightOffset] = [0, 1, 2, 3, 4]
      .map((i) => fraction(first + i));
    return { min, max, gamma, baseOffset, lightOffset };
  });
}
