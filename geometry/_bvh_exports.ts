export * from "./build_bvh.ts";
export { Bvh } from "./bvh.ts";
