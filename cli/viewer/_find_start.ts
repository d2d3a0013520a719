// Finds where to stand in a scene, by looking around from many points.
import type { Box } from "../../geometry/box.ts";
import type { Vec3 } from "../../geometry/mesh.ts";
import { scatter, surveyDirections } from "../../lighting/survey.ts";
import { Camera } from "./_camera.ts";
import type { SurfaceHit, Surfaces } from "./_surfaces.ts";
import { THREE } from "./_three.ts";
import { advance, between, DOWN, heading, quantile, UP } from "./_vectors.ts";
import type { Place } from "./view_data.ts";

/** Eyes are this high, in a scene that is measured in metres. */
export const EYE_HEIGHT = 1.6;

/** A point with so much around it is in a room or a courtyard. */
export const INDOORS = 0.55;

const POINTS = 80, FINALISTS = 16, HEADINGS = 16;

/** What the search is given. */
export interface Search {
  surfaces: Surfaces;
  /** What is worth seeing. */
  box: Box;
  /** How bright a point of a surface is. */
  brightness(hit: SurfaceHit): number;
}

/** What a point sees around it. */
export interface Surroundings {
  point: Vec3;
  hits: SurfaceHit[];
  /** How surely it is in a room, and not in the open or in a solid, from 0 to 1. */
  indoors: number;
  /** The usual distance to a surface. */
  size: number;
  /** The usual distance to what is overhead and underfoot, added up. */
  height: number;
}

/** Looks in all directions from a point. */
export function lookAround(surfaces: Surfaces, point: Vec3): Surroundings {
  const directions = surveyDirections();
  const all = directions.map((direction) => surfaces.cast({ origin: point, direction }));
  const hits = all.filter((hit) => !!hit);
  const backs = hits.filter(({ frontFace, mesh }) =>
    !frontFace && mesh.material.side !== THREE.DoubleSide
  );
  const [above, below] = [1, -1].map((sign) => {
    const half = all.filter((_, i) => directions[i][1] * sign > 0.1);
    return half.filter(Boolean).length / half.length;
  });
  const rise = (sign: number): number => {
    const steep = all.filter((_, i) => directions[i][1] * sign > 0.8);
    return quantile(steep.map((hit) => hit ? Math.abs(hit.point[1] - point[1]) : Infinity), 0.7)!;
  };
  return {
    point,
    hits,
    indoors: Math.min(above, below) * Math.max(1 - 3 * backs.length / all.length, 0),
    size: quantile(hits.map(({ distance }) => distance), 0.5) ?? 0,
    height: rise(1) + rise(-1),
  };
}

/** How high eyes are in a room: a person's, unless it is clearly not measured in metres. */
export function eyeHeightIn({ height, size }: Surroundings): number {
  const room = height < Infinity ? height : size * 2;
  return room > 2.1 && room < 60 ? EYE_HEIGHT : room * 0.5;
}

/** The same place at eye height, if it has a floor. */
function onFoot(surfaces: Surfaces, around: Surroundings): Surroundings {
  const floor = surfaces.reach(around.point, DOWN), ceiling = surfaces.reach(around.point, UP);
  if (floor === Infinity) return around;
  const height = Math.min(eyeHeightIn(around), (floor + ceiling) * 0.8);
  return lookAround(surfaces, advance(around.point, UP, height - floor));
}

/** The view along a heading from as far back as the floor goes, and its worth: depth and variety. */
function viewAlong(surfaces: Surfaces, { point, size }: Surroundings, yaw: number) {
  const back = heading(yaw + Math.PI),
    room = Math.min(surfaces.reach(point, back) * 0.85, size * 2);
  const height = surfaces.reach(point, DOWN);
  const position = [1, 0.5].map((share) => advance(point, back, room * share))
    .find((place) => Math.abs(Math.log2(surfaces.reach(place, DOWN) / height)) < 1) ?? point;
  const camera = Object.assign(new Camera(), { yaw, pitch: -0.08 });
  const seen = new Set<string>();
  let nearness = 0;
  for (let i = 0; i < 24; i++) {
    const way = camera.ray([i % 8 + 0.5, Math.floor(i / 8) * 1.5 + 1], { width: 8, height: 5 });
    const hit = surfaces.cast({ origin: position, direction: way }),
      reach = hit?.distance ?? Infinity;
    seen.add(`${hit?.shape.name} ${hit?.normal.map((part) => Math.round(part * 3))}`);
    // Open air is nothing to look at, and a wall in one's face even less.
    nearness += 1 / (reach < size * 20 ? reach : size);
  }
  return { position, direction: camera.forward, worth: Math.sqrt(seen.size) / nearness };
}

/** The view of the scene's largest lit room; none if it has no room. `hints` are tried too. */
export function findStart(
  { surfaces, box, brightness }: Search,
  hints: Vec3[],
): Omit<Place, "name"> | undefined {
  // What is much smaller than the scene is a nook, or the inside of a thing.
  const least = Math.hypot(...between(box.min, box.max)) / 200;
  const roominess = ({ indoors, size, hits }: Surroundings): number => {
    const near = quantile(hits.map(({ distance }) => distance), 0.1) ?? 0;
    return indoors < INDOORS || size < least ? 0 : Math.min(indoors, 0.8) * Math.sqrt(size * near);
  };
  const ranked = [...hints, ...scatter(box, POINTS)].map((point) => lookAround(surfaces, point))
    .filter(roominess).sort((a, b) => roominess(b) - roominess(a));
  const finalists = ranked.slice(0, FINALISTS).map((around) => onFoot(surfaces, around))
    .filter(roominess).map((around) => {
      const sample = around.hits.filter((_, i) => i % 3 === 0);
      return { around, light: quantile(sample.map(brightness), 0.6) ?? 0 };
    });
  const brightest = Math.max(...finalists.map(({ light }) => light)) || 1;
  // Past a tenth of the brightest room's light, more does not make a room a better start.
  const score = ({ around, light }: typeof finalists[number]): number =>
    roominess(around) * (Math.min(light / brightest, 0.1) + 1e-3);
  finalists.sort((a, b) => score(b) - score(a));
  const views = finalists.slice(0, 10).filter((it) => score(it) >= score(finalists[0]) * 0.3)
    .flatMap(({ around }) =>
      Array.from(
        { length: HEADINGS },
        (_, i) => viewAlong(surfaces, around, i / HEADINGS * 2 * Math.PI),
      )
    );
  return views.sort((a, b) => b.worth - a.worth)[0];
}
