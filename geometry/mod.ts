/**
 * Triangulation, normals, primitive meshes, bounding volumes, ray casting and UV unwrapping, on flat arrays.
 *
 * @module
 */
export type * from "./mesh.ts";
export * from "./matrix.ts";
export * from "./box.ts";
export * from "./sphere.ts";
export * from "./frustum.ts";
export type * from "./face_problem.ts";
export * from "./triangulate_face.ts";
export * from "./triangulate_convex_face.ts";
export * from "./triangulate_faces.ts";
export * from "./triangulate_rings.ts";
export * from "./triangulation_deviation.ts";
export * from "./trace_triangulation.ts";
export * from "./triangulation_to_svg.ts";
export * from "./polygon_normal.ts";
export * from "./flat_normals.ts";
export * from "./smooth_normals.ts";
export * from "./crease_normals.ts";
export * from "./generate_tangents.ts";
export * from "./reindex_mesh.ts";
export type { PrimitiveMesh, PrimitiveMeshOptions, RoundMeshOptions } from "./_primitive.ts";
export * from "./box_mesh.ts";
export * from "./sphere_mesh.ts";
export * from "./cone_mesh.ts";
export * from "./cylinder_mesh.ts";
export * from "./build_bvh.ts";
export { Bvh } from "./bvh.ts";
export * from "./closest_point.ts";
export { type BvhInstance, InstanceBvh } from "./instance_bvh.ts";
export * from "./load_bvh.ts";
export * from "./load_instance_bvh.ts";
export type * from "./ray.ts";
export type * from "./ray_batch.ts";
export * from "./raycast.ts";
export * from "./raycast_all.ts";
export * from "./raycast_many.ts";
export * from "./raycast_many_all.ts";
export * from "./refit_bvh.ts";
export * from "./save_bvh.ts";
export * from "./save_instance_bvh.ts";
export type * from "./triangle_list.ts";
export * from "./triangles_in_box.ts";
export * from "./triangles_in_sphere.ts";
export type * from "./atlas.ts";
export * from "./unwrap_meshes.ts";
export * from "./cut_charts.ts";
export * from "./pack_charts.ts";
export * from "./check_uvs.ts";
export * from "./measure_uvs.ts";
