/**
 * Spherical harmonics, prefiltering, probe files, and baking by path tracing on the CPU.
 *
 * @module
 */
export * from "./bake_on_cpu.ts";
export type * from "./bake_options.ts";
export * from "./brdf_table.ts";
export * from "./choose_reflection.ts";
export * from "./daylight.ts";
export * from "./decode_probes.ts";
export * from "./denoise_cube.ts";
export * from "./dominant_light.ts";
export * from "./encode_probes.ts";
export * from "./encode_reflections.ts";
export * from "./evaluate_sh.ts";
export * from "./export_environment.ts";
export * from "./export_sh.ts";
export type * from "./filter_options.ts";
export * from "./irradiance_map.ts";
export * from "./irradiance_sh.ts";
export * from "./load_probes.ts";
export * from "./merge_probe_parts.ts";
export * from "./prefilter_ggx.ts";
export * from "./prefilter_roughness.ts";
export * from "./preview_lighting.ts";
export * from "./probe_sampler.ts";
export type * from "./probe_set.ts";
export * from "./project_radiance_sh.ts";
export * from "./project_sh.ts";
export type * from "./reflection.ts";
export type * from "./reflection_manifest.ts";
export * from "./render_view.ts";
export * from "./rotate_sh.ts";
export type * from "./sh.ts";
export * from "./sh_basis.ts";
export * from "./three_cube_faces.ts";
export * from "./three_probe_grid.ts";
export * from "./window_sh.ts";
