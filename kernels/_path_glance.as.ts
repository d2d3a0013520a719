// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// A probe's own rays seldom find a small, bright light. A glance aims at one instead.
import { emitterDirection, lightFromEmitter, sampleEmitter } from "./_path_emitters.as.ts";
import { probeShare } from "./_path_integrator.as.ts";
import { EMITTER_COUNT, EVERYTHING, SKY_COLUMNS } from "./_path_layout.as.ts";
import { scale, splat } from "./_path_math.as.ts";
import { blocked, FAR, saltRays } from "./_path_ray.as.ts";
import { hash, reverseBits, sobol } from "./_path_sampler.as.ts";
import { lookAtSky, sampleSky, skyDensity } from "./_path_sky.as.ts";
import { word } from "./_path_tables.as.ts";

/** Where the last glance went. */
export let glanceDirection: v128 = f32x4(0, 0, 0, 0);

/** Radiance over density for one direction drawn on the sky, or on the emitters. */
export function glance(origin: v128, sample: u32, seed: u32, atSky: bool): v128 {
  if (!word(atSky ? SKY_COLUMNS : EMITTER_COUNT)) return splat(0);
  const reversed = reverseBits(sample), bits = sobol(reversed, hash(~seed));
  const a = <u32> i32x4.extract_lane(bits, 0) >> 1, b = <u32> i32x4.extract_lane(bits, 1) >> 1;
  let density: f32;
  if (atSky) {
    glanceDirection = sampleSky(a, b);
    density = skyDensity;
  } else {
    density = sampleEmitter(origin, a, b);
    glanceDirection = emitterDirection;
  }
  const weight: f32 = (1 - probeShare(density)) / density;
  if (!(weight > 0)) return splat(0);
  saltRays(hash(~seed ^ reversed));
  if (!atSky) return scale(lightFromEmitter(origin, EVERYTHING), weight);
  if (blocked(origin, glanceDirection, FAR, EVERYTHING)) return splat(0);
  return scale(lookAtSky(glanceDirection), weight);
}
