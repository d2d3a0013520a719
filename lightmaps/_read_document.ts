import type { GltfSource } from "../loaders/gltf_source.ts";
import type { Draft, GltfJson, Toolkit } from "./_gltf_transform.ts";
import { pairProperties } from "./_foreign_extensions.ts";

const MESHOPT = ["EXT_meshopt_compression", "KHR_meshopt_compression"];
const DRACO = "KHR_draco_mesh_compression";

/** Enough that packing again moves nothing visibly: a 32nd of a texel on a page of 2048. */
const DRACO_BITS = { POSITION: 16, NORMAL: 12, COLOR: 12, TEX_COORD: 16, GENERIC: 14 };

/** Some exporters write null for a field that is not there. */
function withoutNulls(json: unknown): GltfJson {
  const copy = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(copy);
    if (typeof value !== "object" || !value) return value;
    const fields = Object.entries(value).filter(([, field]) => field !== null);
    return Object.fromEntries(
      fields.map(([key, field]) => [key, key === "extras" ? field : copy(field)]),
    );
  };
  return copy(json) as GltfJson;
}

/** Points a file's JSON at the bytes that the loader has read, so that nothing is read again. */
function withResources(
  source: GltfSource,
  known: string[],
): { json: GltfJson; resources: Record<string, Uint8Array<ArrayBuffer>> } {
  const json = withoutNulls(source.json), resources: Record<string, Uint8Array<ArrayBuffer>> = {};
  const kept = (names: string[] = []) =>
    names.filter((name) => known.includes(name) && !MESHOPT.includes(name));
  json.asset.version = "2.0";
  json.extensionsRequired = kept(json.extensionsRequired);
  json.extensionsUsed = [...kept(json.extensionsUsed), ...json.extensionsRequired];
  json.buffers = source.views.map((bytes, i) => {
    resources[`__view${i}`] = bytes as Uint8Array<ArrayBuffer>;
    return { uri: `__view${i}`, byteLength: bytes.length };
  });
  json.bufferViews = json.bufferViews?.map(({ byteStride }, i) => (
    { buffer: i, byteLength: source.views[i].length, byteStride }
  ));
  json.images = json.images?.map(({ name, extras, mimeType }, i) => {
    resources[`__image${i}`] = (source.images[i] ?? new Uint8Array()) as Uint8Array<ArrayBuffer>;
    return { name, extras, mimeType, uri: `__image${i}` };
  });
  return { json, resources };
}

/** Has the document written with the compression that its file had. */
async function keepCompression({ document, extensions, io, original }: Draft): Promise<void> {
  const { extensionsUsed = [] } = original!;
  if (extensionsUsed.includes(DRACO)) {
    document.createExtension(extensions.KHRDracoMeshCompression).setRequired(true)
      .setEncoderOptions({ quantizationBits: DRACO_BITS });
  } else if (extensionsUsed.some((name) => MESHOPT.includes(name))) {
    const { MeshoptEncoder } = await import("npm:meshoptimizer@1.3.0/encoder");
    await MeshoptEncoder.ready;
    io.registerDependencies({ "meshopt.encoder": MeshoptEncoder });
    // Without filters, which would round the values a second time.
    const method = extensions.EXTMeshoptCompression.EncoderMethod.QUANTIZE;
    document.createExtension(extensions.EXTMeshoptCompression).setRequired(true)
      .setEncoderOptions({ method });
  }
}

/** Opens the glTF file that a scene was loaded from. */
export async function readDocument(
  source: GltfSource,
  tools: Toolkit & Pick<Draft, "warn">,
): Promise<Draft> {
  const { core, extensions, io, warn } = tools, original = withoutNulls(source.json);
  const file = withResources(source, extensions.ALL_EXTENSIONS.map((one) => one.EXTENSION_NAME));
  if (file.json.extensionsUsed!.includes(DRACO)) {
    const { default: draco } = await import("npm:draco3dgltf@1.5.9");
    io.registerDependencies({
      "draco3d.decoder": await draco.createDecoderModule(),
      "draco3d.encoder": await draco.createEncoderModule(),
    });
  }
  const document = await io.readJSON(file), root = document.getRoot(), nodes = root.listNodes();
  const places: Draft["places"] = new Map();
  for (const [shape, { node, primitive, instance }] of source.places) {
    if (primitive !== undefined) places.set(shape, { node: nodes[node], primitive, instance });
  }
  const origins: Draft["origins"] = new Map(pairProperties(document, original));
  const draft = { ...tools, document, places, origins, original };

  // A matrix that scales to nothing has no rotation.
  for (const node of nodes) {
    if (node.getRotation().some(Number.isNaN)) node.setRotation([0, 0, 0, 1]);
  }
  root.listTextures().forEach((texture, i) => {
    const bytes = texture.getImage()!;
    const type = bytes.length < 16 ? null : core.ImageUtils.getMimeType(bytes);
    if (type) texture.setMimeType(type);
    if (bytes.length && texture.getMimeType()) return;
    const name = original.images![i].uri?.slice(0, 100) ?? `images[${i}]`;
    warn(`the texture "${name}" is missing or of no kind that glTF has, and is left out`);
    texture.dispose();
  });
  await keepCompression(draft);
  return draft;
}
