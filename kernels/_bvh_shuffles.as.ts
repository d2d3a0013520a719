// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// Tables of shuffles that sort and thin out four lanes without a branch.

/** For the outcome of comparing all six pairs of lanes, the shuffle that puts the greatest first. */
const SORTING: usize = memory.data(64 * 16, 16);
/** For a bit a lane, the shuffle that moves the lanes whose bit is set to the front. */
const KEEPING: usize = memory.data(16 * 16, 16);

/** Makes place `place` of a shuffle take lane `lane`. */
function setPlace(shuffle: usize, place: i32, lane: i32): void {
  store<u32>(shuffle + 4 * place, 0x03020100 + 0x04040404 * lane);
}

/** Fills the tables. Bit i of an outcome compares lane i with the next; bits 4 and 5, opposite lanes. */
function listShuffles(): void {
  for (let outcome = 0; outcome < 64; outcome++) {
    // A hexadecimal digit for each lane counts the lanes that it beats. Ties leave circles of wins,
    // but a greater lane still has more of them than a lesser one.
    let wins = 0;
    for (let bit = 0; bit < 6; bit++) {
      const lane = bit & 3, other = (lane + 1 + (bit >> 2)) & 3;
      wins += 1 << 4 * ((outcome >> bit) & 1 ? lane : other);
    }
    for (let score = 3, place = 0; score >= 0; score--) {
      for (let lane = 0; lane < 4; lane++) {
        if (((wins >> 4 * lane) & 15) == score) setPlace(SORTING + 16 * outcome, place++, lane);
      }
    }
  }
  for (let bits = 0; bits < 16; bits++) {
    for (let lane = 0, place = 0; lane < 4; lane++) {
      if ((bits >> lane) & 1) setPlace(KEEPING + 16 * bits, place++, lane);
    }
  }
}
listShuffles();

/** The shuffle that sorts four integers, the greatest first. */
// @inline
export function sortingShuffle(keys: v128): v128 {
  const next = i32x4.bitmask(i32x4.gt_s(keys, v128.shuffle<i32>(keys, keys, 1, 2, 3, 0)));
  const opposite = i64x2.bitmask(
    i32x4.gt_s(
      v128.shuffle<i32>(keys, keys, 0, 0, 1, 1),
      v128.shuffle<i32>(keys, keys, 2, 2, 3, 3),
    ),
  );
  return v128.load(SORTING + 16 * (next + 16 * opposite));
}

/** The shuffle that keeps, in order, the lanes whose bits are set. */
// @inline
export function keepingShuffle(bits: i32): v128 {
  return v128.load(KEEPING + 16 * bits);
}
