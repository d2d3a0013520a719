// A place to look at a scene from: its own, or else where a visitor would stand, or else outside.
import type { Vec3 } from "../geometry/mesh.ts";
import type { Scene } from "../scene/scene.ts";
import type { ShapeHit } from "../scene/shape_hit.ts";
import { dot, unit } from "./_vectors.ts";

const STANDS = 48, WAYS = 16;
const SEEN = { visible: true, collidable: false };

export interface View {
  position: Vec3;
  direction: Vec3;
}

/** From 0 to 1: whether there is light enough to see what a ray has hit. */
export type Visibility = (hit: ShapeHit) => number;

function headingOf(way: number): Vec3 {
  return [Math.sin(2 * Math.PI * way / WAYS), 0, -Math.cos(2 * Math.PI * way / WAYS)];
}

/** How much one sees from a point, all round the horizon; nothing if it is in the open or in a solid. */
function lookAround(
  scene: Scene,
  { origin, visibility }: { origin: Vec3; visibility: Visibility },
): number[] | undefined {
  const hits = Array.from({ length: WAYS }, (_, way) => {
    const direction = headingOf(way), hit = scene.raycast({ origin, direction }, SEEN);
    return hit && (dot(hit.normal, direction) < 0 || hit.shape.material.doubleSided)
      ? hit
      : undefined;
  });
  const walls = hits.filter((hit) => !!hit);
  if (walls.length < 0.65 * WAYS) return undefined;
  const light = walls.reduce((sum, hit) => sum + visibility(hit), 0) / WAYS;
  return hits.map((hit) => light * Math.sqrt(hit?.distance ?? 0));
}

/** The box that most of the shapes' middles lie in, grown by the typical shape: a vast ground counts for little. */
function coreOf(scene: Scene): { middle: Vec3; size: Vec3; bottom: number } {
  const boxes = scene.shapes({ active: true, visible: true }).map((shape) => shape.bounds()).filter(
    ({ min, max }) => min[0] <= max[0],
  );
  const width = ({ min, max }: typeof boxes[0]) => Math.hypot(max[0] - min[0], max[2] - min[2]);
  boxes.sort((a, b) => width(b) - width(a));
  if (boxes.length > 1 && width(boxes[0]) > 4 * width(boxes[1])) {
    const { min, max } = boxes[0];
    if (max[1] - min[1] < width(boxes[0]) / 20) boxes.shift();
  }
  const [low, high] = [
    [0, 1, 2].map((k) => boxes.reduce((least, { min }) => Math.min(least, min[k]), Infinity)),
    [0, 1, 2].map((k) => boxes.reduce((most, { max }) => Math.max(most, max[k]), -Infinity)),
  ];
  return {
    middle: low.map((value, k) => (value + high[k]) / 2) as Vec3,
    size: low.map((value, k) => high[k] - value) as Vec3,
    bottom: low[1],
  };
}

export function chooseView(scene: Scene, visibility: Visibility): View {
  const [own] = scene.viewpoints();
  if (own) return { position: own.worldPosition, direction: own.worldDirection };
  const { middle, size, bottom } = coreOf(scene);
  // A very tall scene is taken to be in centimetres or millimetres.
  const metre = size[1] > 2000 ? 1000 : size[1] > 150 ? 100 : 1;
  let best: (View & { score: number }) | undefined;
  for (let i = 0; i < STANDS; i++) {
    const [x, z] = [0, 2].map((k) =>
      middle[k] + size[k] * 0.9 * ((0.5 + i * (k ? 0.56984 : 0.75488)) % 1 - 0.5)
    );
    const floors = scene.raycastAll(
      { origin: [x, bottom - size[1], z], direction: [0, 1, 0] },
      SEEN,
    );
    // The lowest floor with room above it.
    const roomAbove = (k: number) =>
      (floors[k + 1]?.point[1] ?? bottom + size[1]) - floors[k].point[1];
    const k = floors.findIndex(({ normal }, k) =>
      normal[1] > 0.7 && roomAbove(k) > Math.min(size[1] / 6, 2 * metre)
    );
    if (k < 0) continue;
    const eye = Math.min(1.6 * metre, 0.6 * roomAbove(k));
    const position: Vec3 = [x, floors[k].point[1] + eye, z];
    const sights = lookAround(scene, { origin: position, visibility });
    sights?.forEach((_, way) => {
      const score = [-1, 0, 0, 1].reduce(
        (sum, turn) => sum + sights[(way + turn + WAYS) % WAYS],
        0,
      );
      if (score > (best?.score ?? 0)) best = { position, direction: headingOf(way), score };
    });
  }
  const back = unit([0.55, 0.5, 0.8]), distance = 1.15 * Math.hypot(...size);
  return best ?? {
    position: middle.map((value, k) => value + back[k] * distance) as Vec3,
    direction: back.map((value) => -value) as Vec3,
  };
}
