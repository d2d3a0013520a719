import { parseJson } from "../streams/parse_json.ts";
import { weighJson } from "../streams/weigh_json.ts";
import { ByteReader } from "../streams/byte_reader.ts";
import { toUtf8 } from "../unicode/to_utf8.ts";
import type { LoadContext } from "./_context.ts";
import { checkExtensions } from "./_gltf_extensions.ts";
import { GltfObject } from "./_gltf_object.ts";

const GLB_MAGIC = 0x46546c67, JSON_CHUNK = 0x4e4f534a, BINARY_CHUNK = 0x004e4942;

/** Splits a GLB file into its JSON and its binary chunk. */
function splitGlb(
  bytes: Uint8Array,
  context: LoadContext,
): { json: Uint8Array; binary?: Uint8Array } {
  const reader = new ByteReader(bytes, { file: context.file });
  reader.skip(4);
  const version = reader.readUint32(), length = reader.readUint32();
  if (version !== 2) throw context.error(`this is glTF ${version}; only glTF 2 can be read`);
  if (length > bytes.length) {
    throw context.error(`the file is truncated: it has ${bytes.length} of its ${length} bytes`);
  }
  let json: Uint8Array | undefined, binary: Uint8Array | undefined;
  while (reader.position + 8 <= length) {
    const size = reader.readUint32(), type = reader.readUint32(), chunk = reader.readBytes(size);
    if (type === JSON_CHUNK) json ??= chunk;
    if (type === BINARY_CHUNK) binary ??= chunk;
  }
  if (!json) throw context.error("the GLB file has no JSON chunk");
  // Some exporters pad the text with zeros where spaces are due.
  return { json: json.subarray(0, json.findLastIndex((byte) => byte !== 0) + 1), binary };
}

/** Parses a `.gltf` or `.glb` file, and checks that its version and extensions can be read. */
export function openGltf(
  bytes: Uint8Array,
  context: LoadContext,
): { root: GltfObject; json: unknown; binary?: Uint8Array } {
  const isGlb = bytes.length >= 4 && new ByteReader(bytes).readUint32() === GLB_MAGIC;
  const { json, binary } = isGlb ? splitGlb(bytes, context) : { json: bytes };
  const text = new TextDecoder().decode(toUtf8(json));
  weighJson(text, (count) => context.spendBytes(count));
  const parsed = parseJson(text, context.file), root = new GltfObject(parsed, context);
  const version = root.object("asset")?.string("version");
  if (version === undefined) {
    throw context.error("this JSON is not glTF 2: it has no asset.version");
  }
  if (parseInt(version) !== 2) {
    throw context.error(`this is glTF ${version}; only glTF 2 can be read`);
  }
  // A reader of glTF 2.0 may take any later 2.x, unless the file says that it may not.
  const least = root.object("asset")!.string("minVersion");
  if (least !== undefined && !/^[0-2](\.0+)*$/.test(least.trim())) {
    throw context.error(`the file needs a reader of glTF ${least}; only glTF 2.0 can be read`);
  }
  checkExtensions(root);
  return { root, json: parsed, binary };
}
