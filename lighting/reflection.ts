import type { Vec3 } from "../geometry/mesh.ts";
import type { CubeMap } from "../images/image.ts";
import type { CubeBakeOptions } from "./bake_options.ts";
import type { ReflectionPlace } from "./reflection_manifest.ts";

/** What glossy things reflect in one room, or outdoors. */
export interface Reflection extends ReflectionPlace {
  /** Prefiltered, as `prefilterGgx` does by default. */
  cubeMap: CubeMap;
}

/** Options for baking reflections. Their `size` is at most 256. */
export interface ReflectionBakeOptions
  extends Omit<CubeBakeOptions, "at" | "resume" | "onCheckpoint" | "checkpointSeconds"> {
  /** Up to 16 positions, each of which gets a cube map. */
  at?: Vec3[];
  /** Also finds a position in each room that has none, and one outside. Default: true without `at`. */
  rooms?: boolean;
}
