import { assert, assertAlmostEquals, assertThrows } from "@std/assert";
import { type Daylight, daylight } from "../../lighting/mod.ts";

/** The illuminance that the sky gives a level surface. */
function skyLux({ sky: { width, height, data } }: Daylight): number {
  let sum = 0;
  for (let i = 0; i < width * height / 2; i++) {
    const angle = Math.PI * (Math.floor(i / width) + 0.5) / height;
    const luminance = 0.2126 * data[3 * i] + 0.7152 * data[3 * i + 1] + 0.0722 * data[3 * i + 2];
    sum += luminance * Math.cos(angle) * Math.sin(angle);
  }
  return sum * 2 * Math.PI ** 2 / (width * height);
}

Deno.test("sun and sky give the lux of the Illuminating Engineering Society's clear day", () => {
  for (const elevation of [15, 45, 80]) {
    const day = daylight({ elevation }), sine = Math.sin(elevation * Math.PI / 180);
    assertAlmostEquals(day.sun.intensity / (127_500 * Math.exp(-0.21 / sine)), 1, 0.05);
    assertAlmostEquals(skyLux(day) / (800 + 15_500 * Math.sqrt(sine)), 1, 0.08);
  }
});

Deno.test("the sky is brightest at the sun, and is scaled with it", () => {
  const real = daylight({ azimuth: 60, elevation: 40 });
  const dim = daylight({ azimuth: 60, elevation: 40, lux: 3 });
  assertAlmostEquals(skyLux(dim) / 3, skyLux(real) / real.sun.intensity, 1e-6);
  const { width, height, data } = real.sky, [x, y, z] = real.sun.worldDirection.map((v) => -v);
  const peak = Math.floor(data.indexOf(data.reduce((a, b) => Math.max(a, b))) / 3);
  assertAlmostEquals(peak % width / width, Math.atan2(z, x) / (2 * Math.PI) + 0.5, 0.01);
  assertAlmostEquals(peak / width / height, Math.acos(y) / Math.PI, 0.02);
  assert(x > 0 && z < 0, "60° is between north and east");
  assertThrows(() => daylight({ elevation: -1 }), RangeError, "elevation");
});
