export * from "./capture_cube_images.ts";
export * from "./capture_cube_map.ts";
export * from "./capture_cube_texture.ts";
export * from "./capture_options.ts";
export * from "./capture_sh.ts";
export * from "./create_scene_renderer.ts";
export * from "./generate_cube_mipmaps.ts";
