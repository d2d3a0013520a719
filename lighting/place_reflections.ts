// @internal Shared between modules; no part of the public API.
// Finds a place for a cube map in each room of a scene.
import { type Box, boxContainsPoint, isEmptyBox } from "../geometry/box.ts";
import type { Vec3 } from "../geometry/mesh.ts";
import type { Scene } from "../scene/scene.ts";
import { castRays } from "./_cast_rays.ts";
import { ROOFED, roomAround } from "./_room_around.ts";
import type { TraceOptions } from "./bake_options.ts";
import { BAKE_LIMITS } from "./check_bake_options.ts";
import { detailBounds } from "./detail_bounds.ts";
import { openSides } from "./grid_for.ts";
import { type Stage, withStage } from "./stage.ts";
import { middleOf, scatter, survey, SURVEY_RAYS, surveyDirections, type View } from "./survey.ts";
import { distance } from "./triples.ts";

const POINTS = 2048, MOST_TRIES = 128;
/** A room is at least this share of the most open one, and shares at most this much with another. */
const LEAST_VOLUME = 0.01, MOST_SHARED = 0.7;

interface Room {
  position: Vec3;
  box: Box;
}

/** The volume that two boxes share. */
function shared(a: Box, b: Box = a): number {
  const side = (i: number): number => Math.min(a.max[i], b.max[i]) - Math.max(a.min[i], b.min[i]);
  return Math.max(side(0), 0) * Math.max(side(1), 0) * Math.max(side(2), 0);
}

/** For each of some points, whether nothing stands between it and an eye. */
async function inSight(stage: Stage, eye: Vec3, points: Vec3[]): Promise<boolean[]> {
  const lengths = points.map((point) => distance(eye, point));
  const rays = points.flatMap((point, i) => [
    ...stage.local(eye),
    ...point.map((at, axis) => lengths[i] ? (at - eye[axis]) / lengths[i] : +!axis),
  ]);
  const reached = await castRays(stage, Float32Array.from(rays));
  return lengths.map((length, i) => reached[i] >= length);
}

/** Points in the air indoors, each with its distance from all surfaces; the most open first. */
async function indoorPoints(stage: Stage, bounds: Box): Promise<[Vec3, number][]> {
  const points = scatter(bounds, POINTS), reach = distance(bounds.min, bounds.max);
  const views = await survey(stage, points, reach), ways = surveyDirections();
  const isRoofed = ({ distances }: View): boolean =>
    distances.filter((far, ray) => ways[ray][1] > 0 && far < reach * 0.999).length >
      SURVEY_RAYS / 2 * ROOFED;
  const roofed = [...views.keys()].filter((i) => isRoofed(views[i]));
  // Backs show a solid, unless all that is enclosed has them: then it is a room wound outwards.
  const free = roofed.filter((i) => views[i].anyBacks < 0.2);
  return (free.length > roofed.length * 0.1 ? free : roofed)
    .sort((a, b) => views[b].nearest - views[a].nearest).map((i) => [points[i], views[i].nearest]);
}

/** The room around a point, from its middle if that is in the open. */
async function roomFrom(
  stage: Stage,
  [point, clearance]: [Vec3, number],
): Promise<Room | undefined> {
  const box = await roomAround(stage, point);
  if (!box) return undefined;
  const middle = middleOf(box), [{ nearest }] = await survey(stage, [middle], clearance);
  const isOpen = nearest > clearance / 2 && (await inSight(stage, point, [middle]))[0];
  const better = isOpen && await roomAround(stage, middle);
  return better ? { position: middle, box: better } : { position: point, box };
}

/** The rooms that are not among those given, the largest first. */
async function findRooms(stage: Stage, bounds: Box, given: Room[]): Promise<Room[]> {
  let points = await indoorPoints(stage, bounds);
  const rooms: Room[] = [];
  for (let tries = 0; points.length && tries < MOST_TRIES; tries++) {
    const room = await roomFrom(stage, points.shift()!);
    if (!room) continue;
    const seen = await inSight(stage, room.position, points.map(([point]) => point));
    points = points.filter(([point], i) => !seen[i] || !boxContainsPoint(room.box, point));
    rooms.push(room);
  }
  // What is found late is seen from behind furniture or from a window, and is the less to be trusted.
  const kept = [...given];
  for (const room of rooms) {
    const isSame = ({ box }: Room): boolean =>
      shared(box, room.box) > Math.min(shared(box), shared(room.box)) * MOST_SHARED;
    if (shared(room.box) >= shared(rooms[0].box) * LEAST_VOLUME && !kept.some(isSame)) {
      kept.push(room);
    }
  }
  return kept.slice(given.length).sort((a, b) => shared(b.box) - shared(a.box));
}

/**
 * The positions given, then one in each other room, then one over the roof if there is an outside
 * and none of the given is there. None at all if none are given and the scene has no rooms.
 */
export async function placeReflections(
  scene: Scene,
  { at = [], signal, threads, onNote }: TraceOptions & { at?: Vec3[] },
): Promise<Vec3[]> {
  const bounds = detailBounds(scene);
  if (isEmptyBox(bounds)) return at;
  const origin = middleOf(bounds), options = { signal, threads, sky: [0, 0, 0] as Vec3 };
  return await withStage(
    scene,
    { origin, smallLight: 1, options, host: (_, work) => work() },
    async (stage) => {
      const boxes = await Promise.all(at.map((position) => roomAround(stage, position)));
      const given = boxes.flatMap((box, i) => box ? [{ position: at[i], box }] : []);
      const found = (await findRooms(stage, bounds, given)).map(({ position }) => position);
      const wantsOutside = given.length === at.length && at.length + found.length > 0 &&
        openSides(scene, bounds)[1][1];
      const above = bounds.max[1] + distance(bounds.min, bounds.max) / 2;
      const outside: Vec3[] = wantsOutside ? [[origin[0], above, origin[2]]] : [];
      const most = Math.max(BAKE_LIMITS.reflections - at.length - outside.length, 0);
      if (found.length > most) {
        onNote?.(
          `Of the ${found.length} rooms found, the ${most} largest get reflections of their own`,
        );
      }
      return [...at, ...found.slice(0, most), ...outside].slice(0, BAKE_LIMITS.reflections);
    },
  );
}
