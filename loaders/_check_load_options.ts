import {
  BOOLEAN,
  checkOptions,
  FUNCTION,
  LOCATION,
  NUMBER,
  oneOf,
  SIGNAL,
} from "../streams/check_options.ts";
import type { LoadSceneOptions } from "./load_scene_options.ts";

/** Throws for the first option of `loadScene` that is misspelt, of the wrong type or out of range. */
export function checkLoadOptions(options: LoadSceneOptions): void {
  checkOptions(options, {
    file: LOCATION,
    allowNetwork: BOOLEAN,
    root: LOCATION,
    stallSeconds: NUMBER,
    resolver: FUNCTION,
    up: oneOf("y", "z"),
    textures: BOOLEAN,
    textureSize: NUMBER,
    textureBudget: NUMBER,
    materials: oneOf("full", "matte"),
    keepDocument: BOOLEAN,
    threads: NUMBER,
    maxBytes: NUMBER,
    maxExpansion: NUMBER,
    maxNodes: NUMBER,
    maxDepth: NUMBER,
    maxFileDepth: NUMBER,
    signal: SIGNAL,
    onProgress: FUNCTION,
    onWarning: FUNCTION,
    onNote: FUNCTION,
  });
  if (options.root === "") throw new RangeError("root must name a folder");
  for (const name of ["textureSize", "textureBudget", "threads"] as const) {
    const value = options[name] ?? 1;
    if (value >= 1 && Math.floor(value) === value) continue;
    throw new RangeError(`${name} must be a whole number above 0, not ${value}`);
  }
}
