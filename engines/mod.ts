/**
 * Applies a bake's folder to a scene in three.js, Babylon.js or PlayCanvas, with one call. No
 * engine is imported: each call is given the engine's namespace.
 *
 * @module
 */
export * from "./apply_bake_to_babylon.ts";
export * from "./apply_bake_to_play_canvas.ts";
export * from "./apply_bake_to_three.ts";
export type * from "./apply_options.ts";
export * from "./load_bake.ts";
