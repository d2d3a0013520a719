/**
 * Streams, Unicode, float images, geometry, scenes and WebGPU, which together bake cube maps and
 * spherical-harmonic light probes from 3D scenes and HDR panoramas.
 *
 * @module
 */
export * from "./unicode/mod.ts";
export * from "./streams/mod.ts";
export * from "./images/mod.ts";
export * from "./geometry/mod.ts";
export * from "./scene/mod.ts";
export * from "./loaders/mod.ts";
export * from "./lighting/mod.ts";
export * from "./gpu/mod.ts";
export * from "./lightmaps/mod.ts";
export * from "./engines/mod.ts";
