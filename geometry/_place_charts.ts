// Turns the places of a piece's charts into texture coordinates.
import { openSlivers } from "./_open_slivers.ts";
import type { Piece } from "./_outlines.ts";
import { sideInTexels } from "./_packer.ts";
import type { FlatCharts } from "./atlas.ts";

interface Placing {
  charts: FlatCharts;
  /** Three numbers a chart, as in a `Layout`. */
  places: Int32Array;
  density: number;
  /** The page. */
  width: number;
  height: number;
  margin: number;
  out: Float32Array;
}

// A vertex may move by so many texels: less than the margin that its chart was drawn with.
const SLACK = 0.0025;

/** Writes the UVs of the vertices that are in a chart, where kernels/_pack_mask.as.ts drew them. */
export function placeCharts({ outlines, scale }: Piece, placing: Placing): void {
  const { charts: { indices, triangleCharts, points }, places, density, margin, out } = placing;
  const maps = new Float64Array(6 * outlines.length);
  outlines.forEach(({ toSquare, ...outline }, chart) => {
    const width = sideInTexels(outline.width * scale * density);
    const height = sideInTexels(outline.height * scale * density);
    const turns = places[3 * chart + 2], standing = turns & 1, sign = turns > 1 ? -1 : 1;
    const left = margin + places[3 * chart] + Math.ceil(standing ? height : width) / 2;
    const top = margin + places[3 * chart + 1] + Math.ceil(standing ? width : height) / 2;
    for (let k = 0; k < 6; k += 2) {
      const shift = k === 4 ? 1 : 0, at = 6 * chart + k;
      const x = sign * width * (toSquare[k] - shift / 2);
      const y = sign * height * (toSquare[k + 1] - shift / 2);
      maps[at] = ((standing ? -y : x) + shift * left) / placing.width;
      maps[at + 1] = ((standing ? x : y) + shift * top) / placing.height;
    }
  });
  for (let triangle = 0; triangle < triangleCharts.length; triangle++) {
    const m = 6 * triangleCharts[triangle];
    for (let corner = 3 * triangle; m >= 0 && corner < 3 * triangle + 3; corner++) {
      const at = 2 * indices[corner], x = points[at], y = points[at + 1];
      out[at] = maps[m] * x + maps[m + 2] * y + maps[m + 4];
      out[at + 1] = maps[m + 1] * x + maps[m + 3] * y + maps[m + 5];
    }
  }
  const reach = SLACK / Math.max(placing.width, placing.height);
  openSlivers(out, { charts: placing.charts, reach });
}
