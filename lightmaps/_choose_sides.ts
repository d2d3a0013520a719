// A double-sided surface has one lightmap for both sides. It holds the light of the front, unless
// that is dark, nobody could stand before it, and the back is lit: then the back is what people see.
import type { Stage } from "../lighting/stage.ts";
import { batchOf, gather, patchCutter } from "./_gather.ts";
import { CORNER, EDGE_U, EDGE_V, FLAT, Patches } from "./_patches.ts";
import { addFan, askAll } from "./_sightlines.ts";
import { hairOf } from "./_sites.ts";
import { chartOf, type Texels } from "./_texels.ts";

const MOST_WITNESSES = 32, SAMPLES = 16, FAN_RAYS = 8, BATCH_TEXELS = 2048;
/** How many times brighter the back must be. */
const CONTRAST = 12;
/** The mean distance to its walls, in metres, below which a hollow is no room: at all, and if it stands in one. */
const GAP = 0.25, CUPBOARD = 1;

/** What one side of each chart has before it, summed over its witnesses. */
interface Outlook {
  light: Float64Array;
  hits: Float64Array;
  distance: Float64Array;
}

/** A few texels spread over each double-sided chart. */
function findWitnesses(texels: Texels): number[] {
  const { doubleSided } = texels.surfaces,
    sizes = new Uint32Array(doubleSided.length),
    witnesses: number[] = [];
  for (let texel = 0; texel < texels.count; texel++) sizes[chartOf(texels, texel)]++;
  const due = new Float64Array(sizes.length).fill(0.5);
  for (let texel = 0; texel < texels.count; texel++) {
    const chart = chartOf(texels, texel);
    if (!doubleSided[chart]) continue;
    due[chart] += Math.min(Math.ceil(Math.sqrt(sizes[chart])), MOST_WITNESSES) / sizes[chart];
    if (due[chart] >= 1) due[chart]--, witnesses.push(texel);
  }
  return witnesses;
}

async function lookOut(
  stage: Stage,
  { texels, witnesses, reach }: { texels: Texels; witnesses: number[]; reach: number },
): Promise<Outlook> {
  const [light, hits, distance] = [0, 1, 2].map(() =>
    new Float64Array(texels.surfaces.turned.length)
  );
  const cut = patchCutter(texels),
    draw = { seed: 0, samples: SAMPLES, first: 0, run: SAMPLES, items: () => 1 };
  for (let first = 0; first < witnesses.length; first += BATCH_TEXELS) {
    const some = witnesses.slice(first, first + BATCH_TEXELS);
    const sums = await gather(stage.cpu, batchOf(texels, cut(some), draw));
    sums.forEach((sum, at) => light[chartOf(texels, some[at / 3 | 0])] += sum);
  }
  const patches = new Patches(texels);
  await askAll(stage, {
    count: witnesses.length,
    ask(i, rays) {
      patches.count = 0;
      patches.add(witnesses[i], false);
      const { reals } = patches.rows,
        normal = reals.subarray(FLAT, FLAT + 3),
        hair = hairOf(patches, Math.sqrt(patches.area));
      const from = normal.map((up, k) =>
        reals[CORNER + k] + (reals[EDGE_U + k] + reals[EDGE_V + k]) / 3 + up * hair
      );
      addFan(rays, { from, normal, count: FAN_RAYS, reach });
    },
    answer(i, sights) {
      const chart = chartOf(texels, witnesses[i]);
      for (let ray = 0; ray < FAN_RAYS; ray++) {
        if (sights.isBlocked(ray)) hits[chart]++, distance[chart] += sights.distance(ray);
      }
    },
  });
  return { light, hits, distance };
}

/** Turns the charts that are seen from the back. Gives how many there are. `reach` spans the scene. */
export async function chooseSides(
  stage: Stage,
  { texels, reach }: { texels: Texels; reach: number },
): Promise<number> {
  const { turned } = texels.surfaces,
    witnesses = findWitnesses(texels),
    rays = new Uint32Array(turned.length);
  for (const texel of witnesses) rays[chartOf(texels, texel)] += FAN_RAYS;
  const front = await lookOut(stage, { texels, witnesses, reach });
  turned.fill(1);
  const back = await lookOut(stage, { texels, witnesses, reach });
  /** The mean distance to the walls of the space before a side; infinite in the open. */
  const roomOf = ({ hits, distance }: Outlook, chart: number) =>
    hits[chart] > 0.7 * rays[chart] ? distance[chart] / hits[chart] : Infinity;
  // A small model is not measured in metres.
  const scale = Math.min(reach / 5, 1);
  turned.forEach((_, chart) => {
    const room = roomOf(front, chart), behind = roomOf(back, chart);
    const tooSmall = behind < Infinity ? Math.min(CUPBOARD * scale, behind / 2) : GAP * scale;
    const isRoom = room < Infinity && room > tooSmall;
    turned[chart] = +(!isRoom && back.light[chart] > CONTRAST * front.light[chart]);
  });
  return turned.reduce((sum, one) => sum + one, 0);
}
