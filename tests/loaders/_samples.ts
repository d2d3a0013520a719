// A triangle of area 1 in every format.
import { bytesOf, type Files, TRIANGLE_OBJ } from "./_files.ts";
import { GltfBuilder } from "./_gltf_builder.ts";

export const PLY_VERTICES =
  "element vertex 3\nproperty float x\nproperty float y\nproperty float z\n";
export const PLY_FACE = "element face 1\nproperty list uchar int vertex_indices\n";
export const STL_FACET =
  "facet normal 0 0 1\nouter loop\nvertex 0 0 0\nvertex 2 0 0\nvertex 0 1 0\nendloop\nendfacet\n";

export function binaryStl(header: string, { count = 1, spare = 0 } = {}): Uint8Array {
  const bytes = new Uint8Array(134), view = new DataView(bytes.buffer);
  bytes.set(Array.from(header.padEnd(80), (char) => char.charCodeAt(0)));
  view.setUint32(80, count, true);
  [0, 0, 1, 0, 0, 0, 2, 0, 0, 0, 1, 0].forEach((value, i) =>
    view.setFloat32(84 + 4 * i, value, true)
  );
  view.setUint16(132, spare, true);
  return bytes;
}

/** Its data starts with the byte of a line feed, in a property that nothing uses. */
export function binaryPly(order: "little" | "big", lineEnd = "\n"): Uint8Array {
  const header = `ply\nformat binary_${order}_endian 1.0\nelement tag 1\nproperty uchar id\n${
    PLY_VERTICES.replace("float z", "double z")
  }${PLY_FACE}end_header\n`;
  const view = new DataView(new ArrayBuffer(62)), little = order === "little";
  view.setUint8(0, 10);
  view.setFloat32(17, 2, little);
  view.setFloat32(37, 1, little);
  view.setUint8(49, 3);
  for (const index of [0, 1, 2]) view.setInt32(50 + 4 * index, index, little);
  return Uint8Array.from([
    ...bytesOf(header.replaceAll("\n", lineEnd)),
    ...new Uint8Array(view.buffer),
  ]);
}

/** Each has a name that is not ASCII. */
export const TEXT_SAMPLES: Record<string, string> = {
  obj: `# made by hand\no café\n${TRIANGLE_OBJ}`,
  stl: `solid café\n${STL_FACET}endsolid café\n`,
  ply:
    `ply\nformat ascii 1.0\ncomment café\n${PLY_VERTICES}${PLY_FACE}end_header\n0 0 0\n2 0 0\n0 1 0\n3 0 1 2\n`,
  gltf: JSON.stringify(new GltfBuilder().json({}, { nodes: [{ name: "café", mesh: 0 }] }), null, 1),
};

export const SAMPLES: Files = {
  ...TEXT_SAMPLES,
  "binary stl": binaryStl("solid cube"),
  "binary ply": binaryPly("big"),
};
