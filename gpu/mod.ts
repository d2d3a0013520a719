export * from "./_bake_exports.ts";
export * from "./brdf_table_gpu.ts";
export * from "./device_options.ts";
export * from "./irradiance_map_gpu.ts";
export * from "./prefilter_ggx_gpu.ts";
export * from "./prefilter_ggx_texture.ts";
export * from "./project_sh_gpu.ts";
export * from "./request_device.ts";
