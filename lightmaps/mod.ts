/**
 * Lightmaps: a scene's surfaces laid out on pages, the light on every texel, and the lit glTF.
 *
 * @module
 */
export * from "./bake_lightmaps.ts";
export * from "./encode_gltf.ts";
export * from "./finish_lightmaps.ts";
export * from "./lightmap_layout.ts";
export * from "./lightmap_manifest.ts";
export * from "./lightmap_options.ts";
export * from "./preview_lightmaps.ts";
export * from "./trace_lightmaps.ts";
export * from "./unwrap_scene.ts";
