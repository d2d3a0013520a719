// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// The path tracer. `gpu/_path_wgsl.ts` is the same model in WGSL; docs/baking.md explains it.
import { hitDistance, hitInstance, hitTriangle, hitU, hitV } from "./_bvh_trace.as.ts";
import {
  emitterDensity,
  emitterDirection,
  emitterIsNear,
  lightFromEmitter,
  sampleEmitter,
  towardsEmitters,
} from "./_path_emitters.as.ts";
import {
  CASTERS,
  CASTS_NO_SHADOW,
  EMITS,
  EMITTER_COUNT,
  EVERYTHING,
  LIGHT_COUNT,
  ROULETTE,
  SKY_COLOR,
  SKY_COLUMNS,
  SKY_WIDTH,
  SMOOTH,
  UNLIT,
} from "./_path_layout.as.ts";
import {
  add,
  circle,
  dot,
  largest,
  mul,
  normalize,
  PI,
  positive,
  saturate,
  scale,
  splat,
  sub,
  sum,
  vec3,
  wOf,
  xOf,
  xyz,
  yOf,
  zOf,
} from "./_path_math.as.ts";
import { illuminate, lightDirection, lightDistance, lightStride } from "./_path_punctual.as.ts";
import { blocked, closest, FAR, saltRays } from "./_path_ray.as.ts";
import { hash, sobol, units } from "./_path_sampler.as.ts";
import { lookAtSky, sampleSky, skyDensity } from "./_path_sky.as.ts";
import {
  areaNormal,
  baseColor,
  emission,
  flagsOf,
  instanceRow,
  liftedPosition,
  locate,
  shadingNormal,
  surfaceRow,
  triangleRow,
} from "./_path_surface.as.ts";
import { row, word } from "./_path_tables.as.ts";

let maxBounces: u32 = 0;
let smallLight: f32 = 0;
let lightCount: u32 = 0;
let hasEmitters = false;
let samplesSky = false;
let hasSky = false;
/** Whether the point being shaded has a shading normal apart from its flat one. */
let smooth = false;

/** Lights that are drawn with a density above `smallLightDensity` are left to `glance`. */
export function configure(bounces: u32, smallLightDensity: f32): void {
  maxBounces = bounces;
  smallLight = smallLightDensity;
  lightCount = word(LIGHT_COUNT);
  hasEmitters = word(EMITTER_COUNT) > 0;
  samplesSky = word(SKY_COLUMNS) > 0;
  hasSky = word(SKY_WIDTH) > 0 || sum(row(SKY_COLOR)) > 0;
}

/** The share of a light that the probe's own rays count; sampling the lights counts the rest. */
// @inline
export function probeShare(lightDensity: f32): f32 {
  const ratio = smallLight / lightDensity;
  return ratio < 1 ? ratio * ratio : 1;
}

/** The power heuristic: the share of the technique with density `own`. */
// @inline
function share(own: f32, other: f32): f32 {
  const ratio = other / own;
  return 1 / (1 + ratio * ratio);
}

/** The light that a ray finds at its end. `density` is the ray's own, or 0 for a probe's ray. */
// @inline
function found(hit: bool, origin: v128, direction: v128, density: f32): v128 {
  let light: v128, lightDensity: f32;
  if (hit) {
    const instance = instanceRow(hitInstance), triangle = triangleRow(instance, hitTriangle);
    const surface = surfaceRow(instance, triangle);
    locate(instance, triangle, hitU, hitV);
    if (!(flagsOf(surface) & EMITS)) return splat(0);
    light = emission(surface, triangle, hitU, hitV);
    lightDensity = emitterDensity(surface, triangle, origin, direction, hitDistance);
  } else {
    light = lookAtSky(direction);
    lightDensity = skyDensity;
  }
  return scale(light, density > 0 ? share(density, lightDensity) : probeShare(lightDensity));
}

/**
 * The density of reflecting into a direction, which is also the reflectance of white times the
 * cosine. What a tilted shading normal sends into the surface is mirrored out again, so that smooth
 * shading neither loses nor gains energy.
 */
// @inline
function reflectance(direction: v128, flat: v128, shading: v128): f32 {
  const height = dot(direction, flat);
  if (!smooth) return positive(height) * (1 / PI);
  if (!(height > 0)) return 0;
  const cosine = dot(direction, shading);
  return (positive(cosine) + positive(cosine - 2 * height * dot(flat, shading))) * (1 / PI);
}

/** Draws a direction with the density that `reflectance` gives. */
// @inline
function reflect(flat: v128, shading: v128, u: f32, turn: v128): v128 {
  const x = xOf(shading), y = yOf(shading), z = zOf(shading);
  const sign = copysign<f32>(1, z), a: f32 = -1 / (sign + z), b = x * y * a;
  const tangent = vec3(1 + sign * x * x * a, sign * b, -sign * x);
  const bitangent = vec3(b, sign + y * y * a, -y);
  const disc = scale(turn, sqrt<f32>(u));
  const across = add(scale(tangent, xOf(disc)), scale(bitangent, yOf(disc)));
  const direction = add(across, scale(shading, sqrt<f32>(1 - u)));
  return !smooth ? direction : add(direction, scale(flat, 2 * positive(-dot(direction, flat))));
}

/** Picks one punctual light in proportion to what it would give unshadowed, and tests that one. */
// @inline
function fromLights(origin: v128, flat: v128, shading: v128, random: v128): v128 {
  const stride = lightStride();
  let pick = xOf(random), total: f32 = 0, distance: f32 = 0;
  let color = splat(0), direction = splat(0);
  for (let i = <u32> (yOf(random) * <f32> stride); i < lightCount; i += stride) {
    const irradiance = illuminate(i, origin);
    const light = scale(irradiance, reflectance(lightDirection, flat, shading)),
      weight = sum(light);
    if (!(weight > 0)) continue;
    total += weight;
    const odds = weight / total;
    if (pick < odds || odds == 1) {
      pick /= odds;
      color = scale(light, 1 / weight);
      direction = lightDirection;
      distance = lightDistance;
    } else pick = (pick - odds) / (1 - odds);
  }
  if (total == 0 || blocked(origin, direction, distance, CASTERS)) return splat(0);
  return scale(color, total * <f32> stride);
}

/**
 * Close to an emitter, it matters much which of its triangles is drawn. So a sample has a twin from
 * the surface's other half, and if both are near they are averaged. That rule is the same from either
 * side, which keeps it free of bias.
 */
// @inline
function fromEmitters(origin: v128, flat: v128, shading: v128, a: u32, b: u32): v128 {
  let total = splat(0);
  for (let twin: u32 = 0; twin < 2; twin++) {
    const density = sampleEmitter(origin, a, b ^ (twin << 30));
    if (twin && !emitterIsNear) return total;
    const own = reflectance(emitterDirection, flat, shading);
    if (density > 0 && density < Infinity && own > 0) {
      const weight = own / density * share(density, own);
      total = add(total, scale(lightFromEmitter(origin, CASTERS), weight));
    }
    if (!emitterIsNear) return total;
  }
  return scale(total, 0.5);
}

// @inline
function fromSky(origin: v128, flat: v128, shading: v128, a: u32, b: u32): v128 {
  const direction = sampleSky(a, b), density = skyDensity;
  const own = reflectance(direction, flat, shading);
  if (own == 0 || blocked(origin, direction, FAR, CASTERS)) return splat(0);
  return scale(lookAtSky(direction), own / density * share(density, own));
}

/** The light behind a shape that casts no shadow. */
function behind(origin: v128, direction: v128, density: f32): v128 {
  return found(closest(origin, direction, FAR, CASTERS), origin, direction, density);
}

/** One estimate of the radiance that reaches a probe from a unit direction. */
export function tracePath(origin: v128, direction: v128, reversed: u32, seed: u32): v128 {
  let radiance = splat(0), throughput = vec3(1, 1, 1), density: f32 = 0;
  // Work that a ray does not wait for is put before it, where the processor overlaps the two.
  for (let bounce: u32 = 0;; bounce++) {
    // A path's last ray can only find light, so it is not cast where there is none.
    if (bounce == maxBounces && !hasSky && !(hasEmitters && towardsEmitters(origin, direction))) {
      break;
    }
    seed = hash(seed + 0x9e3779b9);
    saltRays(hash(seed ^ reversed));
    const bits = sobol(reversed, seed), random = units(bits), turn = circle(wOf(random));
    const hit = closest(origin, direction, FAR, EVERYTHING);
    radiance = add(radiance, mul(throughput, found(hit, origin, direction, density)));
    if (!hit) break;

    const instance = instanceRow(hitInstance), triangle = triangleRow(instance, hitTriangle);
    const surface = surfaceRow(instance, triangle), flags = flagsOf(surface), u = hitU, v = hitV;
    const facing = v128.and(splat(-dot(areaNormal, direction)), i32x4.splat(1 << 31));
    const flat = v128.xor(normalize(areaNormal), facing), point = liftedPosition(flat);
    if (flags & CASTS_NO_SHADOW && bounce) {
      radiance = add(radiance, mul(throughput, behind(origin, direction, density)));
    }
    if (bounce == maxBounces || flags & UNLIT) break;
    throughput = mul(throughput, xyz(baseColor(surface, triangle, u, v)));
    const strength = largest(throughput);
    if (!(strength > 0)) break;

    // Russian roulette: a dim path goes on less often, and then counts for more. The number that
    // decides it is stretched and used again, which keeps the survivors evenly spread.
    const survival = bounce ? saturate(strength * <f32> ROULETTE) : <f32> 1,
      boost: f32 = 1 / survival;
    smooth = (flags & SMOOTH) != 0;
    const shading = smooth ? shadingNormal(instance, triangle, u, v, flat) : flat;
    origin = point;
    direction = reflect(flat, shading, saturate(zOf(random) * boost), turn);
    density = zOf(random) < survival ? reflectance(direction, flat, shading) : 0;

    const a = <u32> i32x4.extract_lane(bits, 0) >> 1, b = <u32> i32x4.extract_lane(bits, 1) >> 1;
    let direct = splat(0);
    if (lightCount) {
      const picks = lightCount > 1 ? units(sobol(reversed, hash(seed))) : splat(0);
      direct = fromLights(point, flat, shading, picks);
    }
    if (hasEmitters) direct = add(direct, fromEmitters(point, flat, shading, a, b));
    if (samplesSky) direct = add(direct, fromSky(point, flat, shading, a, b));
    radiance = add(radiance, mul(throughput, direct));
    if (!(density > 0)) break;
    throughput = scale(throughput, boost);
  }
  // Only a degenerate triangle or a texture of NaN makes a path that is not finite.
  return v128.and(xyz(radiance), f32x4.eq(sub(radiance, radiance), splat(0)));
}
