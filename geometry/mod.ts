/**
 * Triangulation, normals, primitive meshes, bounding volumes and ray casting, on flat arrays.
 *
 * @module
 */
export * from "./mesh.ts";
export * from "./matrix.ts";
export * from "./box.ts";
export * from "./sphere.ts";
export * from "./frustum.ts";
export * from "./face_problem.ts";
export * from "./triangulate_face.ts";
export * from "./triangulate_convex_face.ts";
export * from "./triangulate_faces.ts";
export * from "./triangulation_deviation.ts";
export * from "./trace_triangulation.ts";
export * from "./triangulation_to_svg.ts";
export * from "./polygon_normal.ts";
export * from "./flat_normals.ts";
export * from "./smooth_normals.ts";
export * from "./crease_normals.ts";
export type { PrimitiveMesh, SliceOptions, StackOptions } from "./_primitive.ts";
export * from "./box_mesh.ts";
export * from "./sphere_mesh.ts";
export * from "./cone_mesh.ts";
export * from "./cylinder_mesh.ts";
export * from "./_bvh_exports.ts";
