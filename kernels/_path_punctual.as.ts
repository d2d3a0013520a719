// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// Point, spot and directional lights.
import {
  DIRECTIONAL,
  LIGHT_CANDIDATES,
  LIGHT_COUNT,
  LIGHT_ROWS,
  LIGHTS,
  SPOT,
} from "./_path_layout.as.ts";
import {
  angles,
  cross,
  dot,
  saturate,
  scale,
  splat,
  sub,
  wOf,
  xOf,
  xyz,
  yOf,
  zOf,
} from "./_path_math.as.ts";
import { row, word } from "./_path_tables.as.ts";

// Where the light that `illuminate` was last asked about is.
export let lightDirection: v128 = f32x4(0, 0, 0, 0);
export let lightDistance: f32 = 0;

/** The share of a spot light's intensity that leaves against `lightDirection`. */
function cone(light: u32): f32 {
  const axis = xyz(row(light + 1)), ramp = row(light + 4);
  const cosine = -dot(axis, lightDirection);
  if (wOf(row(light + 3)) == 0) {
    const share = saturate(cosine * xOf(ramp) + yOf(ramp));
    return share * share;
  }
  const across = cross(axis, lightDirection), dropOff = wOf(row(light + 2));
  const angle = xOf(angles(splat(sqrt<f32>(dot(across, across))), splat(cosine)));
  const share = saturate(angle * xOf(ramp) + yOf(ramp));
  return dropOff > 0 && share > 0 ? share * Mathf.pow(saturate(cosine), dropOff) : share;
}

/** The irradiance from a light on a surface that faces it, shadows aside. */
export function illuminate(index: u32, point: v128): v128 {
  const light = word(LIGHTS) + index * LIGHT_ROWS;
  const color = xyz(row(light + 2)), kind = wOf(row(light + 1));
  if (kind == <f32> DIRECTIONAL) {
    lightDirection = f32x4.neg(xyz(row(light + 1)));
    lightDistance = f32.MAX_VALUE;
    return color;
  }
  const toLight = sub(xyz(row(light)), point), range = wOf(row(light)), terms = row(light + 3);
  const distance = sqrt<f32>(dot(toLight, toLight));
  if (!(distance > 0 && distance <= range)) return splat(0);
  lightDirection = scale(toLight, 1 / distance);
  // A light that is mounted exactly on a surface is not hidden by it.
  lightDistance = distance * 0.9999;
  const divisor = xOf(terms) + (yOf(terms) + zOf(terms) * distance) * distance;
  let share: f32;
  if (wOf(terms) != 0) {
    share = divisor > 1 ? 1 / divisor : 1;
  } else {
    const reach = distance / range, reach2 = reach * reach;
    share = (1 - reach2 * reach2) / divisor;
  }
  return scale(color, kind == <f32> SPOT ? share * cone(light) : share);
}

/** A point considers every light whose number is some offset plus a multiple of this. */
// @inline
export function lightStride(): u32 {
  return (word(LIGHT_COUNT) + LIGHT_CANDIDATES - 1) / LIGHT_CANDIDATES;
}
