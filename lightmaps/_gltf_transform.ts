// glTF-Transform, which loads only when a scene is written, and the names of its types.
import type { SceneNode } from "../scene/scene_node.ts";

type Core = typeof import("npm:@gltf-transform/core@4.5.1");
type Extensions = typeof import("npm:@gltf-transform/extensions@4.5.1");

export type Accessor = import("npm:@gltf-transform/core@4.5.1").Accessor;
export type Document = import("npm:@gltf-transform/core@4.5.1").Document;
export type GltfJson = import("npm:@gltf-transform/core@4.5.1").GLTF.IGLTF;
export type GltfMaterial = import("npm:@gltf-transform/core@4.5.1").Material;
export type GltfNode = import("npm:@gltf-transform/core@4.5.1").Node;
export type GltfTexture = import("npm:@gltf-transform/core@4.5.1").Texture;
export type InstancedMesh = import("npm:@gltf-transform/extensions@4.5.1").InstancedMesh;
export type Primitive = import("npm:@gltf-transform/core@4.5.1").Primitive;
export type Property = import("npm:@gltf-transform/core@4.5.1").Property;
export type TextureInfo = import("npm:@gltf-transform/core@4.5.1").TextureInfo;

/** The two packages, and a reader and writer that knows all their extensions. */
export interface Toolkit {
  core: Core;
  extensions: Extensions;
  io: InstanceType<Core["WebIO"]>;
}

/** A document on its way to a file. */
export interface Draft extends Toolkit {
  document: Document;
  /** Where each shape is in it. */
  places: Map<SceneNode, { node: GltfNode; primitive: number; instance?: number }>;
  /** The JSON that each property was read from. */
  origins: Map<Property, { extensions?: Record<string, unknown> }>;
  /** The JSON of the file that was read, if there was one. */
  original?: GltfJson;
  warn(message: string): void;
}

export async function importToolkit(): Promise<Toolkit> {
  const core = await import("npm:@gltf-transform/core@4.5.1");
  const extensions = await import("npm:@gltf-transform/extensions@4.5.1");
  const io = new core.WebIO().registerExtensions(extensions.ALL_EXTENSIONS)
    .setLogger(new core.Logger(core.Logger.Verbosity.SILENT));
  return { core, extensions, io };
}

/** Copies a property, with the extensions that glTF-Transform does not know. */
export function copyOf<T extends Property>(property: T, { origins }: Draft): T {
  const copy = property.clone(), origin = origins.get(property);
  if (origin) origins.set(copy, origin);
  return copy;
}

/** Makes an accessor of floats, or of indices as narrow as they can be. */
export function accessorOf(
  values: Float32Array | Uint32Array,
  { document, width }: { document: Document; width: number },
): Accessor {
  const type = (["SCALAR", "VEC2", "VEC3", "VEC4"] as const)[width - 1];
  // The highest value of an index's type is forbidden.
  const narrow = values instanceof Uint32Array && values.every((index) => index < 65535);
  return document.createAccessor().setType(type)
    .setArray(narrow ? new Uint16Array(values) : values.slice());
}
