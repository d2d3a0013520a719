// From the charts of instances to an atlas.
import type { AtlasSettings } from "./_atlas_options.ts";
import { estimate } from "./_estimate_texels.ts";
import { fillPage, FULL } from "./_fill_page.ts";
import { fillPages } from "./_fill_pages.ts";
import { outlinePieces, type Piece } from "./_outlines.ts";
import { densityLimit, type Layout, openPacker } from "./_packer.ts";
import { placeCharts } from "./_place_charts.ts";
import type { Surveyed } from "./_survey_instances.ts";
import type { Atlas, AtlasInstance, FlatCharts } from "./atlas.ts";

// Instances with this share of the area may get less density, if that gives the rest so much more.
const MINORITY = 0.2, GAIN = 1.5;
// A page is crowded if its charts would take this share of it without having any area.
const CROWDED = 0.5;

// The greatest density at which no chart is longer than a page, but for those of a few long, thin
// instances that would leave most of it empty.
function mostDensity(pieces: Piece[], { room, padding }: AtlasSettings): number {
  const filling = estimate(pieces, padding).densityFor(FULL * room * room);
  const limits = pieces.map((piece) => ({
    limit: densityLimit(piece, room) / piece.importance,
    area: piece.outlines.reduce((sum, { area }) => sum + area, 0) *
      (piece.scale * piece.importance) ** 2,
  })).sort((a, b) => a.limit - b.limit);
  let spare = MINORITY * limits.reduce((sum, { area }) => sum + area, 0);
  const { limit } = limits.find(({ area }) => (spare -= area) < 0) ?? limits[0];
  return Math.min(limit, filling) > GAIN * limits[0].limit ? limit : limits[0].limit;
}

function warnIfCrowded(pieces: Piece[], density: number, settings: AtlasSettings): void {
  const { room, size, padding } = settings, { texelsAt } = estimate(pieces, padding);
  if (texelsAt(0) < CROWDED * texelsAt(density) || texelsAt(density) < room * room / 2) return;
  const count = pieces.reduce((sum, { outlines }) => sum + outlines.length, 0);
  settings.onWarning?.(
    `The padding of ${count} charts takes most of a page of ${size} texels; ` +
      "raise the size, or set a density to get more pages",
  );
}

async function layOut(pieces: Piece[], settings: AtlasSettings) {
  const packer = openPacker(pieces, settings), { density } = settings;
  try {
    if (density) {
      return { density, layouts: await fillPages(pieces, { ...settings, packer, density }) };
    }
    const page = await fillPage(pieces, {
      ...settings,
      packer,
      most: mostDensity(pieces, settings),
    });
    warnIfCrowded(pieces, page.density, settings);
    return { density: page.density, layouts: [page.layout] };
  } finally {
    packer.close();
  }
}

// Sides are multiples of 4, as compressed textures need.
function pageOf({ width, height }: Layout, { size, margin }: AtlasSettings) {
  const side = (used: number) => Math.min(4 * Math.ceil((used + 2 * margin) / 4), size);
  return { width: side(width), height: side(height) };
}

/** The error for instances of which none has area. */
export function nothingToUnwrap(): RangeError {
  return new RangeError("There is nothing to unwrap: no triangle has any area");
}

/** `charts` has an entry for each instance. */
export async function packAtlas(
  instances: Surveyed[],
  { charts, ...settings }: AtlasSettings & { charts: FlatCharts[] },
): Promise<Atlas> {
  settings.signal?.throwIfAborted();
  const pieces = outlinePieces(instances, charts), numbers = new Map(pieces.map((p, i) => [p, i]));
  const solid = pieces.filter(({ outlines }) => outlines.some(({ area }) => area > 0));
  if (solid.length === 0) throw nothingToUnwrap();
  const { density, layouts } = await layOut(solid, settings);
  const pages = layouts.map((layout) => pageOf(layout, settings));
  const placed = charts.map((charts): AtlasInstance => (
    { page: 0, uvs: new Float32Array(charts.points.length), density: 0, charts }
  ));
  layouts.forEach((layout, page) => {
    let first = 0;
    layout.pieces.forEach((piece, k) => {
      const i = numbers.get(piece)!, own = layout.densities[k], { margin, size } = settings;
      const places = layout.places.subarray(first, first += 3 * piece.outlines.length);
      const where = { ...pages[page], charts: charts[i], places, density: own, margin };
      placeCharts(piece, { ...where, out: placed[i].uvs });
      Object.assign(placed[i], { page, density: own });
      if (own > 0.99 * density * piece.importance) return;
      settings.onWarning?.(
        `It is too large for a page of ${size} texels, so it gets ${Number(own.toPrecision(3))} ` +
          `texels a unit, not ${Number((density * piece.importance).toPrecision(3))}; ` +
          "raise the size, or split it",
        i,
      );
    });
  });
  settings.onProgress?.(1);
  return { pages, density, instances: placed };
}
