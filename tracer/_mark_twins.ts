// Finds the faces that are given twice, once for each side. The two may be cut into other triangles,
// so a triangle has a twin if at each of its corners some triangle faces the opposite way. A table of
// bits remembers corners. Its rare false alarms matter only where surfaces lie in one plane anyway.
import { cornerWord, type PackedMesh, triangleNormal } from "./_pack_meshes.ts";
import { TWIN } from "./constants.ts";
import { hash } from "./fingerprint.ts";

/** Sets `TWIN` on such triangles, and gives each mesh's area. */
export function markTwins(meshes: PackedMesh[]): Map<PackedMesh, number> {
  const count = meshes.reduce((total, mesh) => total + mesh.triangleCount, 0);
  // Opposite faces have neighbouring bits.
  const table = new Uint8Array(2 ** Math.min(Math.ceil(Math.log2(count * 4 + 1024)), 28));
  const keys = new Uint32Array(count * 3), mask = table.length * 8 - 1;
  const normal = new Float64Array(3), areas = new Map<PackedMesh, number>();
  let at = 0;
  for (const mesh of meshes) {
    const { words } = mesh.block;
    let total = 0;
    for (let triangle = 0; triangle < mesh.triangleCount; triangle++) {
      const area = triangleNormal(mesh, triangle, normal);
      const isBack = normal[0] * 0.8143 + normal[1] * 0.5227 + normal[2] * 0.2525 < 0;
      const scale = (isBack ? -2.3 : 2.3) / area;
      const way = Math.round(normal[0] * scale) + Math.round(normal[1] * scale) * 16 +
        Math.round(normal[2] * scale) * 256;
      for (let corner = 0; corner < 3; corner++) {
        const word = cornerWord(mesh, triangle, corner);
        // Zero counts the same with either sign.
        let key = way;
        for (let i = word; i < word + 3; i++) key = hash(key + (words[i] << 1 && words[i]));
        keys[at++] = key = (key << 1 | +isBack) & mask;
        table[key >>> 3] |= 1 << (key & 7);
      }
      total += area;
    }
    areas.set(mesh, total);
  }
  const hasOpposite = (key: number): number => table[key >>> 3] >> (key & 7 ^ 1) & 1;
  at = 0;
  for (const { block: { words, first }, firstTriangle, triangleCount } of meshes) {
    for (let i = 0; i < triangleCount; i++, at += 3) {
      if (hasOpposite(keys[at]) && hasOpposite(keys[at + 1]) && hasOpposite(keys[at + 2])) {
        words[(firstTriangle - first + i) * 4 + 3] |= TWIN;
      }
    }
  }
  return areas;
}
