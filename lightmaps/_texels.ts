// The texels that triangles touch, however thinly. They are numbered tile by tile, and along a
// Z curve within a tile, so that texels that are near each other on a page are near in memory.
import type { Surfaces } from "./_surfaces.ts";
import type { LightmapLayout } from "./lightmap_layout.ts";

/** The denoiser's memory must hold them all. */
export const MOST_TEXELS = 2 ** 24;
const TILE_SIDE = 8;
export const TILE_TEXELS = 64;
/** A triangle that reaches less far into a texel than this is there by rounding. */
const GRAZE = 1e-3;

/** A page, and for each of its pixels the texel there, or −1. */
export interface Page {
  width: number;
  height: number;
  texels: Int32Array;
}

export interface Texels {
  count: number;
  surfaces: Surfaces;
  pages: Page[];
  /** Where each is on its page. */
  x: Uint16Array;
  y: Uint16Array;
  /** Texel i has the `triangles` from `starts[i]` up to `starts[i + 1]`. */
  starts: Uint32Array;
  triangles: Uint32Array;
  /** The first texel of each tile that has any, and then `count`. */
  tiles: Uint32Array;
}

/** A texel's number along the Z curve of its tile. */
export function placeInTile(x: number, y: number): number {
  return x & 1 | (y & 1) << 1 | (x & 2) << 1 | (y & 2) << 2 | (x & 4) << 2 | (y & 4) << 3;
}

/** The chart that a texel is in. */
export function chartOf({ surfaces, triangles, starts }: Texels, texel: number): number {
  return surfaces.charts[triangles[starts[texel]]];
}

/** The page that a texel is on. */
export function pageOf(texels: Texels, texel: number): number {
  return texels.surfaces.pages[chartOf(texels, texel)];
}

/** The texel at a place, or −1. */
export function texelAt({ width, height, texels }: Page, x: number, y: number): number {
  return x >= 0 && y >= 0 && x < width && y < height ? texels[(y | 0) * width + (x | 0)] : -1;
}

/** Calls `visit` for each run of pixels in a row that a triangle touches. */
function scan(
  { places, indices, charts, pages: chartPages }: Surfaces,
  pages: Page[],
  visit: (cells: Int32Array, first: number, last: number, triangle: number) => void,
): void {
  const xs = new Float64Array(4), ys = new Float64Array(4);
  const cell = (value: number, size: number) => Math.min(Math.max(Math.floor(value), 0), size - 1);
  for (let triangle = 0; triangle < charts.length; triangle++) {
    const { width, height, texels } = pages[chartPages[charts[triangle]]];
    for (let k = 0; k < 4; k++) {
      xs[k] = places[2 * indices[3 * triangle + k % 3]];
      ys[k] = places[2 * indices[3 * triangle + k % 3] + 1];
    }
    const firstRow = cell(Math.min(ys[0], ys[1], ys[2]) + GRAZE, height);
    const lastRow = Math.max(cell(Math.max(ys[0], ys[1], ys[2]) - GRAZE, height), firstRow);
    for (let row = firstRow; row <= lastRow; row++) {
      let left = Infinity, right = -Infinity;
      for (let k = 0; k < 3; k++) {
        const top = Math.max(Math.min(ys[k], ys[k + 1]), row - GRAZE * +(row === firstRow));
        const bottom = Math.min(Math.max(ys[k], ys[k + 1]), row + 1);
        if (top > bottom) continue;
        const slope = (xs[k + 1] - xs[k]) / (ys[k + 1] - ys[k]), level = ys[k] === ys[k + 1];
        const from = level ? xs[k] : xs[k] + (top - ys[k]) * slope;
        const to = level ? xs[k + 1] : xs[k] + (bottom - ys[k]) * slope;
        left = Math.min(left, from, to);
        right = Math.max(right, from, to);
      }
      if (left > right) continue;
      const first = cell(left + GRAZE, width), last = Math.max(cell(right - GRAZE, width), first);
      visit(texels, row * width + first, row * width + last, triangle);
    }
  }
}

/** Finds the texels of a layout, and the triangles of each. */
export function findTexels(layout: LightmapLayout, surfaces: Surfaces): Texels {
  const pages = layout.pages.map(({ width, height }) => ({
    width,
    height,
    texels: new Int32Array(width * height),
  }));
  let count = 0, pairs = 0;
  scan(surfaces, pages, (cells, first, last) => {
    pairs += last - first + 1;
    for (let pixel = first; pixel <= last; pixel++) if (cells[pixel]++ === 0) count++;
    if (count <= MOST_TEXELS) return;
    throw new RangeError(
      `The lightmaps would have more than ${MOST_TEXELS} lit texels; lower the size or the density`,
    );
  });
  const x = new Uint16Array(count), y = new Uint16Array(count), starts = new Uint32Array(count + 1);
  const across = new Uint8Array(TILE_TEXELS), down = across.slice(), tiles = [0];
  across.forEach((_, i) => {
    across[placeInTile(i & 7, i >> 3)] = i & 7;
    down[placeInTile(i & 7, i >> 3)] = i >> 3;
  });
  let texel = 0;
  for (const { width, height, texels } of pages) {
    for (let top = 0; top < height; top += TILE_SIDE) {
      for (let left = 0; left < width; left += TILE_SIDE) {
        for (let i = 0; i < across.length; i++) {
          const column = left + across[i], row = top + down[i], pixel = row * width + column;
          if (column >= width || row >= height) continue;
          const met = texels[pixel];
          texels[pixel] = met ? texel : -1;
          if (!met) continue;
          x[texel] = column;
          y[texel] = row;
          starts[texel + 1] = starts[texel++] + met;
        }
        if (texel > tiles.at(-1)!) tiles.push(texel);
      }
    }
  }
  const triangles = new Uint32Array(pairs), next = starts.slice();
  scan(surfaces, pages, (cells, first, last, triangle) => {
    for (let pixel = first; pixel <= last; pixel++) triangles[next[cells[pixel]]++] = triangle;
  });
  return { count, surfaces, pages, x, y, starts, triangles, tiles: Uint32Array.from(tiles) };
}
