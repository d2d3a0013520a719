// A place to look at a scene from: its own, or else where a visitor would stand, or else outside.
import type { Vec3 } from "../geometry/mesh.ts";
import type { Scene } from "../scene/scene.ts";
import { unit } from "./_vectors.ts";

const STANDS = 48, WAYS = 16;
const SEEN = { visible: true, collidable: false };

export interface View {
  position: Vec3;
  direction: Vec3;
}

/** How far one sees from a point, all round the horizon; nothing if it is in the open or in a solid. */
function lookAround(scene: Scene, origin: Vec3): number[] | undefined {
  const hits = Array.from({ length: WAYS }, (_, i) => {
    const direction = [Math.sin(2 * Math.PI * i / WAYS), 0, -Math.cos(2 * Math.PI * i / WAYS)];
    const hit = scene.raycast({ origin, direction }, SEEN);
    const isBack = hit && hit.normal[0] * direction[0] + hit.normal[2] * direction[2] > 0;
    return hit &&
      { distance: hit.distance, isBack, isShown: !isBack || hit.shape.material.doubleSided };
  });
  if (hits.filter((hit) => hit?.isShown).length < 0.65 * WAYS) return undefined;
  const isRoomy = hits.some((hit) => hit && !hit.isBack) ||
    scene.raycast({ origin, direction: [0, 1, 0] }, SEEN);
  return isRoomy ? hits.map((hit) => hit?.distance ?? 0) : undefined;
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

export function chooseView(scene: Scene): View {
  const [own] = scene.viewpoints();
  if (own) return { position: own.worldPosition, direction: own.worldDirection };
  const { middle, size, bottom } = coreOf(scene);
  let best: (View & { score: number }) | undefined;
  for (let i = 0; i < STANDS; i++) {
    const [x, z] = [0, 2].map((k) =>
      middle[k] + size[k] * 0.9 * ((0.5 + i * (k ? 0.56984 : 0.75488)) % 1 - 0.5)
    );
    const floors = scene.raycastAll(
      { origin: [x, bottom - size[1], z], direction: [0, 1, 0] },
      SEEN,
    );
    // The lowest floor with room above it. Scenes may be in any unit, so a tall room raises the eye.
    const roomAbove = (k: number) =>
      (floors[k + 1]?.point[1] ?? bottom + size[1]) - floors[k].point[1];
    const k = floors.findIndex(({ normal }, k) =>
      normal[1] > 0.7 && roomAbove(k) > Math.min(size[1] / 6, 2)
    );
    if (k < 0) continue;
    const eye = Math.min(Math.max(1.6, size[1] / 20), 0.6 * roomAbove(k));
    const position: Vec3 = [x, floors[k].point[1] + eye, z],
      distances = lookAround(scene, position);
    distances?.forEach((_, way) => {
      const ahead = [-1, 0, 0, 1].map((turn) => distances[(way + turn + WAYS) % WAYS]);
      const score = ahead.reduce((sum, distance) => sum + Math.sqrt(distance), 0);
      const direction: Vec3 = [
        Math.sin(2 * Math.PI * way / WAYS),
        0,
        -Math.cos(2 * Math.PI * way / WAYS),
      ];
      if (score > (best?.score ?? 0)) best = { position, direction, score };
    });
  }
  const back = unit([0.55, 0.5, 0.8]), distance = 1.15 * Math.hypot(...size);
  return best ?? {
    position: middle.map((value, k) => value + back[k] * distance) as Vec3,
    direction: back.map((value) => -value) as Vec3,
  };
}
