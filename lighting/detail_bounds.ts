// @internal Shared between modules; no part of the public API.
// Tells what stands in a scene from the ground that it stands on.
import { type Box, emptyBox, isEmptyBox, unionBoxes } from "../geometry/box.ts";
import type { Scene } from "../scene/scene.ts";
import type { Shape } from "../scene/shape.ts";
import { footprint, forEachFacet } from "./_facets.ts";

/** Ground is vast if it is this many times as wide as what stands on it. */
const VAST = 1.5;

/** The top of the lowest level surface that covers a good part of the scene, if there is one. */
function groundLevel(shapes: Shape[], bounds: Box): number | undefined {
  const whole = footprint(bounds), step = Math.sqrt(whole) * 1e-4;
  const levels = new Map<number, { up: number; down: number; top: number }>();
  for (const shape of shapes) {
    if (footprint(shape.bounds()) < whole / 4096) continue;
    forEachFacet(shape, ({ min, max, area: [, up] }) => {
      if (max[1] - min[1] > step) return;
      const key = Math.round((max[1] - bounds.min[1]) / step);
      const level = levels.get(key) ?? { up: 0, down: 0, top: -Infinity };
      level[up > 0 ? "up" : "down"] += Math.abs(up);
      level.top = Math.max(level.top, max[1]);
      levels.set(key, level);
    });
  }
  const sorted = [...levels.values()].sort((a, b) => a.top - b.top);
  // The underside of a slab is not its level, but a lone sheet may be wound either way.
  return (sorted.find(({ up }) => up > whole * 0.3) ??
    sorted.find(({ down }) => down > whole * 0.3))
    ?.top;
}

/** Whether a shape is a landscape: one sheet that covers much of the scene and faces the sky. */
function isTerrain(shape: Shape, bounds: Box): boolean {
  if (footprint(shape.bounds()) < footprint(bounds) * 0.3) return false;
  let total = 0, up = 0;
  forEachFacet(shape, ({ area }) => {
    total += Math.hypot(area[0], area[1], area[2]);
    up += area[1];
  });
  return Math.abs(up) > total * 0.8;
}

/** The box of all that rises clear of a level. */
function boundsAbove(shapes: Shape[], { level, bounds }: { level: number; bounds: Box }): Box {
  const clear = level + (bounds.max[1] - level) * 0.02;
  let found = emptyBox();
  for (const shape of shapes) {
    const box = shape.bounds();
    if (box.max[1] <= clear) continue;
    if (box.min[1] > clear || footprint(box) < footprint(bounds) / 4096) {
      found = unionBoxes(found, box);
      continue;
    }
    forEachFacet(shape, ({ min, max }) => {
      if (max[1] <= clear) return;
      for (let axis = 0; axis < 3; axis++) {
        found.min[axis] = Math.min(found.min[axis], min[axis]);
        found.max[axis] = Math.max(found.max[axis], max[axis]);
      }
    });
  }
  if (!isEmptyBox(found)) found.min[1] = Math.min(found.min[1], level);
  return found;
}

/** The scene's bounds without a vast ground, flat or hilly, if anything stands on that. */
export function detailBounds(scene: Scene): Box {
  const bounds = scene.bounds();
  if (isEmptyBox(bounds) || !(footprint(bounds) > 0)) return bounds;
  const shapes = scene.shapes({ active: true, visible: true })
    .filter((shape) => !isEmptyBox(shape.bounds()));
  const isSmall = (box: Box): boolean =>
    !isEmptyBox(box) &&
    [0, 2].some((i) => (box.max[i] - box.min[i]) * VAST < bounds.max[i] - bounds.min[i]);
  const level = groundLevel(shapes, bounds);
  const above = level === undefined ? bounds : boundsAbove(shapes, { level, bounds });
  if (isSmall(above)) return above;
  const rest = shapes.filter((shape) => !isTerrain(shape, bounds))
    .reduce((box, shape) => unionBoxes(box, shape.bounds()), emptyBox());
  return isSmall(rest) ? rest : bounds;
}
