// Gives light to the texels that filtering will read, but that have none of their own, or the wrong one.
import { neighbourFinder } from "./_neighbours.ts";
import { BURIED, EXAMINED, MOVED, SLIVER } from "./_sites.ts";
import type { Texels } from "./_texels.ts";

/** Where one side of a wall is this much brighter, its light would show as a leak on the other. */
const LEAK = 8;
/** A way around an obstacle is at most this many steps; what takes more is a wall. */
const DETOUR = 6;

/** Texels with their flags, links and RGB light. */
interface Lit {
  texels: Texels;
  flags: Uint8Array;
  links: Uint32Array;
  light: Float32Array;
}

function brightness(light: Float32Array, texel: number): number {
  return light[3 * texel] + light[3 * texel + 1] + light[3 * texel + 2];
}

function isNear(links: Uint32Array, from: number, to: number): boolean {
  const steps = new Map([[from, 0]]);
  for (const [texel, taken] of steps) {
    if (texel === to) return true;
    for (let way = 0; way < 4 && taken < DETOUR; way++) {
      const next = links[4 * texel + way] >> 3;
      if (!steps.has(next)) steps.set(next, taken + 1);
    }
  }
  return false;
}

/**
 * Under a wall that is thinner than a texel, filtering mixes the two sides. A dark line at the foot
 * of the bright side passes for a shadow, and a bright line on the dark side does not.
 */
function stopLeaks({ texels, flags, links, light }: Lit): void {
  const around = neighbourFinder(texels),
    changes: [texel: number, from: number, scale: number][] = [];
  for (let texel = 0; texel < texels.count; texel++) {
    if ((flags[texel] & (EXAMINED | BURIED | SLIVER)) !== EXAMINED) continue;
    const own = brightness(light, texel);
    let darkest = -1, least = own / LEAK;
    for (const other of around(texel)) {
      // What is seen of a texel whose middle is under the wall is too far away to read this one.
      if (other < 0 || (flags[other] & (EXAMINED | BURIED | SLIVER | MOVED)) !== EXAMINED) continue;
      if (brightness(light, other) < least && !isNear(links, other, texel)) {
        least = brightness(light, darkest = other);
      }
    }
    if (darkest >= 0) changes.push([texel, darkest, Math.max(LEAK * LEAK * least / own, 1)]);
  }
  const colors = changes.map(([, from, scale]) =>
    light.slice(3 * from, 3 * from + 3).map((value) => value * scale)
  );
  changes.forEach(([texel], i) => light.set(colors[i], 3 * texel));
}

/** Gives the texels with a flag the mean light of the neighbours that `serves` accepts, if that is more. */
function fill(
  { texels, flags, light }: Lit,
  { flag, serves }: { flag: number; serves(texel: number): boolean },
): number[] {
  const around = neighbourFinder(texels), sum = new Float64Array(3), filled: number[] = [];
  for (let texel = 0; texel < texels.count; texel++) {
    if (!(flags[texel] & flag) || serves(texel)) continue;
    const others = around(texel);
    let least = Infinity, total = 0;
    for (let way = 0; way < 8; way++) {
      if (others[way] < 0 || !serves(others[way])) others[way] = -1;
      else least = Math.min(least, brightness(light, others[way]));
    }
    sum.fill(0);
    for (let way = 0; way < 8; way++) {
      // Under a wall, it may lie between a dark room and a bright one.
      if (others[way] < 0 || flag === BURIED && brightness(light, others[way]) > LEAK * least) {
        continue;
      }
      const weight = way < 4 ? 4 : 1;
      for (let k = 0; k < 3; k++) sum[k] += weight * light[3 * others[way] + k];
      total += weight;
    }
    if (!total) continue;
    filled.push(texel);
    // What is lit was not buried after all: it is under glass, or in a room whose walls face outwards.
    if (brightness(light, texel) * total > (sum[0] + sum[1] + sum[2]) * 0.75) continue;
    for (let k = 0; k < 3; k++) light[3 * texel + k] = sum[k] / total;
  }
  return filled;
}

/** Mends the light of buried texels, of slivers, and of those at thin walls. */
export function mendTexels(lit: Lit): void {
  const { flags } = lit,
    known = flags.map((flag) => +((flag & (EXAMINED | BURIED | SLIVER)) === EXAMINED));
  // A texel that was taken for buried may still show a strip, which reads the next one too.
  for (let ring = 0; ring < 2; ring++) {
    for (const texel of fill(lit, { flag: BURIED, serves: (other) => !!known[other] })) {
      known[texel] = 1;
    }
  }
  stopLeaks(lit);
  fill(lit, { flag: SLIVER, serves: (other) => !(flags[other] & SLIVER) });
}
