export * from "./_bake_exports.ts";
export * from "./project_sh_gpu.ts";
export * from "./request_device.ts";
