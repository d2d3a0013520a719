import { messageOf } from "../streams/runtime.ts";
import type { LoadContext } from "./_context.ts";
import { type Accessors, dequantize, widthOf } from "./_gltf_accessors.ts";
import type { GltfObject } from "./_gltf_object.ts";

/** The part of Draco's WebAssembly module that is used here. */
interface Draco {
  Mesh: new () => { num_faces(): number; num_points(): number };
  Decoder: new () => {
    DecodeArrayToMesh(
      bytes: Uint8Array,
      length: number,
      mesh: unknown,
    ): { ok(): boolean; error_msg(): string };
    GetAttributeByUniqueId(mesh: unknown, id: number): { ptr: number; num_components(): number };
    GetAttributeDataArrayForAllPoints(
      mesh: unknown,
      attribute: unknown,
      type: number,
      size: number,
      address: number,
    ): boolean;
    GetTrianglesUInt32Array(mesh: unknown, size: number, address: number): boolean;
  };
  DT_FLOAT32: number;
  HEAPU8: Uint8Array;
  _malloc(size: number): number;
  _free(address: number): void;
  destroy(object: unknown): void;
}

/** An unpacked primitive. */
export interface DracoMesh {
  indices: Uint32Array;
  /** By their names in the primitive. */
  attributes: Map<string, Float32Array>;
}

/** Starts a decoder. Each file has its own, so that its memory goes when the load is over. */
async function importDraco(context: LoadContext): Promise<Draco> {
  try {
    const { default: draco } = await import("npm:draco3dgltf@1.5.9");
    return await draco.createDecoderModule({ printErr() {} });
  } catch (error) {
    // It reads its WebAssembly from a file, which takes a permission, or on a page a download.
    throw context.error(`the Draco decoder cannot start: ${messageOf(error)}`);
  }
}

/** Unpacks a primitive that has the Draco extension `packing`. */
function decodeDraco(
  primitive: GltfObject,
  packing: GltfObject,
  { draco, accessors }: { draco: Draco; accessors: Accessors },
): DracoMesh {
  const bytes = accessors.readView(
    packing.link("bufferView", "bufferViews") ?? packing.missing("bufferView"),
  );
  const ids = packing.object("attributes") ?? packing.missing("attributes");
  const decoder = new draco.Decoder(), mesh = new draco.Mesh();
  const copyOut = (size: number, write: (address: number) => boolean) => {
    packing.context.spendBytes(size);
    const address = draco._malloc(size);
    if (!address || !write(address)) throw packing.error("the Draco data is corrupt");
    const { buffer } = draco.HEAPU8.slice(address, address + size);
    draco._free(address);
    return buffer;
  };
  let fault: string | undefined;
  try {
    const status = decoder.DecodeArrayToMesh(bytes, bytes.length, mesh);
    if (!status.ok()) fault = status.error_msg();
  } catch {
    fault = "the decoder gave up";
  }
  if (fault !== undefined) throw packing.error(`the Draco data is corrupt: ${fault}`);
  const indexBytes = 12 * mesh.num_faces();
  const indices = new Uint32Array(
    copyOut(indexBytes, (address) => decoder.GetTrianglesUInt32Array(mesh, indexBytes, address)),
  );
  const attributes = new Map<string, Float32Array>();
  for (
    const name of ids.keys().filter((name) =>
      /^(POSITION|NORMAL|TANGENT|TEXCOORD|COLOR|JOINTS|WEIGHTS)/.test(name)
    )
  ) {
    const accessor = primitive.object("attributes")?.link(name, "accessors");
    if (!accessor) continue;
    const attribute = decoder.GetAttributeByUniqueId(mesh, ids.integer(name) ?? ids.missing(name));
    const width = widthOf(accessor, ["VEC2", "VEC3", "VEC4"]), size = 4 * width * mesh.num_points();
    if (!attribute.ptr || attribute.num_components() !== width) {
      throw packing.error(`the Draco data has no ${name} of that type`);
    }
    const write = (address: number) =>
      decoder.GetAttributeDataArrayForAllPoints(mesh, attribute, draco.DT_FLOAT32, size, address);
    const values = new Float32Array(copyOut(size, write));
    // Draco scales them itself if its own copy of the flag is set.
    if (values.some((value) => Math.abs(value) > 1)) dequantize(values, accessor);
    attributes.set(name, values);
  }
  draco.destroy(mesh);
  draco.destroy(decoder);
  return { indices, attributes };
}

/** Unpacks those of some primitives that have the Draco extension. */
export async function unpackDraco(
  primitives: GltfObject[],
  accessors: Accessors,
): Promise<Map<GltfObject, DracoMesh>> {
  const meshes = new Map<GltfObject, DracoMesh>();
  let draco: Draco | undefined, lastPause = 0;
  for (const primitive of primitives) {
    const packing = primitive.extension("KHR_draco_mesh_compression"), { context } = primitive;
    if (!packing) continue;
    draco ??= await importDraco(context);
    // The workers that decode textures get their next jobs in these pauses.
    if (performance.now() - lastPause > 25) {
      await new Promise((resolve) => setTimeout(resolve));
      lastPause = performance.now();
    }
    context.signal?.throwIfAborted();
    meshes.set(primitive, decodeDraco(primitive, packing, { draco, accessors }));
  }
  return meshes;
}
