/**
 * Tangents of unit length with a sign of ±1: the same array if they already are. One that has no
 * direction gets any that lies in the surface; if most have none, there are no tangents.
 */
export function soundTangents(
  tangents: Float32Array,
  normals: Float32Array,
): Float32Array | undefined {
  let sound = tangents, unusable = 0;
  for (let at = 0, normal = 0; at < tangents.length; at += 4, normal += 3) {
    let x = tangents[at], y = tangents[at + 1], z = tangents[at + 2];
    const squared = x * x + y * y + z * z, sign = tangents[at + 3] < 0 ? -1 : 1;
    if (Math.abs(squared - 1) < 1e-6 && tangents[at + 3] === sign) continue;
    if (sound === tangents) sound = tangents.slice();
    if (!(squared > 1e-12 && squared < Infinity)) {
      unusable++;
      const nx = normals[normal], ny = normals[normal + 1], nz = normals[normal + 2];
      [x, y, z] = Math.abs(ny) < 0.9 ? [nz, 0, -nx] : [0, -nz, ny];
    }
    const scale = 1 / (Math.sqrt(x * x + y * y + z * z) || 1);
    sound[at] = x * scale;
    sound[at + 1] = y * scale;
    sound[at + 2] = z * scale;
    sound[at + 3] = sign;
  }
  return 8 * unusable > tangents.length ? undefined : sound;
}
