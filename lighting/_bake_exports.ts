export * from "./bake_on_cpu.ts";
export * from "./bake_options.ts";
export * from "./merge_probe_parts.ts";
export * from "./probe_set.ts";
export * from "./preview_lighting.ts";
