// Packs pieces into one page at given densities, with the packing kernel.
import { kernel } from "../kernels/pack_charts.generated.ts";
import { openPool } from "../kernels/pool.ts";
import type { AtlasSettings } from "./_atlas_options.ts";
import type { Outline, Piece } from "./_outlines.ts";
import { bytesOf } from "./_workspace.ts";

/** Where the charts of some pieces are on a page, without its margin. */
export interface Layout {
  pieces: Piece[];
  /** Texels a world unit, for each piece. */
  densities: number[];
  /** For each chart of each piece in turn: x, y and its quarter turns. */
  places: Int32Array;
  width: number;
  /** More than there is room for if the pieces do not fit; Infinity if by far. */
  height: number;
}

/** Packs until it is closed. */
export interface Packer {
  pack(pieces: Piece[], densities: number[]): Promise<Layout>;
  close(): void;
}

// A chart is widened to this many texels, so that its triangles survive rounding to floats.
const MIN_SIDE = 0.25;
// It keeps so far from the edges of its texels.
const CLEARANCE = 0.02;
// Packing goes on below a page, to learn by how much it is too full.
const OVERRUN = 1.5;

/** The texels that a chart's side spans, given the length that it should have. */
export function sideInTexels(length: number): number {
  const whole = Math.max(Math.ceil(length * 0.99), 1) - CLEARANCE;
  return Math.fround(Math.min(Math.max(length, MIN_SIDE), whole));
}

/** The density at which a piece's longest chart spans `room` texels. */
export function densityLimit({ outlines, scale }: Piece, room: number): number {
  const longest = outlines.reduce((most, { width, height }) => Math.max(most, width, height), 0);
  return room / (longest * scale);
}

/** Opens a packer for any of these pieces. */
export function openPacker(all: Piece[], { room, padding, signal }: AtlasSettings): Packer {
  const distinct = [...new Set(all.map(({ outlines }) => outlines))].flat();
  const count = all.reduce((sum, { outlines }) => sum + outlines.length, 0);
  const rows = Math.ceil(OVERRUN * room);
  const scratchBytes = 16 * count + 2 * (room + 128) * (rows + 128) + (1 << 20);
  const dataBytes = distinct.reduce((sum, { edges }) => sum + edges.byteLength, 0);
  const pool = openPool(kernel, { dataBytes, scratchBytes, threads: 1 });
  const addresses = new Map<Outline, number>();
  let free = 0;
  for (const outline of distinct) {
    addresses.set(outline, pool.data.byteOffset + free);
    pool.data.set(bytesOf(outline.edges), free);
    free += outline.edges.byteLength;
  }

  async function pack(pieces: Piece[], densities: number[]): Promise<Layout> {
    const count = pieces.reduce((sum, { outlines }) => sum + outlines.length, 0);
    const items = new Int32Array(4 * count), floats = new Float32Array(items.buffer);
    // The largest go first: a key is a size, and below it the chart's number.
    const keys = new Float64Array(count);
    let next = 0;
    pieces.forEach((piece, i) => {
      for (const outline of piece.outlines) {
        const width = sideInTexels(outline.width * piece.scale * densities[i]);
        const height = sideInTexels(outline.height * piece.scale * densities[i]);
        items[4 * next] = addresses.get(outline)!, items[4 * next + 1] = outline.edges.length / 4;
        floats[4 * next + 2] = width, floats[4 * next + 3] = height;
        const across = Math.ceil(width), down = Math.ceil(height);
        keys[next] =
          (2 ** 29 - (across + down) * 2 ** 13 + (Math.abs(across - down) >> 1)) * count + next++;
      }
    });
    keys.sort();
    const input = new Int32Array(4 + 4 * count);
    for (let i = 0; i < count; i++) {
      for (let k = 0, from = 4 * (keys[i] % count); k < 4; k++) {
        input[4 + 4 * i + k] = items[from + k];
      }
    }
    const args = [scratchBytes, count, room, rows, padding];
    const output = new Int32Array(await pool.call("pack", { args, input: bytesOf(input) }));
    signal?.throwIfAborted();
    const places = new Int32Array(3 * count), [placed, width, height] = output;
    for (let i = 0; i < count; i++) {
      for (let k = 0, to = 3 * (keys[i] % count); k < 3; k++) {
        places[to + k] = output[4 + 4 * i + k];
      }
    }
    return { pieces, densities, places, width, height: placed < count ? Infinity : height };
  }

  return { pack, close: () => pool.close() };
}
