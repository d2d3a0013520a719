import type { Vec3 } from "../geometry/mesh.ts";
import { writeProbeBinary } from "./probe_binary.ts";
import type { ProbeBlend } from "./probe_blend.ts";
import type { ProbeSet } from "./probe_set.ts";
import { readProbeGrid } from "./read_probe_grid.ts";
import { MOST_WEIGHED, weighGrid } from "./weigh_grid.ts";

/**
 * Blends those probes of a grid that see a point, from the data that a page's shader has. The bias
 * moves the blend but not the point that must be seen, so it cannot step through a wall.
 */
export function fencedBlend(set: ProbeSet, normalBias: number): ProbeBlend {
  const grid = readProbeGrid(writeProbeBinary(set))!, { min, cell, bias } = grid;
  const indices = new Uint32Array(MOST_WEIGHED), weights = new Float64Array(MOST_WEIGHED);
  const point = [0.5, 0.5, 0.5], blendAt = [...point], query = { point, blendAt, indices, weights };

  function choose(x: number, y: number, z: number, normal?: Vec3): number {
    for (let axis = 0; axis < 3; axis++) {
      const at = axis === 0 ? x : axis === 1 ? y : z, out = normal ? normal[axis] : 0;
      point[axis] = (at - min[axis]) / cell[axis] - 0.5 + out * bias;
      blendAt[axis] = point[axis] + out * normalBias;
    }
    return weighGrid(grid, query);
  }

  return { indices, weights, step: cell, choose };
}
