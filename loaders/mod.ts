/**
 * Reads glTF, VRML, X3D, OBJ, PLY and STL files into scenes.
 *
 * @module
 */
export * from "./detect_scene_format.ts";
export * from "./load_scene.ts";
export type * from "./load_scene_options.ts";
