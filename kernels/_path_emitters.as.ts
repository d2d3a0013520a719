// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// Emitting triangles: one is drawn by power, then a direction to it. A far one is sampled by area.
// A near one is sampled by solid angle, as its area would give weights of 1 / distance².
import { hitInstance, hitTriangle, hitU, hitV } from "./_bvh_trace.as.ts";
import {
  CASTS_NO_SHADOW,
  EMITTER_BOX,
  EMITTER_CHOICE,
  EMITTER_COUNT,
  EMITTERS,
  EVERYTHING,
} from "./_path_layout.as.ts";
import {
  add,
  angles,
  circle,
  cross,
  dot,
  largest,
  normalize,
  PI,
  positive,
  scale,
  splat,
  sub,
  xOf,
  yOf,
} from "./_path_math.as.ts";
import { closest, FAR } from "./_path_ray.as.ts";
import {
  areaNormal,
  corner,
  edgeU,
  edgeV,
  emission,
  flagsOf,
  instanceRow,
  locate,
  position,
  triangleRow,
} from "./_path_surface.as.ts";
import { chance, choose, field, remainder, row, word } from "./_path_tables.as.ts";

/** Below this many steradians, single precision cannot sample a solid angle evenly. */
const LEAST_SOLID_ANGLE: f32 = 0.01;

// What `sampleEmitter` drew.
export let emitterDirection: v128 = f32x4(0, 0, 0, 0);
export let emitterIsNear = false;
let drawnReach: f32 = 0;
let drawnSurface: u32 = 0;
let drawnTriangle: u32 = 0;

// The directions to the corners that `nearSolidAngle` measured, and the volume that they span.
let toA: v128 = f32x4(0, 0, 0, 0);
let toB: v128 = f32x4(0, 0, 0, 0);
let toC: v128 = f32x4(0, 0, 0, 0);
let volume: f32 = 0;

/** False if a ray surely misses the box around the emitters. */
// @inline
export function towardsEmitters(origin: v128, direction: v128): bool {
  const low = f32x4.div(sub(row(EMITTER_BOX), origin), direction);
  const high = f32x4.div(sub(row(EMITTER_BOX + 1), origin), direction);
  const entry = positive(largest(f32x4.pmin(low, high)));
  return !(entry > -largest(f32x4.neg(f32x4.pmax(low, high))));
}

/** The solid angle of the located triangle, if it is to be sampled by that; otherwise 0. */
// @inline
function nearSolidAngle(origin: v128): f32 {
  const a = sub(corner, origin), toMiddle = add(a, scale(add(edgeU, edgeV), <f32> (1.0 / 3)));
  if (dot(toMiddle, toMiddle) * 3 > dot(edgeU, edgeU) + dot(edgeV, edgeV)) return 0;
  toA = normalize(a);
  toB = normalize(add(a, edgeU));
  toC = normalize(add(a, edgeV));
  volume = abs<f32>(dot(toA, cross(toB, toC)));
  // Van Oosterom and Strackee's formula.
  const base: f32 = 1 + dot(toA, toB) + dot(add(toA, toB), toC);
  const solidAngle: f32 = 2 * xOf(angles(splat(volume), splat(base)));
  return solidAngle > LEAST_SOLID_ANGLE && volume > 1e-5 ? solidAngle : 0;
}

/** Arvo's method, in Peters' form: cuts off a part of the solid angle, then picks along the cut. */
// @inline
function withinSolidAngle(part: f32, along: f32): v128 {
  const half = circle(part * (0.25 / PI)), cosine = xOf(half), sine = yOf(half);
  const weightA = volume * cosine - dot(add(toA, toB), toC) * sine;
  const mirror = add(scale(toA, weightA), scale(toC, sine + dot(toA, toB) * sine));
  const end = sub(scale(mirror, dot(toA, mirror) * 2 / dot(mirror, mirror)), toA);
  const spread = dot(toB, end), height: f32 = 1 + (spread - 1) * along;
  const ratio = sqrt<f32>(positive(along * (1 + height) / (1 + spread)));
  return normalize(add(scale(toB, height - ratio * spread), scale(end, ratio)));
}

// @inline
function triangleChance(surface: u32, triangle: u32): f32 {
  return yOf(row(surface + 4)) * chance(field(surface + 4, 0) + triangle - field(surface + 3, 2));
}

// @inline
function areaDensity(direction: v128, distance: f32): f32 {
  return distance * distance * 2 / abs<f32>(dot(areaNormal, direction));
}

/** The density, per steradian, with which `sampleEmitter` gives the point just located. */
// @inline
export function emitterDensity(
  surface: u32,
  triangle: u32,
  origin: v128,
  direction: v128,
  distance: f32,
): f32 {
  const share = triangleChance(surface, triangle);
  if (!(share > 0)) return 0;
  const solidAngle = nearSolidAngle(origin);
  return solidAngle > 0 ? share / solidAngle : share * areaDensity(direction, distance);
}

/** Draws a direction from two sets of 31 random bits, and gives its density. */
// @inline
export function sampleEmitter(origin: v128, surfaceBits: u32, triangleBits: u32): f32 {
  const surfaces = word(EMITTER_CHOICE),
    emitter = choose(surfaces, word(EMITTER_COUNT), surfaceBits);
  const surface = word(word(EMITTERS) + emitter), triangles = field(surface + 4, 0);
  const index = choose(triangles, field(surface + 3, 3), triangleBits);
  const u = remainder(surfaces + emitter, surfaceBits),
    v = remainder(triangles + index, triangleBits);
  const reach = sqrt<f32>(v);
  drawnSurface = surface;
  drawnTriangle = field(surface + 3, 2) + index;
  locate(instanceRow(field(surface + 2, 3)), drawnTriangle, reach * u, reach - reach * u);
  const share = triangleChance(surface, drawnTriangle), solidAngle = nearSolidAngle(origin);
  emitterIsNear = solidAngle > 0;
  if (emitterIsNear) {
    emitterDirection = withinSolidAngle(solidAngle * u, v);
    drawnReach = FAR;
    return share / solidAngle;
  }
  const toPoint = sub(position, origin), distance = sqrt<f32>(dot(toPoint, toPoint));
  emitterDirection = scale(toPoint, 1 / distance);
  drawnReach = distance * 1.01;
  return share * areaDensity(emitterDirection, distance);
}

/**
 * The radiance that reaches `origin` from the direction last drawn. The ray has to end on that very
 * triangle, so of two that coincide only the one that other rays see gives light.
 */
// @inline
export function lightFromEmitter(origin: v128, mask: u32): v128 {
  if (flagsOf(drawnSurface) & CASTS_NO_SHADOW) mask = EVERYTHING;
  const reached = closest(origin, emitterDirection, drawnReach, mask) &&
    hitInstance == field(drawnSurface + 2, 3) &&
    triangleRow(instanceRow(hitInstance), hitTriangle) == drawnTriangle;
  return reached ? emission(drawnSurface, drawnTriangle, hitU, hitV) : splat(0);
}
