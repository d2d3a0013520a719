// Which texels share their light: neighbours on a surface, across seams too, with no wall between them.
import { deadEnds, MIRRORED } from "../lighting/denoise_graph.ts";
import type { Stage } from "../lighting/stage.ts";
import { type Seam, type SeamSide, SHARPEST } from "./_find_seams.ts";
import { neighbourFinder, STEP_X, STEP_Y } from "./_neighbours.ts";
import { askAll } from "./_sightlines.ts";
import { BURIED, EXAMINED, type Sites, SLIVER } from "./_sites.ts";
import { texelAt, type Texels } from "./_texels.ts";

export interface Links {
  /** As the denoiser takes them. */
  links: Uint32Array;
  /** Pairs of places that must read the same light: page, x and y of each. */
  stitches: Float32Array;
}

/** The step on the page of `to` that goes on from one on the page of `from`, as the low bits of a link. */
function wayAcross(way: number, from: SeamSide, to: SeamSide): number {
  const along = (STEP_X[way] * from.alongX + STEP_Y[way] * from.alongY) /
    Math.hypot(from.alongX, from.alongY) / Math.hypot(to.alongX, to.alongY);
  const out = STEP_X[way] * from.outX + STEP_Y[way] * from.outY;
  const x = along * to.alongX - out * to.outX, y = along * to.alongY - out * to.outY;
  const turn = ({ alongX, alongY, outX, outY }: SeamSide) => alongX * outY > alongY * outX;
  return (Math.abs(x) > Math.abs(y) ? (x > 0 ? 0 : 2) : (y > 0 ? 1 : 3)) |
    (turn(from) === turn(to) ? MIRRORED : 0);
}

/** Points along the seams, two to a texel: the seam, how far along it, and the texel on each side. */
function sampleSeams(
  seams: Seam[],
  { texels, sites: { flags } }: { texels: Texels; sites: Sites },
): number[] {
  const samples: number[] = [];
  const texelBeside = (side: SeamSide, t: number): number => {
    for (const depth of [0.01, 0.6]) {
      const x = side.x + side.alongX * t - side.outX * depth,
        y = side.y + side.alongY * t - side.outY * depth;
      const texel = texelAt(texels.pages[side.page], x, y);
      if (texel >= 0 && !(flags[texel] & (SLIVER | BURIED))) return texel;
    }
    return -1;
  };
  seams.forEach(({ sides }, seam) => {
    const count = Math.ceil(
      2 * Math.max(...sides.map(({ alongX, alongY }) => Math.hypot(alongX, alongY))),
    );
    for (let i = 0; i < count; i++) {
      const t = (i + 0.5) / count, a = texelBeside(sides[0], t), b = texelBeside(sides[1], t);
      if (a >= 0 && b >= 0) samples.push(seam, t, a, b);
    }
  });
  return samples;
}

/** Links the texels, and finds where their seams are to be stitched. */
export async function linkTexels(
  stage: Stage,
  { texels, sites, seams }: { texels: Texels; sites: Sites; seams: Seam[] },
): Promise<Links> {
  const { anchors, normals: n, flags } = sites,
    links = deadEnds(texels.count),
    around = neighbourFinder(texels);
  const join = (texel: number, way: number, other: number): void => {
    links[4 * texel + way] = other << 3 | way;
    links[4 * other + way + 2] = texel << 3 | way + 2;
  };
  await askAll(stage, {
    count: 2 * texels.count,
    ask(pair, rays) {
      const texel = pair >> 1, other = around(texel)[pair & 1], a = 3 * texel, b = 3 * other;
      if (
        other < 0 || (flags[texel] | flags[other]) & SLIVER ||
        (flags[texel] ^ flags[other]) & BURIED
      ) return;
      if (n[a] * n[b] + n[a + 1] * n[b + 1] + n[a + 2] * n[b + 2] < SHARPEST) return;
      if (flags[texel] & flags[other] & EXAMINED) rays.between(anchors, texel, other);
      else join(texel, pair & 1, other);
    },
    answer(pair, sights) {
      if (!sights.isBlocked(0)) join(pair >> 1, pair & 1, around(pair >> 1)[pair & 1]);
    },
  });

  const samples = sampleSeams(seams, { texels, sites }), stitches: number[] = [];
  const bridge = (texel: number, other: number, [from, to]: SeamSide[]): void => {
    const beside = around(texel);
    for (let way = 0; way < 4; way++) {
      const isOpen = beside[way] < 0 || flags[beside[way]] & SLIVER;
      if (!isOpen || links[4 * texel + way] >> 3 !== texel) continue;
      if (STEP_X[way] * from.outX + STEP_Y[way] * from.outY < 0.2) continue;
      links[4 * texel + way] = other << 3 | wayAcross(way, from, to);
    }
  };
  await askAll(stage, {
    count: samples.length / 4,
    ask: (i, rays) => rays.between(anchors, samples[4 * i + 2], samples[4 * i + 3]),
    answer(i, sights) {
      if (sights.isBlocked(0)) return;
      const { sides, smooth } = seams[samples[4 * i]], t = samples[4 * i + 1];
      bridge(samples[4 * i + 2], samples[4 * i + 3], sides);
      bridge(samples[4 * i + 3], samples[4 * i + 2], [sides[1], sides[0]]);
      if (!smooth) return;
      for (const { page, x, y, alongX, alongY } of sides) {
        stitches.push(page, x + alongX * t, y + alongY * t);
      }
    },
  });
  return { links, stitches: Float32Array.from(stitches) };
}
