/**
 * A tree of components, nodes, shapes and lights, with cached meshes, bounds and ray casting.
 *
 * @module
 */
export * from "./component.ts";
export * from "./declared_properties.ts";
export * from "./deserialize_component.ts";
export * from "./disposal_observer.ts";
export * from "./find_material_properties.ts";
export * from "./format_scene_tree.ts";
export * from "./format_stack_trace.ts";
export type * from "./geometry.ts";
export * from "./light.ts";
export * from "./listener_list.ts";
export type * from "./material.ts";
export * from "./owning_list.ts";
export * from "./propose_component_name.ts";
export * from "./scene.ts";
export * from "./scene_node.ts";
export * from "./serialize_component.ts";
export * from "./shape.ts";
export type * from "./shape_data.ts";
export type * from "./shape_hit.ts";
export * from "./translate_properties.ts";
export * from "./viewpoint.ts";
