import type { Vec3 } from "../geometry/mesh.ts";

/** The direction of a point of the unit square: `fromSquare` of `_math.wgsl`. */
export function fromSquare(u: number, v: number): Vec3 {
  const x = 2 * u - 1, z = 2 * v - 1, inside = 1 - Math.abs(x) - Math.abs(z);
  const r = 1 - Math.abs(inside), reach = r * Math.sqrt(2 - r * r);
  const angle = ((Math.abs(z) - Math.abs(x)) / r + 1 || 0) * Math.PI / 4;
  return [
    Math.cos(angle) * reach * (x < 0 ? -1 : 1),
    (1 - r * r) * (inside < 0 ? -1 : 1),
    Math.sin(angle) * reach * (z < 0 ? -1 : 1),
  ];
}
