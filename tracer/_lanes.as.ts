// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// What the shading needs, once `tools/wgsl/` has compiled it to four lanes, beyond instructions.

/** Where a pool puts the packed scene. */
export const SCENE_ADDRESS: usize = 65536;

/** The scene's `USES_` flags. `_specialize.ts` puts them in the place of this load. */
// @inline
export function sceneFeatures(): u32 {
  return load<u32>(0x7ffffff0);
}

/** In each lane, the first of the rows to which lanes that are switched off write. */
export let spareRows: v128 = i32x4(0, 0, 0, 0);

/** Gives this thread spare rows of its own. */
export function setSpareRows(address: usize): void {
  spareRows = i32x4.splat(address >> 4);
}

/** For a bit a lane, how many lanes before each have theirs set. */
// deno-fmt-ignore
const RANKS: usize = memory.data<u32>([
  0, 0, 0, 0,  0, 1, 1, 1,  0, 0, 1, 1,  0, 1, 2, 2,  0, 0, 0, 1,  0, 1, 1, 2,  0, 0, 1, 2,  0, 1, 2, 3,
], 16);

/** Adds the number of lanes of a mask to a word, and gives each of them a value that it went through. */
// @inline
export function claimLanes(word: u32, mask: v128): v128 {
  const bits = i32x4.bitmask(mask), first = load<u32>(word << 2);
  store<u32>(word << 2, first + popcnt(bits));
  return i32x4.add(i32x4.splat(first), v128.load((bits & 7) << 4, RANKS));
}

/** Divides whole numbers below 2³¹, which doubles do exactly. */
// @inline
export function quotients(a: v128, b: v128): v128 {
  const low = f64x2.div(f64x2.convert_low_i32x4_s(a), f64x2.convert_low_i32x4_s(b));
  const high = f64x2.div(
    f64x2.convert_low_i32x4_s(v128.shuffle<i64>(a, a, 1, 1)),
    f64x2.convert_low_i32x4_s(v128.shuffle<i64>(b, b, 1, 1)),
  );
  return v128.shuffle<i64>(
    i32x4.trunc_sat_f64x2_s_zero(low),
    i32x4.trunc_sat_f64x2_s_zero(high),
    0,
    2,
  );
}

/** Each nibble reversed, as a byte's high half and as its low half; then a mask of low halves. */
// deno-fmt-ignore
const NIBBLES: usize = memory.data<u8>([
  0, 128, 64, 192, 32, 160, 96, 224, 16, 144, 80, 208, 48, 176, 112, 240,
  0, 8, 4, 12, 2, 10, 6, 14, 1, 9, 5, 13, 3, 11, 7, 15,
  15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15,
], 16);

/** Reverses the 32 bits of each lane. */
// @inline
export function reverseLanes(v: v128): v128 {
  const bytes = i8x16.shuffle(v, v, 3, 2, 1, 0, 7, 6, 5, 4, 11, 10, 9, 8, 15, 14, 13, 12);
  const low = v128.load(NIBBLES + 32);
  return v128.or(
    i8x16.swizzle(v128.load(NIBBLES), v128.and(bytes, low)),
    i8x16.swizzle(v128.load(NIBBLES + 16), v128.and(i32x4.shr_u(bytes, 4), low)),
  );
}
