import { creaseNormals } from "../geometry/crease_normals.ts";
import { flatNormals } from "../geometry/flat_normals.ts";
import type { Mesh } from "../geometry/mesh.ts";
import { smoothNormals } from "../geometry/smooth_normals.ts";
import type { FaceGeometry } from "./geometry.ts";

/** Computes one of the three kinds of normals, for polygons or for triangles. */
export function geometryNormals(
  source: FaceGeometry | Mesh,
  { kind, clockwise, creaseAngle }: { kind: string; clockwise: boolean; creaseAngle: number },
): Float32Array {
  const options = "faces" in source
    ? { faces: source.faces, clockwise }
    : { indices: source.indices, clockwise };
  if (kind === "smooth") return smoothNormals(source.positions, options);
  if (kind === "flat") return flatNormals(source.positions, options);
  if (kind === "crease") return creaseNormals(source.positions, { ...options, creaseAngle });
  throw new RangeError(`Normals are "smooth", "flat" or "crease", not "${kind}"`);
}
