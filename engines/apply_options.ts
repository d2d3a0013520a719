import type { BakeSource, LoadBakeOptions, LoadedBake } from "./load_bake.ts";

/** What to apply, in any engine. */
export interface ApplyBakeOptions extends LoadBakeOptions {
  /** The bake's folder, or what `loadBake` read from it. */
  from: BakeSource | LoadedBake;
  /**
   * Lets the engine's lights add to surfaces whose baked light holds direct light already. It is
   * for lights that were not in the bake; those that were would count twice. Default false.
   */
  keepLights?: boolean;
  /**
   * The engine's node whose local space is the space that was baked. Probes and reflections follow
   * it as it moves. By default they follow the lightmapped model, or else stay in the world.
   */
  frame?: object;
}

/** A bake that lights a scene. */
export interface AppliedBake {
  /** Lights the meshes of a node too, such as one that was loaded later. */
  add(node: object): void;
  /** Gives every mesh its own look back, and frees the textures. */
  undo(): void;
}
