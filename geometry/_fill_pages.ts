// Shares pieces out over as many pages as a density needs.
import type { AtlasSettings } from "./_atlas_options.ts";
import { estimate } from "./_estimate_texels.ts";
import { densitiesAt, fillPage, FULL } from "./_fill_page.ts";
import type { Piece } from "./_outlines.ts";
import type { Layout, Packer } from "./_packer.ts";

type Settings = AtlasSettings & { packer: Packer; density: number };

interface Load {
  piece: Piece;
  texels: number;
}

const TRIES = 5;

// The first load, and each further one that keeps the sum within the budget.
function choose(loads: Load[], budget: number): { pieces: Piece[]; texels: number } {
  const pieces: Piece[] = [];
  let texels = 0;
  for (const load of loads) {
    if (pieces.length > 0 && texels + load.texels > budget) continue;
    pieces.push(load.piece);
    texels += load.texels;
  }
  return { pieces, texels };
}

// A page with the first load, at a lower density if it must be, and whatever else fits.
async function nextPage(loads: Load[], settings: Settings): Promise<Layout> {
  const { packer, density, room } = settings;
  const alone = () => fillPage([loads[0].piece], { ...settings, most: density, onProgress() {} });
  let best: Layout | undefined, fitted = 0, failed = Infinity, budget = room * room;
  if (loads[0].texels > 2 * budget) return (await alone()).layout;
  for (let tried = 0; !best || tried < TRIES; tried++) {
    const { pieces, texels } = choose(loads, budget);
    if (best && texels <= fitted) break;
    const layout = await packer.pack(pieces, densitiesAt(pieces, density, room));
    if (layout.height <= room) best = layout, fitted = texels;
    else if (pieces.length === 1) return (await alone()).layout;
    else failed = texels;
    if (best?.pieces.length === loads.length) break;
    const guess = texels * Math.max(room / layout.height, 0.5) * (0.99 - 0.02 * tried);
    budget = best && failed < Infinity ? (fitted + failed) / 2 : guess;
  }
  return best;
}

function tooDense(needed: number, { density, size, maxPages }: Settings): RangeError {
  const fitting = Number((0.9 * density * Math.sqrt(maxPages / needed)).toPrecision(2));
  return new RangeError(
    `A density of ${density} needs more than ${maxPages} pages of ${size} texels: ` +
      `lower it to ${fitting} or less, or raise the size`,
  );
}

/** Gives a layout for each page. Every piece is in one of them. */
export async function fillPages(pieces: Piece[], settings: Settings): Promise<Layout[]> {
  const { density, room, padding, maxPages } = settings, layouts: Layout[] = [];
  const densities = densitiesAt(pieces, density, room), page = room * room;
  let loads = pieces.map((piece, i) => (
    { piece, texels: estimate([piece], padding).texelsAt(densities[i] / piece.importance) }
  )).sort((a, b) => b.texels - a.texels);
  const pagesLeft = () => loads.reduce((sum, { texels }) => sum + Math.min(texels / page, 1), 0);
  const expected = pagesLeft(),
    uncapped = estimate(pieces, padding).texelsAt(density) / page / FULL;
  while (loads.length > 0) {
    if (layouts.length === maxPages || layouts.length + FULL * pagesLeft() > maxPages) {
      throw tooDense(Math.max(layouts.length + Math.ceil(pagesLeft()), uncapped), settings);
    }
    layouts.push(await nextPage(loads, settings));
    const placed = new Set(layouts.at(-1)!.pieces);
    loads = loads.filter(({ piece }) => !placed.has(piece));
    settings.onProgress?.(1 - pagesLeft() / expected);
  }
  return layouts;
}
