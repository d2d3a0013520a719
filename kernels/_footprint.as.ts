// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// Finds how much solid angle a texel of a cube shares with each pixel of a panorama.
//
// In the coordinates (longitude, height), where height is the y of a unit direction, area is solid
// angle and pixels are rectangles. A texel's outline becomes a polygon there, which is rasterised
// with exact coverage: each edge leaves its rise in the cells that it crosses, and a running sum
// along each row gives the areas. Only the octant x, y, z ≥ 0 is handled, so nothing wraps around.

/** The longest piece of a curved outline that is taken as straight, in radians. */
const LONGEST_PIECE = 0.01;
/** Overlaps smaller than this part of a texel are rounding noise. */
const NOISE = 1e-10;
/** The column and the height of each point, with room for four edges of a quarter turn each. */
const OUTLINE: usize = 65536;

let columnsPerRadian: f64 = 0, rowsPerRadian: f64 = 0;
/** The height of the top of each row, and of the bottom of the last. */
let rowTops: usize = 0;
/** The steps in coverage along each row of the outline's bounding box. All zero between traces. */
let steps: usize = 0;
let outlineEnd: usize = 0;
/** The pixels that were found: a column from longitude 0, a row from the top, a solid angle. */
export let overlaps: usize = 0;

/** Takes a panorama's size and three areas. The last two hold 8 and 16 bytes a cell of a box. */
export function prepare(width: i32, height: i32, tops: usize, zeros: usize, found: usize): void {
  columnsPerRadian = width / (2 * Math.PI);
  rowsPerRadian = height / Math.PI;
  rowTops = tops;
  steps = zeros;
  overlaps = found;
  for (let y = 0; y <= height; y++) store<f64>(tops + 8 * y, Math.cos(Math.PI * y / height));
}

// @inline
function topOf(row: i32): f64 {
  return load<f64>(rowTops + 8 * row);
}

// @inline
function addPoint(longitude: f64, height: f64): void {
  store<f64>(outlineEnd, longitude * columnsPerRadian);
  store<f64>(outlineEnd, height, 8);
  outlineEnd += 16;
}

/** Adds an edge to the outline, without its end, in pieces short enough to be straight. */
function addEdge(x: f64, y: f64, z: f64, endX: f64, endY: f64, endZ: f64): void {
  // The pole has no longitude of its own: an edge that touches it runs along a meridian.
  if (x == 0 && z == 0) return addPoint(Math.atan2(endZ, endX), 1);
  const longitude = Math.atan2(z, x), dx = endX - x, dy = endY - y, dz = endZ - z;
  addPoint(longitude, y / sqrt(x * x + y * y + z * z));
  if (endX == 0 && endZ == 0) return addPoint(longitude, 1);
  const sine = x * endZ - z * endX, cosine = x * endX + z * endZ;
  if (abs(sine) <= LONGEST_PIECE * cosine) return;
  const turn = Math.atan2(sine, cosine), pieces = ceil(abs(turn) / LONGEST_PIECE);
  for (let piece: f64 = 1; piece < pieces; piece++) {
    const angle = longitude + turn * piece / pieces, cos = Math.cos(angle), sin = Math.sin(angle);
    const along = (x * sin - z * cos) / (dz * cos - dx * sin);
    const px = x + along * dx, py = y + along * dy, pz = z + along * dz;
    addPoint(angle, py / sqrt(px * px + py * py + pz * pz));
  }
}

/** Spreads the rise of a piece within one row over the cells that it crosses. */
// @inline
function addRise(row: usize, left: f64, right: f64, rise: f64): void {
  const slope = rise / (right - left);
  for (let cell = floor(left), at = row + 8 * <i32> left; cell <= right; cell++, at += 8) {
    const from = left > cell ? left : cell, to = right < cell + 1 ? right : cell + 1;
    const part = right > left ? slope * (to - from) : rise;
    const uncovered = part * ((from + to) / 2 - cell);
    store<f64>(at, load<f64>(at) + part - uncovered);
    store<f64>(at, load<f64>(at, 8) + uncovered, 8);
  }
}

/** Cuts a straight piece of the outline at the borders of rows. */
function addSegment(x0: f64, y0: f64, x1: f64, y1: f64, firstRow: i32, stride: i32): void {
  if (y0 == y1) return;
  const sign: f64 = y1 > y0 ? 1 : -1, slope = (x1 - x0) / (y1 - y0);
  const bottom = min(y0, y1), left = min(x0, x1), right = max(x0, x1);
  let x = y0 > y1 ? x0 : x1, y = max(y0, y1);
  for (let row = firstRow; y > bottom; row++) {
    if (topOf(row + 1) >= y) continue;
    const nextY = max(topOf(row + 1), bottom);
    const nextX = max(left, min(right, x0 + (nextY - y0) * slope));
    addRise(
      steps + 8 * (row - firstRow) * stride,
      min(x, nextX),
      max(x, nextX),
      sign * (y - nextY),
    );
    x = nextX;
    y = nextY;
  }
}

/** Sums the steps into areas, lists the pixels that have any, and gives their count. */
function collect(firstColumn: i32, firstRow: i32, stride: i32, rows: i32, area: f64): i32 {
  // The sign of the area tells which way round the outline runs.
  const scale = Math.sign(area) / columnsPerRadian, least = NOISE * area * scale;
  let to = overlaps;
  for (let row = 0, at = steps; row < rows; row++) {
    let covered: f64 = 0;
    for (let column = 0; column < stride; column++, at += 8) {
      covered += load<f64>(at) * scale;
      store<f64>(at, 0);
      store<i32>(to, firstColumn + column);
      store<i32>(to, firstRow + row, 4);
      store<f64>(to, covered, 8);
      to += <usize> (covered > least) << 4;
    }
  }
  return <i32> (to - overlaps) >> 4;
}

/**
 * Finds the pixels under texel `i`, `j` of the positive face of an axis, and gives their count.
 * `i` counts along z on the X face and along x elsewhere; `j` along z on the Y face, else along y.
 */
export function trace(size: f64, axis: i32, i: f64, j: f64): i32 {
  const lowI = max(0, 2 * i / size - 1), highI = 2 * (i + 1) / size - 1;
  const lowJ = max(0, 2 * j / size - 1), highJ = 2 * (j + 1) / size - 1;
  outlineEnd = OUTLINE;
  for (let corner = 0; corner < 4; corner++) {
    const a = corner == 1 || corner == 2 ? highI : lowI, b = corner >= 2 ? highJ : lowJ;
    const endA = corner < 2 ? highI : lowI, endB = corner == 1 || corner == 2 ? highJ : lowJ;
    if (axis == 0) addEdge(1, b, a, 1, endB, endA);
    else if (axis == 1) addEdge(a, 1, b, endA, 1, endB);
    else addEdge(a, b, 1, endA, endB, 1);
  }
  let left = Infinity, right: f64 = 0, top: f64 = 0, bottom: f64 = 1;
  for (let at = OUTLINE; at < outlineEnd; at += 16) {
    left = min(left, load<f64>(at));
    right = max(right, load<f64>(at));
    top = max(top, load<f64>(at, 8));
    bottom = min(bottom, load<f64>(at, 8));
  }
  const firstColumn = <i32> left, stride = <i32> right - firstColumn + 2;
  let firstRow = <i32> (Math.acos(top) * rowsPerRadian), rows = 1;
  if (topOf(firstRow) < top) firstRow--;
  while (topOf(firstRow + rows) > bottom) rows++;

  let twiceArea: f64 = 0;
  for (let at = OUTLINE, before = outlineEnd - 16; at < outlineEnd; before = at, at += 16) {
    const from = load<f64>(before) - firstColumn, to = load<f64>(at) - firstColumn;
    twiceArea += (from + to) * (load<f64>(before, 8) - load<f64>(at, 8));
    addSegment(from, load<f64>(before, 8), to, load<f64>(at, 8), firstRow, stride);
  }
  return collect(firstColumn, firstRow, stride, rows, twiceArea / 2);
}
