import { cached } from "./_cached.ts";
import type { GltfObject } from "./_gltf_object.ts";

/** Gives the bytes of a buffer view, unpacked; the same array each time. */
export type ViewReader = (view: GltfObject) => Uint8Array;

/** How a view is packed with meshoptimizer, if it is. */
function meshoptOf(view: GltfObject): GltfObject | undefined {
  return view.extension("EXT_meshopt_compression") ?? view.extension("KHR_meshopt_compression");
}

/** The buffer that holds a range. */
function bufferOf(range: GltfObject): GltfObject {
  return range.link("buffer", "buffers") ?? range.missing("buffer");
}

/** Imports the meshopt decoder, and gives a function that unpacks a view with it. */
async function importMeshopt(): Promise<(packing: GltfObject, packed: Uint8Array) => Uint8Array> {
  const { MeshoptDecoder } = await import("npm:meshoptimizer@1.3.0/decoder");
  await MeshoptDecoder.ready;
  return (packing, packed) => {
    const count = packing.integer("count") ?? packing.missing("count");
    const stride = packing.integer("byteStride") ?? packing.missing("byteStride");
    const mode = packing.string("mode") ?? packing.missing("mode");
    const filter = packing.string("filter") ?? "NONE";
    // The decoder trusts these, and its memory outlives this file.
    const strides = mode !== "ATTRIBUTES"
      ? [2, 4]
      : /^(OCTAHEDRAL|COLOR)$/.test(filter)
      ? [4, 8]
      : filter === "QUATERNION"
      ? [8]
      : undefined;
    const fits = strides?.includes(stride) ?? (stride > 0 && stride <= 256 && stride % 4 === 0);
    if (
      !fits || (mode === "TRIANGLES" && count % 3 !== 0) ||
      (mode !== "ATTRIBUTES" && filter !== "NONE")
    ) {
      throw packing.error("its count, byteStride, mode and filter do not go together");
    }
    packing.context.spendBytes(2 * count * stride);
    const unpacked = new Uint8Array(count * stride);
    try {
      MeshoptDecoder.decodeGltfBuffer(unpacked, count, stride, packed, mode, filter);
    } catch {
      throw packing.error("the compressed data is corrupt");
    }
    return unpacked;
  };
}

/** Reads the buffers that views use. `binary` is the binary chunk of a GLB file. */
export async function loadBuffers(
  root: GltfObject,
  binary: Uint8Array | undefined,
): Promise<ViewReader> {
  const views = root.objects("bufferViews");
  const used = new Set(views.map((view) => bufferOf(meshoptOf(view) ?? view)));
  const buffers = new Map(
    await Promise.all([...used].map(async (buffer) => {
      const uri = buffer.string("uri");
      const bytes = uri === undefined ? binary : await root.context.requireFile(uri, "buffer");
      return [buffer, bytes ?? buffer.missing("uri")] as const;
    })),
  );
  const unpack = views.some(meshoptOf) ? await importMeshopt() : undefined;
  const slice = (range: GltfObject) => {
    const buffer = bufferOf(range), bytes = buffers.get(buffer)!;
    const start = range.integer("byteOffset") ?? 0;
    const end = start + (range.integer("byteLength") ?? range.missing("byteLength"));
    if (end > bytes.length) {
      throw range.error(
        `it ends at byte ${end}, but ${buffer.path} has only ${bytes.length}; is it truncated?`,
      );
    }
    return bytes.subarray(start, end);
  };
  const contents = new Map<GltfObject, Uint8Array>();
  return (view) =>
    cached(contents, view, () => {
      const packing = meshoptOf(view);
      return packing ? unpack!(packing, slice(packing)) : slice(view);
    });
}
