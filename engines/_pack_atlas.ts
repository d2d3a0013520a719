// The reflections and the probes in one RGBA16F texture, which every engine can upload and filter,
// and which takes one texture unit however many rooms there are.
//
// Each face of each cube map is a tile, and tiles fill rows from the top. A tile has level 0 on its
// left and the other levels in a column on its right, each within a border of one texel from the
// neighbouring faces. Below the tiles come the probes, 15 texels each, as `readProbeGrid` has them.
import { cubeTexelAt, cubeTexelDirection } from "../images/cube_geometry.ts";
import { toHalves } from "../images/packed_floats.ts";
import type { Contents } from "./_contents.ts";
import { PROBE_FLOATS } from "./_grid_from_json.ts";

/** The longest side that WebGPU promises. */
const MAX_SIDE = 8192;

/** The texture, and where things are in it. */
export interface Atlas {
  width: number;
  height: number;
  data: Uint16Array;
  /** A tile's width and height, and how many make a row. */
  tile: number[];
  /** For each level, where its border starts within a tile, and its size without the border. */
  levels: number[][];
  /** The first row of the probes, how many make a row, and what their light is multiplied by. */
  probes: number[];
}

/** Copies a face of a level to (left, top), with its border. */
function putFace(
  { data, width }: Atlas,
  { halves, face, size, left, top }:
    & { halves: Uint16Array }
    & Record<"face" | "size" | "left" | "top", number>,
): void {
  for (let y = -1; y <= size; y++) {
    const put = (x: number, from: number, count: number) =>
      data.set(
        halves.subarray(4 * from, 4 * (from + count)),
        4 * ((top + y + 1) * width + left + x + 1),
      );
    const inside = y >= 0 && y < size;
    if (inside) put(0, (face * size + y) * size, size);
    for (let x = -1; x <= size; x += inside ? size + 1 : 1) {
      const beyond = cubeTexelAt(cubeTexelDirection({ face, x, y }, size), size);
      put(x, (beyond.face * size + beyond.y) * size + beyond.x, 1);
    }
  }
}

/** Copies the probes, with their light scaled to make the most of half floats. */
function putProbes(atlas: Atlas, floats: Float32Array): void {
  const isLight = (index: number) => index % PROBE_FLOATS < 27, [top, perRow] = atlas.probes;
  const peak = floats.reduce((most, v, i) => isLight(i) ? Math.max(most, Math.abs(v)) : most, 0);
  const scale = atlas.probes[2] = peak / 60000 || 1, run = perRow * PROBE_FLOATS;
  const halves = toHalves(floats.map((value, i) => isLight(i) ? value / scale : value));
  for (let row = 0; row * run < halves.length; row++) {
    atlas.data.set(halves.subarray(row * run, (row + 1) * run), 4 * (top + row) * atlas.width);
  }
}

/** Lays out what a bake has of the two. With neither, the atlas is a few black texels. */
export function packAtlas({ probes, reflections = [] }: Contents): Atlas {
  const [first] = reflections, size = first?.width ?? 0, tiles = 6 * reflections.length;
  let column = 0;
  const levels = (first?.levels ?? []).map((_, level) => {
    const side = Math.max(1, size >> level), top = column;
    if (level) column += side + 2;
    return [level && size + 2, top, side];
  });
  const tileWidth = size + 2 + (levels[1]?.[2] ?? 0) + 2, tileHeight = Math.max(size + 2, column);
  const count = probes?.counts.reduce((product, along) => product * along) ?? 0;
  const side = Math.sqrt(tiles * tileWidth * tileHeight + 15 * count);
  const columns = Math.ceil(Math.max(side, 15) / tileWidth), width = columns * tileWidth;
  const top = Math.ceil(tiles / columns) * tileHeight, perRow = Math.floor(width / 15);
  const height = top + Math.ceil(count / perRow) || 1;
  if (Math.max(width, height) > MAX_SIDE) {
    throw new RangeError(
      `The reflections and probes need a texture of ${width} × ${height}, past the limit of ` +
        `${MAX_SIDE}: bake them with a smaller --size, fewer rooms or a coarser --grid`,
    );
  }
  const data = new Uint16Array(4 * width * height), tile = [tileWidth, tileHeight, columns];
  const atlas = { width, height, data, tile, levels, probes: [top, perRow, 1] };
  for (let i = 0; i < tiles; i++) {
    levels.forEach(([x, y, size], level) => {
      const halves = reflections[Math.floor(i / 6)].levels[level];
      const left = i % columns * tileWidth + x, top = Math.floor(i / columns) * tileHeight + y;
      putFace(atlas, { halves, face: i % 6, size, left, top });
    });
  }
  if (probes) putProbes(atlas, probes.data.subarray(0, count * PROBE_FLOATS));
  return atlas;
}
