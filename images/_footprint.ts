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

/** The pixels under one texel. Columns count from longitude 0, rows from the top. */
export class Footprint {
  /** The number of pixels found by the last `trace`. */
  count = 0;
  columns: Int32Array = new Int32Array(0);
  rows: Int32Array = new Int32Array(0);
  solidAngles: Float64Array = new Float64Array(0);

  readonly #columnsPerRadian: number;
  readonly #rowsPerRadian: number;
  /** The height of the top of each row, and of the bottom of the last. */
  readonly #rowTops: Float64Array;
  // The outline, with room for four edges of a quarter turn each.
  readonly #outlineColumns = new Float64Array(8 / LONGEST_PIECE);
  readonly #outlineHeights = new Float64Array(8 / LONGEST_PIECE);
  #points = 0;
  /**
   * The steps in coverage along each row of the outline's bounding box. All zero between traces.
   */
  #steps = new Float64Array(0);

  constructor(width: number, height: number) {
    this.#columnsPerRadian = width / (2 * Math.PI);
    this.#rowsPerRadian = height / Math.PI;
    this.#rowTops = Float64Array.from(
      { length: height + 1 },
      (_, y) => Math.cos(Math.PI * y / height),
    );
  }

  /** Finds the pixels under a quadrilateral on the cube, given as four points of x, y, z. */
  trace(corners: Float64Array): void {
    this.#points = 0;
    for (let i = 0; i < 12; i += 3) this.#addEdge(corners, i, (i + 3) % 12);
    const columns = this.#outlineColumns, heights = this.#outlineHeights;
    let left = Infinity, right = 0, top = 0, bottom = 1;
    for (let i = 0; i < this.#points; i++) {
      left = Math.min(left, columns[i]);
      right = Math.max(right, columns[i]);
      top = Math.max(top, heights[i]);
      bottom = Math.min(bottom, heights[i]);
    }
    const firstColumn = Math.floor(left), stride = Math.floor(right) - firstColumn + 2;
    const tops = this.#rowTops;
    let firstRow = Math.floor(Math.acos(top) * this.#rowsPerRadian);
    if (tops[firstRow] < top) firstRow--;
    let rowCount = 1;
    while (tops[firstRow + rowCount] > bottom) rowCount++;
    this.#reserve(stride * rowCount);

    let twiceArea = 0;
    for (let i = 0, j = this.#points - 1; i < this.#points; j = i++) {
      const from = columns[j] - firstColumn, to = columns[i] - firstColumn;
      twiceArea += (from + to) * (heights[j] - heights[i]);
      this.#addSegment(from, heights[j], to, heights[i], firstRow, stride);
    }
    this.#collect(firstColumn, firstRow, stride, rowCount, twiceArea / 2);
  }

  /** Makes room for a bounding box of so many cells. */
  #reserve(cells: number): void {
    if (cells <= this.#steps.length) return;
    const room = Math.ceil(1.25 * cells);
    this.#steps = new Float64Array(room);
    this.columns = new Int32Array(room);
    this.rows = new Int32Array(room);
    this.solidAngles = new Float64Array(room);
  }

  /** Adds an edge to the outline, without its end, in pieces short enough to be straight. */
  #addEdge(corners: Float64Array, start: number, end: number): void {
    const x = corners[start], y = corners[start + 1], z = corners[start + 2];
    const endX = corners[end], endY = corners[end + 1], endZ = corners[end + 2];
    const dx = endX - x, dy = endY - y, dz = endZ - z;
    // The pole has no longitude of its own: an edge that touches it runs along a meridian.
    if (x === 0 && z === 0) return this.#addPoint(Math.atan2(endZ, endX), 1);
    const longitude = Math.atan2(z, x);
    this.#addPoint(longitude, y / Math.sqrt(x * x + y * y + z * z));
    if (endX === 0 && endZ === 0) return this.#addPoint(longitude, 1);
    const sine = x * endZ - z * endX, cosine = x * endX + z * endZ;
    if (Math.abs(sine) <= LONGEST_PIECE * cosine) return;
    const turn = Math.atan2(sine, cosine);
    const pieces = Math.ceil(Math.abs(turn) / LONGEST_PIECE);
    for (let piece = 1; piece < pieces; piece++) {
      const angle = longitude + turn * piece / pieces;
      const cos = Math.cos(angle), sin = Math.sin(angle);
      const along = (x * sin - z * cos) / (dz * cos - dx * sin);
      const px = x + along * dx, py = y + along * dy, pz = z + along * dz;
      this.#addPoint(angle, py / Math.sqrt(px * px + py * py + pz * pz));
    }
  }

  /** Adds a point to the outline. */
  #addPoint(longitude: number, height: number): void {
    this.#outlineColumns[this.#points] = longitude * this.#columnsPerRadian;
    this.#outlineHeights[this.#points++] = height;
  }

  /** Cuts a straight piece of the outline at the borders of rows. */
  #addSegment(x0: number, y0: number, x1: number, y1: number, firstRow: number, stride: number) {
    if (y0 === y1) return;
    const tops = this.#rowTops;
    const sign = y1 > y0 ? 1 : -1, slope = (x1 - x0) / (y1 - y0);
    const bottom = Math.min(y0, y1), left = Math.min(x0, x1), right = Math.max(x0, x1);
    let x = y0 > y1 ? x0 : x1, y = Math.max(y0, y1);
    for (let row = firstRow; y > bottom; row++) {
      if (tops[row + 1] >= y) continue;
      const nextY = Math.max(tops[row + 1], bottom);
      const nextX = Math.max(left, Math.min(right, x0 + (nextY - y0) * slope));
      const start = (row - firstRow) * stride;
      this.#addRise(start, Math.min(x, nextX), Math.max(x, nextX), sign * (y - nextY));
      x = nextX;
      y = nextY;
    }
  }

  /** Spreads the rise of a piece within one row over the cells that it crosses. */
  #addRise(rowStart: number, left: number, right: number, rise: number): void {
    const steps = this.#steps;
    for (let cell = Math.floor(left) | 0; cell <= right; cell++) {
      const from = Math.max(left, cell), to = Math.min(right, cell + 1);
      const part = right > left ? rise * (to - from) / (right - left) : rise;
      const uncovered = part * ((from + to) / 2 - cell);
      steps[rowStart + cell] += part - uncovered;
      steps[rowStart + cell + 1] += uncovered;
    }
  }

  /** Sums the steps into areas, and lists the pixels that have any. */
  #collect(firstColumn: number, firstRow: number, stride: number, rowCount: number, area: number) {
    const { columns, rows, solidAngles } = this, steps = this.#steps;
    // The sign of the area tells which way round the outline runs.
    const scale = Math.sign(area) / this.#columnsPerRadian, least = NOISE * area * scale;
    let count = 0;
    for (let row = 0, i = 0; row < rowCount; row++) {
      let covered = 0;
      for (let column = 0; column < stride; column++, i++) {
        covered += steps[i] * scale;
        steps[i] = 0;
        if (covered <= least) continue;
        columns[count] = firstColumn + column;
        rows[count] = firstRow + row;
        solidAngles[count++] = covered;
      }
    }
    this.count = count;
  }
}
