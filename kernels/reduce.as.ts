// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// Shrinks a texture by area. Rows are summed as four floats a pixel, and the sums then narrowed.

/** What a hidden texel's colour weighs, so that a region with no others keeps its own. */
const HIDDEN: f32 = 1 / 65536.0;
/** The kinds of alpha are 0 for a channel like the others, 1 for opacity, and this. */
const MASK = 2;

let channels: i32, isFloat: bool, alphaKind: i32, cutoff: f32, white: f32;
/** The light of each byte; the byte for each of 4096 steps of light, and where each byte ends. */
let lights: usize, lowest: usize, ceilings: usize;
/** The coverage that texels so far have had and not got, or less than none. */
let owed: f64;

/** Starts an image. `level` is the cutoff of a mask as a stored value. */
export function begin(
  count: i32,
  floats: bool,
  kind: i32,
  level: f32,
  lightTable: usize,
  lowestTable: usize,
  ceilingTable: usize,
): void {
  channels = count;
  isFloat = floats;
  white = floats ? 1 : 255;
  alphaKind = kind;
  cutoff = level;
  lights = lightTable;
  lowest = lowestTable;
  ceilings = ceilingTable;
  owed = 0;
}

// @inline
function lightAt(table: usize, byte: usize): usize {
  return table + (<usize> load<u8>(byte) << 2);
}

// @inline
function addPixels(
  from: usize,
  sums: usize,
  width: i32,
  weight: f32,
  count: i32,
  floats: bool,
): void {
  const table = lights, kind = alphaKind, level = cutoff, toOpacity = <f32> 1 / white;
  const step = count < 3 ? 0 : 1, share = f32x4.splat(weight);
  for (const end = sums + 16 * width; sums < end; sums += 16, from += floats ? 4 * count : count) {
    let pixel = v128.load32_splat(floats ? from : lightAt(table, from));
    if (step) {
      pixel = v128.load32_lane(floats ? from + 4 : lightAt(table, from + 1), pixel, 1);
      pixel = v128.load32_lane(floats ? from + 8 : lightAt(table, from + 2), pixel, 2);
    }
    if (count % 2 == 0) {
      const alpha = floats ? load<f32>(from, 12) : <f32> load<u8>(from + count - 1);
      const opacity = kind == MASK ? <f32> (alpha >= level) : alpha * toOpacity;
      pixel = kind
        ? f32x4.mul(f32x4.replace_lane(pixel, 3, 1), f32x4.splat(HIDDEN + opacity))
        : f32x4.replace_lane(pixel, 3, opacity);
    }
    v128.store(sums, f32x4.add(v128.load(sums), f32x4.mul(pixel, share)));
  }
}

/** Adds a weighted row to the sums. */
export function addRow(from: usize, sums: usize, width: i32, weight: f32): void {
  if (isFloat) addPixels(from, sums, width, weight, channels, true);
  else if (channels == 3) addPixels(from, sums, width, weight, 3, false);
  else if (channels == 4) addPixels(from, sums, width, weight, 4, false);
  else addPixels(from, sums, width, weight, channels, false);
}

// @inline
function storeColor(to: usize, light: f32): usize {
  if (isFloat) store<f32>(to, light);
  else {
    const byte = <usize> load<u8>(lowest + min(<i32> (light * 4096), 4095));
    store<u8>(to, byte + <usize> (light >= load<f32>(ceilings + 4 * byte)));
  }
  return to + (isFloat ? 4 : 1);
}

/**
 * The alpha of a mask's next texel. What one gains by passing the cutoff, the next partly covered
 * ones give back, so a fence finer than a texel still lets its share of light by.
 */
function maskAlpha(coverage: f32): f32 {
  const sureness = abs<f32>(2 * coverage - 1);
  if (sureness > 0.9999) return coverage > 0.5 ? white : 0;
  owed += coverage;
  if (owed < 0.5) return (isFloat ? cutoff * 0.999 : cutoff - 1) * (1 - sureness);
  owed -= 1;
  return cutoff + (white - cutoff) * sureness;
}

/** Narrows the sums to a row of pixels. Pixel x has the taps from `starts[x]` to `starts[x + 1]`. */
export function finishRow(
  sums: usize,
  starts: usize,
  cells: usize,
  weights: usize,
  width: i32,
  to: usize,
): void {
  for (const end = starts + 4 * width; starts < end; starts += 4) {
    let pixel = f32x4.splat(0);
    for (let tap = 4 * load<i32>(starts); tap < 4 * load<i32>(starts, 4); tap += 4) {
      const sum = v128.load(sums + 16 * load<i32>(cells + tap));
      pixel = f32x4.add(pixel, f32x4.mul(sum, v128.load32_splat(weights + tap)));
    }
    let opacity = f32x4.extract_lane(pixel, 3);
    if (alphaKind) {
      pixel = f32x4.div(pixel, f32x4.splat(opacity));
      opacity = max<f32>(0, opacity - HIDDEN);
    }
    to = storeColor(to, f32x4.extract_lane(pixel, 0));
    if (channels > 2) {
      to = storeColor(to, f32x4.extract_lane(pixel, 1));
      to = storeColor(to, f32x4.extract_lane(pixel, 2));
    }
    if (channels % 2) continue;
    const alpha = alphaKind == MASK ? maskAlpha(opacity) : opacity * white;
    if (isFloat) store<f32>(to, alpha);
    else store<u8>(to, <i32> (alpha + 0.5));
    to += isFloat ? 4 : 1;
  }
}
