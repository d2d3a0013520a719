// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// Emitting triangles: points drawn on them by power, and the light that those points give.
import { hitInstance, hitTriangle } from "./_bvh_trace.as.ts";
import {
  CASTS_NO_SHADOW,
  EMITTER_CHOICE,
  EMITTER_COUNT,
  EMITTERS,
  EVERYTHING,
} from "./_path_layout.as.ts";
import { dot, scale, splat, sub, yOf } from "./_path_math.as.ts";
import { closest } from "./_path_ray.as.ts";
import {
  areaNormal,
  emission,
  flagsOf,
  instanceRow,
  locate,
  position,
  triangleRow,
} from "./_path_surface.as.ts";
import { chance, choose, field, remainder, row, word } from "./_path_tables.as.ts";

// What `sampleEmitter` drew.
export let emitterDirection: v128 = f32x4(0, 0, 0, 0);
let drawnDistance: f32 = 0;
let drawnSurface: u32 = 0;
let drawnTriangle: u32 = 0;
let drawnU: f32 = 0;
let drawnV: f32 = 0;

/** The density, per steradian, with which `sampleEmitter` gives the point just located. */
// @inline
export function emitterDensity(surface: u32, triangle: u32, direction: v128, distance: f32): f32 {
  const entry = field(surface + 4, 0) + triangle - field(surface + 3, 2);
  const share = yOf(row(surface + 4)) * chance(entry);
  return share > 0 ? share * 2 * distance * distance / abs<f32>(dot(areaNormal, direction)) : 0;
}

/** Draws a point from two sets of 31 random bits, and gives its density as seen from `origin`. */
// @inline
export function sampleEmitter(origin: v128, surfaceBits: u32, triangleBits: u32): f32 {
  const surfaces = word(EMITTER_CHOICE),
    emitter = choose(surfaces, word(EMITTER_COUNT), surfaceBits);
  const surface = word(word(EMITTERS) + emitter), triangles = field(surface + 4, 0);
  const index = choose(triangles, field(surface + 3, 3), triangleBits);
  const reach = sqrt<f32>(remainder(triangles + index, triangleBits));
  drawnSurface = surface;
  drawnTriangle = field(surface + 3, 2) + index;
  drawnU = reach * remainder(surfaces + emitter, surfaceBits);
  drawnV = reach - drawnU;
  locate(instanceRow(field(surface + 2, 3)), drawnTriangle, drawnU, drawnV);
  const toPoint = sub(position, origin);
  drawnDistance = sqrt<f32>(dot(toPoint, toPoint));
  emitterDirection = scale(toPoint, 1 / drawnDistance);
  return emitterDensity(surface, drawnTriangle, emitterDirection, drawnDistance);
}

/**
 * The radiance that reaches `origin` from the point last drawn. The ray has to end on that very
 * triangle, so of two that coincide only the one that other rays see gives light.
 */
// @inline
export function lightFromEmitter(origin: v128, mask: u32): v128 {
  if (flagsOf(drawnSurface) & CASTS_NO_SHADOW) mask = EVERYTHING;
  const reached = closest(origin, emitterDirection, drawnDistance * 1.01, mask) &&
    hitInstance == field(drawnSurface + 2, 3) &&
    triangleRow(instanceRow(hitInstance), hitTriangle) == drawnTriangle;
  return reached ? emission(drawnSurface, drawnTriangle, drawnU, drawnV) : splat(0);
}
