// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// @shared
// The baker's kernel. Each export takes its thread's scratch area, where it finds its input and
// leaves its output, and the address of the job: the addresses of the BVH, tables, texels and sky,
// the number of bounces, and the density from which a light counts as small.
import { hitDistance, hitFront, hitInstance, hitTriangle } from "./_bvh_trace.as.ts";
import { glance, glanceDirection } from "./_path_glance.as.ts";
import { configure, tracePath } from "./_path_integrator.as.ts";
import {
  CASTERS,
  DOUBLE_SIDED,
  EVERYTHING,
  PATHS_PER_GLANCE,
  RUN_RESULT_WORDS,
  RUN_WORDS,
  SCRATCH_BYTES,
} from "./_path_layout.as.ts";
import {
  add,
  dot,
  largest,
  onSphere,
  scale,
  splat,
  vec3,
  wOf,
  xOf,
  xyz,
  yOf,
  zOf,
} from "./_path_math.as.ts";
import { illuminate, lightDirection, lightDistance } from "./_path_punctual.as.ts";
import { closest, openRays, saltRays, transmittance } from "./_path_ray.as.ts";
import { hash, reverseBits, sobol, units } from "./_path_sampler.as.ts";
import { flagsOf, instanceRow, surfaceRow, triangleRow } from "./_path_surface.as.ts";
import { openTables } from "./_path_tables.as.ts";

function open(scratch: usize, job: usize): void {
  openTables(job);
  openRays(scratch + SCRATCH_BYTES);
  configure(load<u32>(job, 16), load<f32>(job, 20));
}

/** The point of a face of the cube whose coordinates there are s and t, from -1 to 1. */
// @inline
function onFace(face: u32, s: f32, t: f32): v128 {
  const side: f32 = face & 1 ? -1 : 1;
  if (face < 2) return vec3(side, -t, -side * s);
  return face < 4 ? vec3(s, side, side * t) : vec3(side * s, -t, side);
}

/**
 * For each texel in a range, the sum of its weighted samples and, fourth, of their weights. The input
 * is x, y, z, seed, size, first texel, first sample, texel count, sample count.
 */
export function traceTexels(scratch: usize, job: usize): void {
  open(scratch, job);
  const origin = xyz(v128.load(scratch)),
    seed = load<u32>(scratch, 12),
    size = load<u32>(scratch, 16);
  const firstTexel = load<u32>(scratch, 20), firstSample = load<u32>(scratch, 24);
  const texels = load<u32>(scratch, 28), samples = load<u32>(scratch, 32);
  const step: f32 = 2 / <f32> size;
  for (let i: u32 = 0; i < texels; i++) {
    const texel = firstTexel + i, line = texel / size, texelSeed = hash(seed + texel);
    const x = <f32> (texel % size), y = <f32> (line % size), face = line / size;
    let total = splat(0);
    for (let sample = firstSample; sample < firstSample + samples; sample++) {
      const reversed = reverseBits(sample), random = units(sobol(reversed, texelSeed));
      const point = onFace(face, (x + xOf(random)) * step - 1, (y + yOf(random)) * step - 1);
      const shrink: f32 = 1 / sqrt<f32>(dot(point, point));
      const radiance = tracePath(origin, scale(point, shrink), reversed, texelSeed);
      // The weight is the solid angle that a patch of the face has there.
      total = add(total, scale(f32x4.replace_lane(radiance, 3, 1), shrink * shrink * shrink));
    }
    v128.store(scratch + (i << 4), total);
  }
}

/** Adds a colour, times each of nine polynomials of a direction, to nine vectors. */
// @inline
function project(sums: usize, direction: v128, color: v128): void {
  const x = xOf(direction), y = yOf(direction), z = zOf(direction);
  v128.store(sums, add(v128.load(sums), color));
  v128.store(sums, add(v128.load(sums, 16), scale(color, y)), 16);
  v128.store(sums, add(v128.load(sums, 32), scale(color, z)), 32);
  v128.store(sums, add(v128.load(sums, 48), scale(color, x)), 48);
  v128.store(sums, add(v128.load(sums, 64), scale(color, x * y)), 64);
  v128.store(sums, add(v128.load(sums, 80), scale(color, y * z)), 80);
  v128.store(sums, add(v128.load(sums, 96), scale(color, 3 * z * z - 1)), 96);
  v128.store(sums, add(v128.load(sums, 112), scale(color, x * z)), 112);
  v128.store(sums, add(v128.load(sums, 128), scale(color, x * x - y * y)), 128);
}

/** Traces runs of probes' samples. The last is done first, as results overwrite the input. */
export function traceRuns(scratch: usize, job: usize, count: i32): void {
  open(scratch, job);
  const glanceWeight = <f32> (PATHS_PER_GLANCE / (4 * Math.PI));
  for (let i = count - 1; i >= 0; i--) {
    const run = scratch + i * RUN_WORDS * 4, sums = scratch + i * RUN_RESULT_WORDS * 4;
    const origin = xyz(v128.load(run)), seed = load<u32>(run, 12);
    const first = load<u32>(run, 16), end = first + load<u32>(run, 20);
    memory.fill(sums, 0, RUN_RESULT_WORDS * 4);
    for (let sample = first; sample < end; sample++) {
      const reversed = reverseBits(sample), random = units(sobol(reversed, seed));
      const direction = onSphere(1 - 2 * xOf(random), yOf(random));
      project(sums, direction, tracePath(origin, direction, reversed, seed));
    }
    for (let sample = first / PATHS_PER_GLANCE; sample < end / PATHS_PER_GLANCE; sample++) {
      for (let atSky = 0; atSky < 2; atSky++) {
        const light = glance(origin, sample, seed, atSky == 1);
        if (largest(light) > 0) project(sums, glanceDirection, scale(light, glanceWeight));
      }
    }
  }
}

/**
 * Two glances from a point for each sample in a range. Each that finds light gives a vector of
 * direction and one of light. Returns the bytes written.
 */
export function traceGlances(scratch: usize, job: usize, seed: u32, first: u32, count: u32): usize {
  open(scratch, job);
  const origin = xyz(v128.load(scratch));
  let record = scratch;
  for (let i: u32 = 0; i < count * 2; i++) {
    const light = glance(origin, first + (i >> 1), seed, (i & 1) == 1);
    if (!(largest(light) > 0)) continue;
    v128.store(record, glanceDirection);
    v128.store(record, light, 16);
    record += 32;
  }
  return record - scratch;
}

/** For each punctual light in a range: its direction from a point, and the irradiance it gives. */
export function traceLights(scratch: usize, job: usize, first: u32, count: u32): void {
  open(scratch, job);
  const point = xyz(v128.load(scratch));
  for (let i: u32 = 0; i < count; i++) {
    const irradiance = illuminate(first + i, point);
    const passed = largest(irradiance) > 0
      ? transmittance(point, lightDirection, lightDistance, CASTERS)
      : 0;
    v128.store(scratch + (i << 5), lightDirection);
    v128.store(scratch + (i << 5), scale(irradiance, passed), 16);
  }
}

/**
 * Casts the same rays from each of some places. The input is the rays (origin, 0, unit direction,
 * length) and then a vector for each place, to add to their origins. A ray gives two floats: the
 * distance to a hit or its length, and what it met: 0 nothing, 1 a front, 2 a back, 3 a double-sided
 * back. Input and output may each fill half of scratch.
 */
export function survey(scratch: usize, job: usize, rayCount: u32, placeCount: u32): void {
  open(scratch, job);
  const rays = scratch + SCRATCH_BYTES / 2, places = rays + (rayCount << 5);
  memory.copy(rays, scratch, (rayCount << 5) + (placeCount << 4));
  for (let i: u32 = 0; i < rayCount * placeCount; i++) {
    const at = rays + ((i % rayCount) << 5), ray = v128.load(at, 16);
    const origin = add(v128.load(at), v128.load(places + ((i / rayCount) << 4)));
    let distance = wOf(ray), met: f32 = 0;
    saltRays(hash(<u32> i32x4.extract_lane(ray, 0)));
    if (closest(origin, xyz(ray), distance, EVERYTHING)) {
      const instance = instanceRow(hitInstance), triangle = triangleRow(instance, hitTriangle);
      distance = hitDistance;
      if (hitFront) met = 1;
      else met = flagsOf(surfaceRow(instance, triangle)) & DOUBLE_SIDED ? 3 : 2;
    }
    store<f32>(scratch + (i << 3), distance);
    store<f32>(scratch + (i << 3), met, 4);
  }
}
