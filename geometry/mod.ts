export * from "./mesh.ts";
export * from "./_bvh_exports.ts";
