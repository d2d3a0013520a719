import { checkMesh, uvsOf } from "./_attributes.ts";
import { cornerUvs, doubleUvArea, scanUvs } from "./_scan_uvs.ts";
import { areaAt } from "./_survey_instances.ts";
import type { Mesh } from "./mesh.ts";

/** Options for {@linkcode checkUvs}. */
export interface CheckUvsOptions {
  /** 0 for `uvs`, 1 for `uvs1`. Default 1. */
  uvSet?: 0 | 1;
}

// Exporters round: so much of the area may be lost or shared, and a coordinate be so far out.
const SLACK = 1e-4;

/**
 * Tells why a UV set cannot hold a lightmap, or gives `undefined` if it can.
 *
 * It must lie within 0 to 1, give every triangle with area some of its own, and cover no place twice.
 * Mirrored charts are fine.
 *
 * @example
 * ```ts
 * import { boxMesh, checkUvs } from "@cubelight/std/geometry";
 * import { assertEquals } from "@std/assert";
 *
 * // Each side of a box shows the whole texture.
 * assertEquals(checkUvs(boxMesh(), { uvSet: 0 }), "its triangles overlap in the first UV set");
 * ```
 */
export function checkUvs(mesh: Mesh, { uvSet = 1 }: CheckUvsOptions = {}): string | undefined {
  checkMesh(mesh);
  const uvs = uvsOf(mesh, uvSet), name = `${uvSet ? "second" : "first"} UV set`;
  if (!uvs) return `it has no ${name}`;
  const corners = cornerUvs(uvs, mesh.indices);
  let area = 0, collapsed = 0, uvArea = 0, filled = 0;
  for (let at = 0; at < corners.length; at += 6) {
    const own = areaAt(mesh.positions, mesh.indices, at / 2);
    if (own === 0) continue;
    for (let k = at; k < at + 6; k++) {
      if (corners[k] >= -SLACK && corners[k] <= 1 + SLACK) continue;
      const value = Number(corners[k].toPrecision(5));
      return `the ${name} leaves the range 0 to 1: vertex ${mesh.indices[k >> 1]} has ${value}`;
    }
    const flat = Math.abs(doubleUvArea(corners, at)) / 2;
    area += own, uvArea += flat, collapsed += flat > 0 ? 0 : own;
    corners.copyWithin(filled, at, at + 6);
    filled += 6;
  }
  if (collapsed > SLACK * area) {
    const percent = Number((100 * collapsed / area).toPrecision(2));
    return `${percent}% of its surface has no area in the ${name}`;
  }
  const enough = SLACK * uvArea, lines = Math.ceil(Math.min(128 + 16 * Math.sqrt(filled), 2048));
  if (scanUvs(corners.subarray(0, filled), { lines, enough }).overlap > enough) {
    return `its triangles overlap in the ${name}`;
  }
}
