// @internal Shared between modules; no part of the public API.
// The box of a grid when nobody says: the scene's detail, with a layer of probes outside it.
import { type Box, isEmptyBox } from "../geometry/box.ts";
import type { Vec3 } from "../geometry/mesh.ts";
import type { Scene } from "../scene/scene.ts";
import { footprint, forEachFacet } from "./_facets.ts";
import type { ProbeGridOptions } from "./bake_options.ts";
import { detailBounds } from "./detail_bounds.ts";
import { resolveGrid } from "./grid_cells.ts";
import type { ProbeGrid } from "./probe_set.ts";

/** The margin, in cells. It puts the outer probes a quarter of a cell off the outer walls. */
const MARGIN = 0.75;
/** The fewest cells along an axis that can spare one layer, and two, for the outside. */
const FEWEST = [[4, 4], [2, 6], [4, 4]];

/** The box, with room on the upper side if it is flat. */
function roomy({ min, max }: Box): Box {
  const longest = Math.max(...max.map((high, axis) => high - min[axis])) || 1;
  const raised = max.map((high, axis) =>
    high - min[axis] > longest * 1e-6 ? high : high + longest / 10
  );
  return { min, max: raised as Vec3 };
}

/**
 * For the low and the high side of each axis, whether there is an outside to light. There is none
 * under the ground, nor behind a wall that is drawn only from within.
 */
export function openSides(scene: Scene, box: Box): boolean[][] {
  const inward = [[0, 0], [0, 0], [0, 0]], outward = [[0, 0], [0, 0], [0, 0]];
  const size = box.max.map((high, axis) => high - box.min[axis]);
  const least = Math.min(...size.map((_, axis) => footprint(box, axis))) / 4096;
  for (const shape of scene.shapes({ active: true, visible: true })) {
    const bounds = shape.bounds();
    if (isEmptyBox(bounds) || size.every((_, axis) => footprint(bounds, axis) < least)) continue;
    forEachFacet(shape, ({ min, max, area }) => {
      for (let axis = 0; axis < 3; axis++) {
        const skin = size[axis] * 1e-3, high = +(min[axis] >= box.max[axis] - skin);
        if (!high && max[axis] > box.min[axis] + skin) continue;
        const isFloor = axis === 1 && !high;
        const facesIn = area[axis] > 0 !== !!high && (isFloor || !shape.material.doubleSided);
        (facesIn ? inward : outward)[axis][high] += Math.abs(area[axis]);
      }
    });
  }
  return inward.map((sides, axis) =>
    sides.map((area, side) =>
      // A ground's underside does not count against it.
      area < footprint(box, axis) * 0.5 || outward[axis][side] > area * 0.5 && !!(axis - 1 || side)
    )
  );
}

/** Checks a grid's options and settles its box and counts. */
export function gridFor(scene: Scene, options: ProbeGridOptions): ProbeGrid {
  if (options.bounds) return resolveGrid(options, options.bounds);
  const detail = detailBounds(scene);
  if (isEmptyBox(detail)) {
    throw new RangeError("The scene is empty, so a grid needs its bounds given");
  }
  const box = roomy(detail), { min, max, counts } = resolveGrid(options, box);
  openSides(scene, box).forEach(([low, high], axis) => {
    if (box.max[axis] !== detail.max[axis]) return;
    if (options.counts) {
      const [one, two] = FEWEST[axis];
      high &&= counts[axis] >= one;
      low &&= counts[axis] >= (high ? two : one) && (axis !== 1 || counts[axis] >= 4);
    }
    const margins = (+low + +high) * MARGIN, extent = max[axis] - min[axis];
    const count = options.counts?.[axis] ??
      Math.max(Math.ceil(extent / options.spacing! + margins - 1e-6), 1 + +low + +high);
    const margin = MARGIN * extent / (count - margins);
    if (low) min[axis] -= margin;
    if (high) max[axis] += margin;
    counts[axis] = count;
  });
  return resolveGrid({ counts }, { min, max });
}
