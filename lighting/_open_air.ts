// Tells open air from the inside of a solid. The backs of surfaces are all around a point in a solid,
// but also in a room that is wound outwards; so light and size must decide.
import { type Box, boxContainsPoint, boxFromPoints } from "../geometry/box.ts";
import type { Vec3 } from "../geometry/mesh.ts";
import type { Scene } from "../scene/scene.ts";
import type { Shape } from "../scene/shape.ts";
import { pointItems } from "../tracer/items.ts";
import { PROBE_RESULTS } from "../tracer/tracer.ts";
import { detailBounds } from "./detail_bounds.ts";
import type { Stage } from "./stage.ts";
import { middleOf, scatter, survey, surveyDirections } from "./survey.ts";
import { distance } from "./triples.ts";

const POINTS_PER_SHELL = 48;

/** A point, and what it sees. */
interface Spot {
  point: Vec3;
  clearance: number;
  brightness: number;
  /** What the backs around it belong to: the whole scene's shell, a solid of glass or a lamp, or else. */
  within?: "scene" | "solid" | "other";
}

const diagonalOf = ({ min, max }: Box): number => distance(min, max);

/** What the surfaces belong to that fill the box `sight` around a point. */
function enclosureOf(scene: Scene, point: Vec3, sight: Box): Spot["within"] {
  const shapes = scene.shapes({ active: true, visible: true }).filter((shape) =>
    boxContainsPoint(shape.bounds(), point) && diagonalOf(shape.bounds()) < 2 * diagonalOf(sight)
  );
  if (shapes.some(({ material, blending }) => material.transmission || blending)) return "solid";
  if (diagonalOf(sight) > 0.7 * diagonalOf(scene.bounds())) return "scene";
  const glows = ({ material }: Shape) => material.unlit || material.emissive?.some(Boolean);
  return shapes.some(glows) ? "solid" : "other";
}

async function visit(stage: Stage, scene: Scene, points: Vec3[]): Promise<Spot[]> {
  const reach = diagonalOf(scene.bounds()), star = surveyDirections();
  const views = await survey(stage, points, reach);
  // Rays miss a surface that they start on, but not from a little beside it.
  const nudge = (point: Vec3, i: number) =>
    point.map((value, axis) => value + views[i].nearest * 1e-3 * [0.5, 0.7, 0.4][axis]) as Vec3;
  const beside = await survey(stage, points.map(nudge), reach);
  const runs = points.map((point) => ({ point: stage.local(point), seed: 0, first: 0, count: 32 }));
  const light = await stage.cpu.trace({ kind: "probes", items: pointItems(runs), samples: 32 });
  return views.map(({ nearest, distances, anyBacks }, i) => {
    const point = points[i], [r, g, b] = light.subarray(i * PROBE_RESULTS);
    const spot = { point, clearance: Math.min(nearest, beside[i].nearest), brightness: r + g + b };
    if (anyBacks <= 0.5) return spot;
    const sight = boxFromPoints(
      star.flatMap((way, ray) => way.map((step, axis) => point[axis] + step * distances[ray])),
    );
    return { ...spot, within: enclosureOf(scene, point, sight) };
  });
}

/** Whether a point that someone chose is plainly in a solid. */
export async function isBuried(stage: Stage, scene: Scene, point: Vec3): Promise<boolean> {
  const [{ anyBacks, width }] = await survey(stage, [point], diagonalOf(scene.bounds()));
  if (anyBacks < 0.9) return false;
  const [{ within, brightness }] = await visit(stage, scene, [point]);
  // People put viewpoints in glowing rooms and glass halls, but hardly in small lamps.
  return brightness === 0 || (within === "solid" && width < diagonalOf(detailBounds(scene)) / 10);
}

/** Points through a box that is scaled about its middle, and no thinner than `least` on each side. */
function shellOf(box: Box, factor: number, least = 0): Vec3[] {
  const middle = middleOf(box);
  const half = middle.map((value, axis) => Math.max(box.max[axis] - value, least) * factor);
  const corner = (sign: number): Vec3 => middle.map((value, i) => value + sign * half[i]) as Vec3;
  // Of two points equally near, the upper is the more likely to be above the ground.
  const remoteness = (point: Vec3) => distance(point, middle) * (point[1] < middle[1] ? 3 : 1);
  return scatter({ min: corner(-1), max: corner(1) }, POINTS_PER_SHELL)
    .sort((a, b) => remoteness(a) - remoteness(b));
}

/** A point with room around it, as near as may be to the middle of the scene's `detail`. */
export async function findOpenAir(stage: Stage, scene: Scene, detail: Box): Promise<Vec3> {
  const diagonal = diagonalOf(detail), hasGround = diagonal < diagonalOf(scene.bounds());
  const around = shellOf(detail, 1.6, diagonal / 10)
    .filter((point) => !hasGround || point[1] > detail.min[1]);
  const spots = await visit(stage, scene, [
    ...shellOf(detail, 0.5),
    ...shellOf(detail, 1),
    ...around,
  ]);
  const [core, rest] = [0, 1].map(() => spots.splice(0, POINTS_PER_SHELL));
  // A little light leaks into solids.
  const dim = Math.max(...[...core, ...rest, ...spots].map(({ brightness }) => brightness)) / 10;
  const isLit = ({ within, brightness }: Spot) =>
    within ? within === "scene" && brightness > dim : brightness > 0;
  const mayBeRoom = ({ within, brightness }: Spot) => within === "other" && brightness > dim;
  const isOpen = ({ within }: Spot) => !within;
  // A lit point is better than a dark one, but a dark room is better than the world outside it.
  const choices = [isLit, mayBeRoom, isOpen].flatMap((
    test,
  ) => [core.filter(test), rest.filter(test)]);
  for (const choice of [...choices, spots.filter(isLit), spots.filter(isOpen)]) {
    const most = Math.max(...choice.map(({ clearance }) => clearance));
    if (most < diagonal / 500) continue;
    return choice.find(({ clearance }) => clearance >= Math.min(most / 2, diagonal / 20))!.point;
  }
  return middleOf(detail).with(1, detail.max[1] + diagonal / 2) as Vec3;
}
