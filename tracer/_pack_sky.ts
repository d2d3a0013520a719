import type { Vec3 } from "../geometry/mesh.ts";
import type { FloatImage } from "../images/image.ts";
import type { Heap } from "./_heap.ts";
import { levelStart, writeQuadtree } from "./_quadtree.ts";
import { fromSquare } from "./_square.ts";
import { boundedLight } from "./bounded_light.ts";
import { BIN_LEVELS, BINS, USES_PANORAMA, USES_SKY } from "./constants.ts";
import type { World } from "./records.ts";

/** The deepest tree has squares of 0.4°. */
const MOST_LEVELS = 9;

/** What sampling needs to know of a sky. */
export interface PackedSky {
  world: World;
  /** The mean brightness of each bin. */
  bins: Float64Array;
  /** The part of that which stands above the sky's mean: reflected rays find the rest well enough. */
  peaks: Float64Array;
}

/** Interpolation spreads a pixel over the one before it, itself and the one after it. */
const SPILL = [1 / 8, 6 / 8, 1 / 8];

/** For each pixel along an axis, the three cells that it spills into. */
function spillCells(pixels: number, cells: number, wraps: boolean): Int32Array {
  const cell = new Int32Array(pixels * 3);
  for (let i = 0; i < cell.length; i++) {
    const beside = Math.floor(i / 3) + i % 3 - 1;
    const pixel = wraps ? (beside + pixels) % pixels : Math.min(Math.max(beside, 0), pixels - 1);
    cell[i] = Math.floor((pixel + 0.5) * cells / pixels);
  }
  return cell;
}

/** The mean brightness of the interpolated panorama in each cell. */
function cellBrightness(sky: FloatImage, columns: number, bands: number): Float64Array {
  const { width, height, data } = sky;
  const across = spillCells(width, columns, true);
  const down = spillCells(height, bands, false);
  const pixelsPerCell = new Float64Array(columns), rowsPerCell = new Float64Array(bands);
  for (let x = 0; x < width; x++) pixelsPerCell[across[x * 3 + 1]]++;
  for (let y = 0; y < height; y++) rowsPerCell[down[y * 3 + 1]]++;
  const cells = new Float64Array(columns * bands), line = new Float64Array(columns);
  for (let y = 0, at = 0; y < height; y++) {
    line.fill(0);
    for (let x = 0; x < width; x++, at += 3) {
      const value = Math.max(data[at] + data[at + 1] + data[at + 2], 0);
      for (let k = 0; k < 3; k++) line[across[x * 3 + k]] += value * SPILL[k];
    }
    for (let k = 0; k < 3; k++) {
      const band = down[y * 3 + k], share = SPILL[k] / rowsPerCell[band];
      for (let x = 0; x < columns; x++) {
        cells[band * columns + x] += line[x] * share / pixelsPerCell[x];
      }
    }
  }
  return cells;
}

/** The panorama's brightness on the square of equal areas. */
function squareBrightness(sky: FloatImage, side: number): Float64Array {
  const columns = Math.min(sky.width, side * 2), bands = Math.min(sky.height, side);
  const cells = cellBrightness(sky, columns, bands), squares = new Float64Array(side * side);
  const at = (x: number, band: number): number => {
    const left = Math.floor(x - 0.5), line = Math.min(Math.max(band, 0), bands - 1) * columns;
    const first = cells[line + (left + columns) % columns];
    return first + (cells[line + (left + 1) % columns] - first) * (x - 0.5 - left);
  };
  // The square's quarters mirror each other.
  for (let v = side / 2; v < side; v++) {
    for (let u = side / 2; u < side; u++) {
      const d = fromSquare((u + 0.5) / side, (v + 0.5) / side);
      const turn = Math.atan2(d[2], d[0]) / (2 * Math.PI),
        y = Math.acos(d[1]) / Math.PI * bands - 0.5;
      const band = Math.floor(y);
      for (let quarter = 0; quarter < 4; quarter++) {
        const x = (0.5 + (quarter & 1 ? 0.5 - turn : turn) * (quarter & 2 ? -1 : 1)) * columns;
        squares[(quarter & 2 ? side - 1 - v : v) * side + (quarter & 1 ? side - 1 - u : u)] =
          at(x, band) * (band + 1 - y) + at(x, band + 1) * (y - band);
      }
    }
  }
  return squares;
}

/** A square's middle may miss a sun that covers its corner, so each has a share of its neighbours. */
function widened(squares: Float64Array, side: number): Float64Array {
  return squares.map((value, i) => {
    const across = Math.max(squares[i && i - 1], squares[i + 1] ?? 0);
    return Math.max(
      value,
      0.2 * Math.max(across, squares[i < side ? i : i - side], squares[i + side] ?? 0),
    );
  });
}

/** Writes a sky. A panorama must be `rgb32f`. */
export function packSky(heap: Heap, sky: Vec3 | FloatImage): PackedSky {
  const bins = new Float64Array(BINS), peaks = new Float64Array(BINS);
  if (Array.isArray(sky)) {
    const skyColor = sky.map(boundedLight);
    bins.fill(skyColor[0] + skyColor[1] + skyColor[2]);
    return { world: { skyColor, features: bins[0] > 0 ? USES_SKY : 0 }, bins, peaks };
  }
  const levels = Math.min(
    Math.max(Math.ceil(Math.log2(sky.height)) + 1, BIN_LEVELS + 2),
    MOST_LEVELS,
  );
  const squares = widened(squareBrightness(sky, 1 << levels), 1 << levels),
    shift = levels - BIN_LEVELS;
  const meanSquares = new Float64Array(BINS);
  const mean = squares.reduce((total, value) => total + value) / squares.length;
  for (let i = 0; i < squares.length; i++) {
    const bin = (i >> levels >> shift << BIN_LEVELS) + ((i & (1 << levels) - 1) >> shift);
    bins[bin] += squares[i] / (1 << 2 * shift);
    meanSquares[bin] += squares[i] ** 2 / (1 << 2 * shift);
    peaks[bin] += Math.max(squares[i] - mean, 0) / (1 << 2 * shift);
  }
  if (!(peaks.reduce((total, value) => total + value) > mean * BINS * 0.05)) peaks.fill(0);
  const tree = heap.reserve(levelStart(levels));
  writeQuadtree(tree.reals, squares, levels);
  const world = {
    features: USES_SKY | USES_PANORAMA,
    skyPixels: heap.add(sky.data) * 4,
    skyWidth: sky.width,
    skyHeight: sky.height,
    skyTree: tree.first,
    skyLevels: levels,
    skyDetails: heap.add(
      Uint32Array.from(
        bins,
        (value, bin) => +(meanSquares[bin] - value ** 2 > 0.25 * Math.max(value, mean) ** 2),
      ),
    ) * 4,
  };
  return { world, bins, peaks };
}
