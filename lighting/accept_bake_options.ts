// @internal Shared between modules; no part of the public API.
// What every public bake does first, for callers without a type checker.
import type { Scene } from "../scene/scene.ts";
import {
  BOOLEAN,
  checkOptions,
  FUNCTION,
  NUMBER,
  oneOf,
  type OptionType,
  SIGNAL,
} from "../streams/check_options.ts";
import type { TraceOptions } from "./bake_options.ts";

const isObject = (value: unknown): value is object => typeof value === "object";
const isList = (value: unknown) => Array.isArray(value) || ArrayBuffer.isView(value);
const having = (expected: string, ...names: string[]): OptionType => [
  expected,
  (value) => isObject(value) && names.every((name) => name in value),
];

const TYPES: Record<string, OptionType> = {
  at: ["[x, y, z] or, for probes, a list of those", isList],
  size: NUMBER,
  samples: NUMBER,
  directions: NUMBER,
  grid: ["{ counts } or { spacing }", (value) => isObject(value) && !isList(value)],
  range: having("{ first, end }", "first", "end"),
  bounces: NUMBER,
  sky: [
    "[r, g, b], or a panorama or a cube map as decodeEnvironment gives it",
    (value) => Array.isArray(value) || isObject(value) && ("levels" in value || "format" in value),
  ],
  direct: BOOLEAN,
  materials: oneOf("full", "matte"),
  denoise: BOOLEAN,
  causticBlur: NUMBER,
  rooms: BOOLEAN,
  noise: NUMBER,
  seed: NUMBER,
  backend: ["auto, gpu or cpu", (value) => typeof value === "string"],
  device: having("a GPUDevice", "queue"),
  threads: NUMBER,
  signal: SIGNAL,
  onProgress: FUNCTION,
  onWarning: FUNCTION,
  onNote: FUNCTION,
  onCheckpoint: FUNCTION,
  checkpointSeconds: NUMBER,
  resume: ["a Uint8Array", ArrayBuffer.isView],
};

const GRID_TYPES: Record<string, OptionType> = {
  counts: ["[nx, ny, nz]", isList],
  spacing: NUMBER,
  bounds: having("{ min, max }", "min", "max"),
};

/** Names an argument that is misspelt or of the wrong type, and gives the options as a bake reads them. */
export function acceptBakeOptions<T extends TraceOptions>(scene: Scene, options: T): T {
  if (typeof scene?.shapes !== "function") {
    throw new TypeError("The scene must be a Scene, such as `await loadScene(path)` gives");
  }
  checkOptions(options as object, TYPES);
  const { grid } = options as { grid?: object };
  if (grid) checkOptions(grid, GRID_TYPES);
  return { ...options, onNote: options.onWarning ?? options.onNote };
}
