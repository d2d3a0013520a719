import { concatBytes, toLatin1, words } from "../images/bytes.ts";
import { restoreForeign } from "./_foreign_extensions.ts";
import type { Draft } from "./_gltf_transform.ts";

const GLB_MAGIC = 0x46546c67, JSON_CHUNK = 0x4e4f534a, BINARY_CHUNK = 0x004e4942;

function chunk(
  bytes: Uint8Array,
  { type, filler }: { type: number; filler: number },
): Uint8Array[] {
  const padding = new Uint8Array(-bytes.length & 3).fill(filler);
  return [words(bytes.length + padding.length, type), bytes, padding];
}

/** In pieces, as a text that grows by single characters takes many times its length. */
function base64(bytes: Uint8Array): string {
  const piece = 3 * 4096, count = Math.ceil(bytes.length / piece);
  return Array.from(
    { length: count },
    (_, i) => btoa(toLatin1(bytes.subarray(i * piece, (i + 1) * piece))),
  ).join("");
}

/** Writes a document as one file that names no other. */
export async function writeDocument(
  draft: Draft,
  format: "glb" | "gltf",
): Promise<Uint8Array<ArrayBuffer>> {
  const { core, document, io } = draft, root = document.getRoot();
  for (const buffer of root.listBuffers()) buffer.dispose();
  if (root.listAccessors().length || root.listTextures().length) {
    const buffer = document.createBuffer();
    for (const accessor of root.listAccessors()) accessor.setBuffer(buffer);
  }
  // Instances share accessors, and interleaving would give each mesh a copy.
  io.setVertexLayout(core.VertexLayout.SEPARATE);
  const { json, resources } = await io.writeJSON(document, { format: core.Format.GLB });
  restoreForeign(json, draft);
  const binary: Uint8Array | undefined = Object.values(resources)[0];
  if (binary && format === "gltf") {
    json.buffers![0].uri = `data:application/octet-stream;base64,${base64(binary)}`;
  }
  const text = new TextEncoder().encode(JSON.stringify(json));
  if (format === "gltf") return text;
  const chunks = chunk(text, { type: JSON_CHUNK, filler: 0x20 });
  if (binary?.length) chunks.push(...chunk(binary, { type: BINARY_CHUNK, filler: 0 }));
  const length = chunks.reduce((sum, part) => sum + part.length, 12);
  return concatBytes([words(GLB_MAGIC, 2, length), ...chunks]);
}
