// Searches for the greatest density at which some pieces fit one page.
import type { AtlasSettings } from "./_atlas_options.ts";
import { estimate } from "./_estimate_texels.ts";
import type { Piece } from "./_outlines.ts";
import { densityLimit, type Layout, type Packer } from "./_packer.ts";

/** The share of a page that an estimate tends to add up to when it is full. */
export const FULL = 0.88;
// The search ends when no more than this share of the density is left to gain.
const TOLERANCE = 0.005;

/** The density of each piece when the atlas has `density`: no chart is longer than a page. */
export function densitiesAt(pieces: Piece[], density: number, room: number): number[] {
  return pieces.map((piece) => Math.min(density * piece.importance, densityLimit(piece, room)));
}

function tooMany(count: number, { size, padding, density }: AtlasSettings): RangeError {
  const needed = 2 ** Math.ceil(Math.log2(1.5 * Math.sqrt(count) * (padding + 1)));
  return new RangeError(
    `${count} charts${density ? " of one mesh" : ""} do not fit a page of ${size} texels with a ` +
      `padding of ${padding}: raise the size to ${Math.max(needed, 2 * size)}` +
      (density ? ", or split the mesh" : ", or set a density to get more pages"),
  );
}

/** Gives the layout and its density, which is `most` at most. Throws if no density is low enough. */
export async function fillPage(
  pieces: Piece[],
  { packer, most, ...settings }: AtlasSettings & { packer: Packer; most: number },
): Promise<{ layout: Layout; density: number }> {
  const { room, padding } = settings;
  const count = pieces.reduce((sum, { outlines }) => sum + outlines.length, 0);
  if (count > Math.floor((room + padding) / (padding + 1)) ** 2) throw tooMany(count, settings);
  const { texelsAt, densityFor } = estimate(pieces, padding);
  // Few charts pack quickly, and leave more to luck.
  const tries = count < 300 ? 12 : count < 3000 ? 8 : 5;
  let best: { layout: Layout; density: number } | undefined, failed = Infinity;
  let density = densityFor(FULL * room * room);
  if (!(density > 0)) density = most / room;
  for (let tried = 1; tried <= 40; tried++) {
    density = Math.min(density, most);
    const layout = await packer.pack(pieces, densitiesAt(pieces, density, room));
    if (layout.height <= room) best = { layout, density };
    else failed = density;
    settings.onProgress?.(Math.min(tried / tries, 1));
    const low = best?.density ?? 0, fullness = Math.min(layout.height / room, 2);
    const settled = low === most || failed < low * (1 + TOLERANCE) ||
      count >= 300 && layout.height <= room && fullness > 1 - TOLERANCE;
    if (best && (settled || tried >= tries)) return best;
    const guess = densityFor(texelsAt(density) / fullness * (1 - TOLERANCE / 2)) || 0;
    if (!best) {
      density = Math.max(Math.min(guess, density * (1 - TOLERANCE * tried ** 2)), density / 4);
    } else if (failed === Infinity) density = Math.max(guess, low * (1 + TOLERANCE * tried));
    else density = Math.min(Math.max(guess, 0.7 * low + 0.3 * failed), 0.3 * low + 0.7 * failed);
  }
  throw tooMany(count, settings);
}
