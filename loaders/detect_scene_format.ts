import { decodeText } from "../unicode/decode_text.ts";
import { stlSpareBytes, stlTriangleCount } from "./_stl_layout.ts";

/** The formats of scenes. `"gltf"` includes GLB; `"vrml"` is VRML 1.0, VRML97 and X3D classic. */
export type SceneFormat = "gltf" | "vrml" | "x3dXml" | "obj" | "ply" | "stl";

/** Options for {@linkcode detectSceneFormat}. */
export interface DetectSceneFormatOptions {
  /** The file's name. Its extension decides only where the content does not. */
  file?: string;
}

/** How far in the first statement is looked for: near the start, then past long comments. */
const HEAD_BYTES = [4096, 2 ** 20];

/** The format that the start of a text shows. */
function formatOfText(head: string): SceneFormat | undefined {
  const text = head.trimStart();
  if (/^#\s?(VRML|X3D) +V\d/i.test(text) || text.startsWith("#Inventor V")) return "vrml";
  if (/^(glTF[^ -~]|\{\s*["}])/.test(text)) return "gltf";
  if (/^ply[ \t]*[\r\n]/i.test(text)) return "ply";
  if (/^solid/i.test(text)) return "stl";
  if (text.startsWith("<")) return /<(\w+:)?X3D[\s>/]/.test(text) ? "x3dXml" : undefined;
  if (/^[ \t]*(v[ \t]+[-+.\d]|mtllib[ \t])/m.test(text) && !text.includes("\0")) return "obj";
}

/** The format that a name suggests, so that a damaged file gets its own reader's error. */
function formatOfName(file: string): SceneFormat | undefined {
  const extension = file.toLowerCase().match(/\.(\w+)(\.gz)?$/)?.[1] ?? "";
  if (extension === "obj" || extension === "ply" || extension === "stl") return extension;
  if (/^(gltf|glb)$/.test(extension)) return "gltf";
  if (/^(wrl|wrz|vrml|x3dvz?)$/.test(extension)) return "vrml";
  if (/^x3dz?$/.test(extension)) return "x3dXml";
}

/**
 * Tells the format of a scene from its bytes, which must be whole and not gzipped.
 *
 * @example
 * ```ts
 * import { detectSceneFormat } from "@cubelight/std/loaders";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(detectSceneFormat(new TextEncoder().encode("#VRML V2.0 utf8\n")), "vrml");
 * assertEquals(detectSceneFormat(new TextEncoder().encode("#?RADIANCE\n")), undefined);
 * ```
 */
export function detectSceneFormat(
  bytes: Uint8Array,
  options: DetectSceneFormatOptions = {},
): SceneFormat | undefined {
  // The header of a binary STL may say anything, so its size speaks first.
  const spare = stlSpareBytes(bytes);
  if (spare === 0) return "stl";
  // The zeros of binary data can pass for UTF-16, so a signature is looked for before decoding.
  const signed = formatOfText(String.fromCharCode(...bytes.subarray(0, 16)));
  if (signed) return signed;
  for (const length of HEAD_BYTES) {
    const head = decodeText(bytes.subarray(0, length));
    const format = formatOfText(head);
    if (format) return format;
    if (length >= bytes.length || head.includes("\0")) break;
  }
  const named = formatOfName(options.file ?? "");
  // Some exporters end a binary STL with a line end or a second count.
  return named ?? (spare > 0 && spare <= 4 && stlTriangleCount(bytes)! > 0 ? "stl" : undefined);
}
