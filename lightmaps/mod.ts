/**
 * Lightmaps: a scene's surfaces laid out on pages, the light on every texel, and the lit glTF.
 *
 * @module
 */
export * from "./encode_gltf.ts";
export * from "./lightmap_layout.ts";
export * from "./lightmap_manifest.ts";
