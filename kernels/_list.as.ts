// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// Arrays in a stack of memory. A list is only an address: it has no length and checks no index.

/** Numbers or vectors, one after another. */
@unmanaged
export class List<T> {
  @inline
  @operator("[]")
  get(i: i32): T {
    return load<T>(changetype<usize>(this) + (<usize> i << alignof<T>()));
  }

  @inline
  @operator("[]=")
  set(i: i32, value: T): void {
    store<T>(changetype<usize>(this) + (<usize> i << alignof<T>()), value);
  }

  /** The address of an item. */
  @inline
  at(i: i32): usize {
    return changetype<usize>(this) + (<usize> i << alignof<T>());
  }

  /** The items from `i` on. */
  @inline
  from(i: i32): List<T> {
    return changetype<List<T>>(this.at(i));
  }
}

export type Ints = List<i32>;
export type Floats = List<f32>;
export type Doubles = List<f64>;
export type Bytes = List<u8>;
export type Vectors = List<v128>;

let top: usize = 0, end: usize = 0;

/** Makes the bytes from `start` up to `limit` the stack. Taking more than that traps. */
export function openStack(start: usize, limit: usize): void {
  top = start + 15 & ~15, end = limit;
}

/** The top of the stack, for `release`. */
// @inline
export function mark(): usize {
  return top;
}

/** Gives back all that was taken since `mark`. */
// @inline
export function release(marked: usize): void {
  top = marked;
}

/** A list of whatever the memory held. A whole vector may be read or written at its last item. */
export function take<T>(count: i32): List<T> {
  const start = top, bytes = (<u64> count << alignof<T>()) + 31 & ~15;
  if (bytes > <u64> (end - top)) unreachable();
  top += <usize> bytes;
  return changetype<List<T>>(start);
}

/** A list in which every byte is `byte`: 0, or 255 for integers of −1. */
export function takeFilled<T>(count: i32, byte: u8): List<T> {
  const list = take<T>(count);
  memory.fill(list.at(0), byte, <usize> count << alignof<T>());
  return list;
}

/** The number of slots, a power of two, of a hash table that `count` entries fill to 2/3 at most. */
// @inline
export function slotsFor(count: i32): i32 {
  return 1 << 32 - clz(count + (count >> 1) + 1);
}

/** Mixes a value into a hash, whose upper half is the good one. */
// @inline
export function mix(hash: u64, value: u64): u64 {
  const mixed = hash ^ value;
  return (mixed ^ mixed >> 31) * 0xd6e8feb86659fd93;
}

/** Mixes all the bits of a vector into a hash. */
// @inline
export function mixVector(hash: u64, vector: v128): u64 {
  return mix(mix(hash, i64x2.extract_lane(vector, 0)), i64x2.extract_lane(vector, 1));
}

/** The corner that follows one in its triangle. */
// @inline
export function nextCorner(corner: i32): i32 {
  return <u32> corner % 3 == 2 ? corner - 2 : corner + 1;
}

/** The corner that comes before one in its triangle. */
// @inline
export function previousCorner(corner: i32): i32 {
  return <u32> corner % 3 == 0 ? corner + 2 : corner - 1;
}

/** The triangle of a corner. */
// @inline
export function triangleOf(corner: i32): i32 {
  return <u32> corner / 3;
}
