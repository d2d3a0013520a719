/**
 * Capture of any renderer into cube maps, projection, prefiltering and baking, on WebGPU.
 *
 * @module
 */
export * from "./bake.ts";
export * from "./brdf_table_gpu.ts";
export * from "./capture_cube_images.ts";
export * from "./capture_cube_map.ts";
export * from "./capture_cube_texture.ts";
export type * from "./capture_options.ts";
export * from "./capture_sh.ts";
export * from "./create_scene_renderer.ts";
export type * from "./device_options.ts";
export * from "./generate_cube_mipmaps.ts";
export * from "./irradiance_map_gpu.ts";
export * from "./prefilter_ggx_gpu.ts";
export * from "./prefilter_ggx_texture.ts";
export * from "./project_sh_gpu.ts";
export * from "./request_device.ts";
