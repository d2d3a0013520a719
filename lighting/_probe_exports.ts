export * from "./decode_probes.ts";
export * from "./encode_probes.ts";
export * from "./load_probes.ts";
export * from "./probe_sampler.ts";
export * from "./three_cube_faces.ts";
export * from "./three_probe_grid.ts";
