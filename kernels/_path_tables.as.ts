// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// Reading the packed scene, whose layout is in `_path_layout.as.ts`.

export let bvh: usize = 0;
export let texels: usize = 0;
export let skyPixels: usize = 0;
let tables: usize = 0;

/** Takes the addresses of the scene's four arrays from the four words at `scene`. */
export function openTables(scene: usize): void {
  bvh = load<usize>(scene);
  tables = load<usize>(scene, 4);
  texels = load<usize>(scene, 8);
  skyPixels = load<usize>(scene, 12);
}

// @inline
export function row(address: u32): v128 {
  return v128.load(tables + (address << 4));
}

/** One word of a row. */
// @inline
export function field(address: u32, lane: u32): u32 {
  return load<u32>(tables + (address << 4) + (lane << 2));
}

// @inline
export function word(address: u32): u32 {
  return load<u32>(tables + (address << 2));
}

// @inline
export function real(address: u32): f32 {
  return load<f32>(tables + (address << 2));
}

/** The choice of a distribution on which 31 random bits fall. */
// @inline
export function choose(distribution: u32, count: u32, bits: u32): u32 {
  let first = distribution;
  while (count > 1) {
    const half = count >> 1;
    first += select<u32>(half, 0, word(first + half) <= bits);
    count -= half;
  }
  return first - distribution;
}

/** The chance of the choice whose interval starts at a word. */
// @inline
export function chance(entry: u32): f32 {
  return <f32> (word(entry + 1) - word(entry)) * <f32> (1.0 / 2147483648.0);
}

/** Where in its choice's interval the bits fell: a fresh number, as well spread as they were. */
// @inline
export function remainder(entry: u32, bits: u32): f32 {
  return (<f32> (bits - word(entry)) + 0.5) / <f32> (word(entry + 1) - word(entry));
}
