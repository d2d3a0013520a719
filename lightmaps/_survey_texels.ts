import type { Vec3 } from "../geometry/mesh.ts";
import type { Stage } from "../lighting/stage.ts";
import { chooseSides } from "./_choose_sides.ts";
import { examineSites } from "./_examine_sites.ts";
import { findSeams } from "./_find_seams.ts";
import { type Links, linkTexels } from "./_link_texels.ts";
import { findSites, type Sites } from "./_sites.ts";
import type { Texels } from "./_texels.ts";

/** All that is known of the texels before their light is traced. */
export interface Survey extends Links {
  texels: Texels;
  sites: Sites;
}

/** Looks at what surrounds each texel. That runs on the CPU, so all shards find the same. */
export async function surveyTexels(
  stage: Stage,
  { texels, span, density, onNote, onProgress }: {
    texels: Texels;
    span: Vec3;
    density: number;
    onNote?: (message: string) => void;
    onProgress(fraction: number): void;
  },
): Promise<Survey> {
  const turned = await chooseSides(stage, { texels, reach: Math.hypot(...span) });
  if (turned) {
    const charts = turned > 1 ? `${turned} double-sided charts are` : "1 double-sided chart is";
    onNote?.(`${charts} lit from the back, since the front is dark and out of sight`);
  }
  const sites = await findSites(stage, {
    texels,
    onProgress: (fraction) => onProgress(0.5 * fraction),
  });
  await examineSites(stage, { texels, sites });
  onProgress(0.7);
  const seams = findSeams(texels.surfaces, density);
  return { texels, sites, ...await linkTexels(stage, { texels, sites, seams }) };
}
