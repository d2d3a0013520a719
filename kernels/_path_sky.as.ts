// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// The sky: its radiance in a direction, and directions drawn where it is bright.
import {
  SKY_BANDS,
  SKY_CHOICE,
  SKY_COLOR,
  SKY_COLUMNS,
  SKY_EDGES,
  SKY_HEIGHT,
  SKY_WIDTH,
} from "./_path_layout.as.ts";
import { angles, mix, onSphere, PI, saturate, vec3, xOf, xyz, yOf, zOf } from "./_path_math.as.ts";
import { chance, choose, real, remainder, row, skyPixels, word } from "./_path_tables.as.ts";

/** The density, per steradian, with which `sampleSky` gives the direction last looked at or drawn. */
export let skyDensity: f32 = 0;

// @inline
function columnsOf(band: u32): u32 {
  return word(SKY_CHOICE) + word(SKY_BANDS) + 1 + band * (word(SKY_COLUMNS) + 1);
}

// @inline
function cellDensity(band: u32, column: u32): f32 {
  const edge = word(SKY_EDGES) + band;
  const solidAngle = (real(edge) - real(edge + 1)) * 2 * PI / <f32> word(SKY_COLUMNS);
  return chance(word(SKY_CHOICE) + band) * chance(columnsOf(band) + column) / solidAngle;
}

// @inline
function pixel(index: i32): v128 {
  return xyz(v128.load(skyPixels + index * 12));
}

/** The panorama at (u, v), interpolated; it wraps along u. */
function panorama(u: f32, v: f32): v128 {
  const width = <i32> word(SKY_WIDTH), height = <i32> word(SKY_HEIGHT);
  const x = u * <f32> width - 0.5, y = v * <f32> height - 0.5;
  const left = floor<f32>(x), top = floor<f32>(y);
  const x0 = left < 0 ? width - 1 : <i32> left, x1 = x0 + 1 < width ? x0 + 1 : 0;
  const y0 = max(<i32> top, 0) * width, y1 = min(<i32> top + 1, height - 1) * width;
  return mix(
    mix(pixel(y0 + x0), pixel(y0 + x1), x - left),
    mix(pixel(y1 + x0), pixel(y1 + x1), x - left),
    y - top,
  );
}

/** The radiance that arrives from a unit direction. Sets `skyDensity`. */
// @inline
export function lookAtSky(direction: v128): v128 {
  skyDensity = 0;
  if (!word(SKY_WIDTH)) return row(SKY_COLOR);
  const x = xOf(direction), z = zOf(direction);
  const polar = angles(vec3(z, sqrt<f32>(x * x + z * z), 0), vec3(x, yOf(direction), 1));
  const u = saturate(xOf(polar) * (0.5 / PI) + 0.5), v = saturate(yOf(polar) * (1 / PI));
  const columns = <i32> word(SKY_COLUMNS), bands = <i32> word(SKY_BANDS);
  if (columns) {
    const band = min(<i32> (v * <f32> bands), bands - 1);
    skyDensity = cellDensity(band, min(<i32> (u * <f32> columns), columns - 1));
  }
  return panorama(u, v);
}

/** Draws a direction from two sets of 31 random bits. Sets `skyDensity`. */
export function sampleSky(bandBits: u32, columnBits: u32): v128 {
  const bands = word(SKY_CHOICE), band = choose(bands, word(SKY_BANDS), bandBits);
  const columns = columnsOf(band), column = choose(columns, word(SKY_COLUMNS), columnBits);
  const top = real(word(SKY_EDGES) + band), bottom = real(word(SKY_EDGES) + band + 1);
  const u = (<f32> column + remainder(columns + column, columnBits)) / <f32> word(SKY_COLUMNS);
  skyDensity = cellDensity(band, column);
  return onSphere(top + (bottom - top) * remainder(bands + band, bandBits), u - 0.5);
}
