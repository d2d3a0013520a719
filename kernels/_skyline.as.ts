// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// deno-lint-ignore-file verbatim-module-syntax
// Cholesky's method for a symmetric matrix of which each row is stored from its first entry that is
// not zero up to the diagonal. All the work is in dense runs, two doubles at a time.
import { Doubles, Ints, take, takeFilled, Vectors } from "./_list.as.ts";
import { minus, plus, scaled, xOf, yOf } from "./_vector2.as.ts";

// Entry (i, j) is `values[offsets[i] + j]`, for j from `firsts[i]` to i.
let size = 0, firsts = changetype<Ints>(0), offsets = changetype<Ints>(0);
let values = changetype<Doubles>(0);

/** The most entries that a matrix may have. */
export const MAX_ENTRIES = 1 << 21;

/** Makes a matrix of zeros, unless it is too large or a row would take more than `maxWork` steps. */
export function startMatrix(firstColumns: Ints, rows: i32, maxWork: f64): bool {
  size = rows, firsts = firstColumns, offsets = take<i32>(rows);
  let entries = 0, work: f64 = 0;
  for (let i = 0; i < rows; i++) {
    offsets[i] = entries - firsts[i];
    entries += i - firsts[i] + 1;
    if (entries > MAX_ENTRIES) return false;
    // A long row among short ones, as at the hub of a fan, costs only as much as they do.
    work += f64(i - firsts[i]) * min<f64>(i - firsts[i], f64(2 * entries) / (i + 1)) / 2;
  }
  if (work > maxWork * rows) return false;
  values = takeFilled<f64>(entries, 0);
  return true;
}

/** Adds to the entries (i, j) and (j, i). */
// @inline
export function addEntry(i: i32, j: i32, value: f64): void {
  const at = offsets[max(i, j)] + min(i, j);
  values[at] = values[at] + value;
}

// @inline
function dotRuns(a: usize, b: usize, count: i32): f64 {
  let even = f64x2.splat(0), odd = even;
  for (; count >= 4; count -= 4, a += 32, b += 32) {
    even = plus(even, f64x2.mul(v128.load(a), v128.load(b)));
    odd = plus(odd, f64x2.mul(v128.load(a, 16), v128.load(b, 16)));
  }
  if (count & 2) even = plus(even, f64x2.mul(v128.load(a), v128.load(b))), a += 16, b += 16;
  const both = plus(even, odd), sum = xOf(both) + yOf(both);
  return count & 1 ? sum + load<f64>(a) * load<f64>(b) : sum;
}

function factorRow(i: i32): bool {
  const first = firsts[i], row = values.from(offsets[i]);
  for (let j = first; j < i; j++) {
    const from = max(first, firsts[j]), other = values.from(offsets[j]);
    row[j] = (row[j] - dotRuns(row.at(from), other.at(from), j - from)) * other[j];
  }
  const pivot = row[i] - dotRuns(row.at(first), row.at(first), i - first);
  row[i] = 1 / sqrt(pivot);
  return pivot > 0;
}

/** Replaces the matrix by its factor, with the diagonal inverted; false if it is not positive. */
export function factor(): bool {
  for (let i = 0; i < size; i++) if (!factorRow(i)) return false;
  return true;
}

/** Solves for two right-hand sides at once, in place. */
export function solve(sides: Vectors): void {
  for (let i = 0; i < size; i++) {
    const row = values.from(offsets[i]);
    let even = sides[i], odd = f64x2.splat(0), j = firsts[i];
    for (; j + 1 < i; j += 2) {
      even = minus(even, scaled(sides[j], row[j]));
      odd = minus(odd, scaled(sides[j + 1], row[j + 1]));
    }
    if (j < i) even = minus(even, scaled(sides[j], row[j]));
    sides[i] = scaled(plus(even, odd), row[i]);
  }
  for (let i = size - 1; i >= 0; i--) {
    const row = values.from(offsets[i]), value = scaled(sides[i], row[i]);
    sides[i] = value;
    for (let j = firsts[i]; j < i; j++) sides[j] = minus(sides[j], scaled(value, row[j]));
  }
}
