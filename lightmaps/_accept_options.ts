import { acceptBakeOptions } from "../lighting/accept_bake_options.ts";
import { BAKE_LIMITS, checkInteger, checkTraceOptions } from "../lighting/check_bake_options.ts";
import type { Scene } from "../scene/scene.ts";
import { BOOLEAN, checkOptions, NUMBER, type OptionType } from "../streams/check_options.ts";
import type { TraceLightmapsOptions } from "./lightmap_options.ts";

const TYPES: Record<string, OptionType> = {
  density: NUMBER,
  padding: NUMBER,
  keepUv: BOOLEAN,
  maxPages: NUMBER,
  indirect: BOOLEAN,
  occlusion: [
    "true, false or a distance above 0",
    (value) => typeof value === "boolean" || typeof value === "number" && value > 0,
  ],
  shard: ["{ index, count }", (value) => typeof value === "object"],
  parts: [
    "a list of the shards' parts",
    (value) => Array.isArray(value) && value.every(ArrayBuffer.isView),
  ],
};

/** Throws for an option that is misspelt, of the wrong type or out of range. Gives them as a bake reads them. */
export function acceptLightmapOptions<T extends Omit<TraceLightmapsOptions, "layout">>(
  scene: Scene,
  given: T,
): T {
  const options = acceptBakeOptions(scene, given), { samples, shard, parts } = options;
  checkOptions(given as object, TYPES);
  checkTraceOptions(options);
  checkInteger("samples", samples, [1, BAKE_LIMITS.samples]);
  if (shard) checkInteger("shard.count", shard.count ?? NaN, [1, 2 ** 24]);
  if (shard) checkInteger("shard.index", shard.index ?? NaN, [1, shard.count]);
  if (shard && parts) throw new RangeError("shard and parts do not go together");
  return options;
}
