// Signed areas whose signs are exact. Floating point answers when it is beyond its error bound;
// otherwise the products are summed without rounding (Shewchuk's expansions).
//
// The `robust-predicates` package has no area of a whole ring, and as triangulation is synchronous it
// could not be loaded lazily: 308 kB for every importer. It is no faster either: both take 4 ns for
// a turn, and 12 for points nearly in line (`bench/triangulate.ts turns`).

const EPSILON = 2 ** -53;
const TURN_ERROR = 4 * EPSILON;
const SPLITTER = 2 ** 27 + 1;

// The sum so far, as non-zero parts that share no bit, the smallest first.
const parts: number[] = [];
let partCount = 0;

// Adds a number to the exact sum.
function add(value: number): void {
  if (value === 0) return;
  let kept = 0;
  for (let i = 0; i < partCount; i++) {
    const part = parts[i], sum = value + part, taken = sum - value;
    const lost = (value - (sum - taken)) + (part - taken);
    if (lost !== 0) parts[kept++] = lost;
    value = sum;
  }
  if (value !== 0) parts[kept++] = value;
  partCount = kept;
}

// What rounding takes from a product, found from half-width factors.
function productError(a: number, b: number): number {
  const aHigh = SPLITTER * a - (SPLITTER * a - a), aLow = a - aHigh;
  const bHigh = SPLITTER * b - (SPLITTER * b - b), bLow = b - bHigh;
  return aLow * bLow - (a * b - aHigh * bHigh - aLow * bHigh - aHigh * bLow);
}

// Adds a product to the exact sum.
function addProduct(a: number, b: number): void {
  add(productError(a, b));
  add(a * b);
}

// Adds the shoelace term of the edge from `a` to `b`.
function addEdge(xy: Float64Array, a: number, b: number): void {
  addProduct(xy[2 * a], xy[2 * b + 1]);
  addProduct(-xy[2 * a + 1], xy[2 * b]);
}

// The sign of the exact sum, which is then cleared.
function takeSign(): number {
  const sign = partCount === 0 ? 0 : parts[partCount - 1] > 0 ? 1 : -1;
  partCount = 0;
  return sign;
}

// Whether `a − b` needs no rounding.
function subtractsExactly(a: number, b: number): boolean {
  const difference = a - b;
  return a - difference === b && difference + b === a;
}

function orientExactly(xy: Float64Array, a: number, b: number, c: number): number {
  const x = xy[2 * a], y = xy[2 * a + 1];
  const bx = xy[2 * b], by = xy[2 * b + 1], cx = xy[2 * c], cy = xy[2 * c + 1];
  const isNear = subtractsExactly(bx, x) && subtractsExactly(by, y) &&
    subtractsExactly(cx, x) && subtractsExactly(cy, y);
  if (isNear) {
    // Rounding keeps the order of two products; where it makes them equal, their errors decide.
    const left = (bx - x) * (cy - y), right = (by - y) * (cx - x);
    return Math.sign(left - right || productError(bx - x, cy - y) - productError(by - y, cx - x));
  }
  addEdge(xy, a, b);
  addEdge(xy, b, c);
  addEdge(xy, c, a);
  return takeSign();
}

/** Positive if the points `a`, `b`, `c` of `xy` turn left, negative if right, 0 on a line. */
export function orient(xy: Float64Array, a: number, b: number, c: number): number {
  const x = xy[2 * a], y = xy[2 * a + 1];
  const left = (xy[2 * b] - x) * (xy[2 * c + 1] - y), right = (xy[2 * b + 1] - y) * (xy[2 * c] - x);
  const area = left - right;
  // Cancellation needs products of one sign, and then their sum is the sum of their magnitudes.
  return Math.abs(area) >= TURN_ERROR * Math.abs(left + right) ? area : orientExactly(xy, a, b, c);
}

/** 1 if the points from `start` up to `end` enclose a positive area, −1 if a negative one, or 0. */
export function orientRing(xy: Float64Array, start: number, end: number): number {
  let area = 0, magnitude = 0;
  for (let i = start + 2; i < end; i++) {
    const x = xy[2 * start], y = xy[2 * start + 1];
    const left = (xy[2 * i - 2] - x) * (xy[2 * i + 1] - y);
    const right = (xy[2 * i - 1] - y) * (xy[2 * i] - x);
    area += left - right;
    magnitude += Math.abs(left) + Math.abs(right);
  }
  if (magnitude === 0) return 0;
  if (Math.abs(area) > (end - start + 4) * EPSILON * magnitude) return area > 0 ? 1 : -1;
  for (let a = end - 1, b = start; b < end; a = b++) addEdge(xy, a, b);
  return takeSign();
}
