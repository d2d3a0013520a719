import type { Vec3 } from "../geometry/mesh.ts";
import type { FloatImage } from "../images/image.ts";
import * as layout from "../kernels/_path_layout.as.ts";
import { boundedLight, distribution, sum, type Tables } from "./_tables.ts";

const MAX_COLUMNS = 1024;
const MAX_BANDS = 512;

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

/** Writes the sky's part of the tables, and gives its pixels. A panorama must be `rgb32f`. */
export function packSky(tables: Tables, sky: Vec3 | FloatImage): Float32Array {
  if (Array.isArray(sky)) {
    tables.reals.set(sky.map(boundedLight), layout.SKY_COLOR);
    return new Float32Array(0);
  }
  tables.words[layout.SKY_WIDTH] = sky.width;
  tables.words[layout.SKY_HEIGHT] = sky.height;
  const columns = Math.min(sky.width, MAX_COLUMNS), bands = Math.min(sky.height, MAX_BANDS);
  const cells = cellBrightness(sky, columns, bands);
  const edges = Array.from({ length: bands + 1 }, (_, i) => Math.cos(Math.PI * i / bands));
  const rows = Array.from(
    { length: bands },
    (_, i) => cells.subarray(i * columns, (i + 1) * columns),
  );
  const bandPowers = (): Float64Array =>
    Float64Array.from(rows, (row, i) => sum(row) / columns * (edges[i] - edges[i + 1]) / 2);

  // Reflected rays already find the even part of the sky, so only what stands above it is sampled.
  const mean = sum(bandPowers());
  for (let i = 0; i < cells.length; i++) cells[i] = Math.max(cells[i] - mean, 0);
  const powers = bandPowers();
  if (!(sum(powers) > mean * 1e-3)) return sky.data;

  const choice = new Uint32Array(bands + 1 + bands * (columns + 1));
  choice.set(distribution(powers));
  rows.forEach((row, i) => choice.set(distribution(row), bands + 1 + i * (columns + 1)));
  const addresses = [tables.addWords(choice), tables.addReals(edges)];
  tables.words.set([columns, bands, ...addresses], layout.SKY_COLUMNS);
  return sky.data;
}
