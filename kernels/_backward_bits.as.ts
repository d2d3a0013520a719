// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// Bits whose most significant comes first. WebAssembly cannot swap bytes, so such data is laid out
// backwards from an address, where one load puts it in order.

/** At least 57 bits from a position, at the top of a word. */
// @inline
export function bitsAt(top: usize, position: u32): u64 {
  return load<u64>(top - 8 - (position >> 3)) << (position & 7);
}

/** Sixteen bytes in the opposite order. */
// @inline
export function reversed(bytes: v128): v128 {
  return v128.shuffle<u8>(bytes, bytes, 15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0);
}
