// Where a probe goes when nobody says.
import { isEmptyBox } from "../geometry/box.ts";
import type { Vec3 } from "../geometry/mesh.ts";
import type { Scene } from "../scene/scene.ts";
import { findOpenAir, isBuried } from "./_open_air.ts";
import type { TraceOptions } from "./bake_options.ts";
import { detailBounds } from "./detail_bounds.ts";
import type { Stage } from "./stage.ts";
import { middleOf } from "./survey.ts";

/** A point to pack the scene around, and the way to the probe's position once it is packed. */
export interface Siting {
  origin: Vec3;
  find(stage: Stage): Promise<Vec3>;
}

/** Sites a probe at the position given, else the first viewpoint, else free space near the middle. */
export function siteProbe(scene: Scene, at: Vec3 | undefined, { onNote }: TraceOptions): Siting {
  const chosen = (point: Vec3, why: string): Vec3 => {
    onNote?.(`The probe is at ${point.map((value) => +value.toPrecision(7)).join(",")}, ${why}`);
    return point;
  };
  const fixed = (origin: Vec3): Siting => ({ origin, find: () => Promise.resolve(origin) });
  if (at) return fixed([at[0], at[1], at[2]]);
  const viewpoint = scene.viewpoints()[0]?.worldPosition, free = "in free space near the middle";
  if (isEmptyBox(scene.bounds())) {
    return fixed(
      chosen(viewpoint ?? [0, 0, 0], viewpoint ? "the first viewpoint" : "as the scene is empty"),
    );
  }
  if (viewpoint) {
    const find = async (stage: Stage) => {
      if (!await isBuried(stage, scene, viewpoint)) return chosen(viewpoint, "the first viewpoint");
      const point = await findOpenAir(stage, scene, detailBounds(scene));
      return chosen(point, `${free}, as the first viewpoint is inside a solid`);
    };
    return { origin: viewpoint, find };
  }
  const detail = detailBounds(scene);
  return {
    origin: middleOf(detail),
    find: async (stage) => chosen(await findOpenAir(stage, scene, detail), free),
  };
}
