// GLB files that glTF Transform writes, with the reference encoders.
import { Document, NodeIO } from "npm:@gltf-transform/core@4.5.1";
import {
  ALL_EXTENSIONS,
  EXTMeshoptCompression,
  KHRDracoMeshCompression,
} from "npm:@gltf-transform/extensions@4.5.1";
import draco from "npm:draco3dgltf@1.5.9";
import { MeshoptEncoder } from "npm:meshoptimizer@1.3.0";
import { sphereMesh } from "../../geometry/sphere_mesh.ts";

export const sphere = sphereMesh({ radius: 2 });

/** A GLB file of the sphere, in one colour of normalized bytes. */
export async function writeSphere(compress: (document: Document) => void): Promise<Uint8Array> {
  const document = new Document(), buffer = document.createBuffer();
  const accessor = (
    type: "VEC3" | "VEC4" | "SCALAR",
    array: Float32Array | Uint32Array | Uint8Array,
  ) => document.createAccessor("", buffer).setType(type).setArray(array.slice());
  const colors = new Uint8Array(sphere.positions.length / 3 * 4).map((_, i) =>
    [255, 51, 0, 255][i % 4]
  );
  const primitive = document.createPrimitive()
    .setAttribute("POSITION", accessor("VEC3", sphere.positions))
    .setAttribute("NORMAL", accessor("VEC3", sphere.normals!))
    .setAttribute("COLOR_0", accessor("VEC4", colors).setNormalized(true))
    .setIndices(accessor("SCALAR", sphere.indices));
  document.createScene().addChild(
    document.createNode().setMesh(document.createMesh().addPrimitive(primitive)),
  );
  compress(document);
  await MeshoptEncoder.ready;
  const encoders = {
    "draco3d.encoder": await draco.createEncoderModule(),
    "meshopt.encoder": MeshoptEncoder,
  };
  return await new NodeIO().registerExtensions(ALL_EXTENSIONS).registerDependencies(encoders)
    .writeBinary(document);
}

const meshopt = (method: "quantize" | "filter") => (document: Document) =>
  void document.createExtension(EXTMeshoptCompression).setRequired(true).setEncoderOptions({
    method: method as never,
  });

export const COMPRESSIONS: Record<string, (document: Document) => void> = {
  "no compression": () => {},
  "Draco": (document) => document.createExtension(KHRDracoMeshCompression).setRequired(true),
  "meshopt": meshopt("quantize"),
  "meshopt filters": meshopt("filter"),
};
