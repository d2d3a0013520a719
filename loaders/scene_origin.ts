// @internal Shared between modules; no part of the public API.
import type { Scene } from "../scene/scene.ts";

/** Where a loaded scene came from. */
export interface SceneOrigin {
  /** The paths of the files that it named and that were read from disk. */
  localFiles: string[];
  /** The paths at which it sought one in vain. */
  missingFiles: string[];
  /** Whether it tried to download any. */
  usedNetwork: boolean;
}

const origins = /* @__PURE__ */ new WeakMap<Scene, SceneOrigin>();

/** Notes where a scene came from. */
export function recordOrigin(scene: Scene, origin: SceneOrigin): void {
  origins.set(scene, origin);
}

/** Where a scene came from, if `loadScene` made it. */
export function originOf(scene: Scene): SceneOrigin | undefined {
  return origins.get(scene);
}
