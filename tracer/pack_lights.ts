// @internal Shared between modules; no part of the public API.
import type { Vec3 } from "../geometry/mesh.ts";
import type { Light } from "../scene/light.ts";
import { boundedLight } from "./bounded_light.ts";
import { DIRECTIONAL, SPOT, VRML_FALLOFF } from "./constants.ts";
import { type Rows, SCENE_RECORDS, viewRows, writeRecord } from "./records.ts";

const KINDS = { point: 0, spot: SPOT, directional: DIRECTIONAL };
const UNLIMITED_RANGE = 1e30;

/** A light that shines, as its record holds it. */
export interface PlacedLight {
  source: Light;
  position: Vec3;
  axis: Vec3;
  color: Vec3;
}

/** The scale and offset that take the cone's measure to 1 at its inner edge and 0 at its outer. */
function coneRamp({ falloff, innerConeAngle, outerConeAngle }: Light): [number, number] {
  if (falloff === "vrml") {
    const slope = 1 / Math.max(outerConeAngle - innerConeAngle, 1e-4);
    return [-slope, outerConeAngle * slope];
  }
  const slope = 1 / Math.max(Math.cos(innerConeAngle) - Math.cos(outerConeAngle), 1e-5);
  return [slope, -Math.cos(outerConeAngle) * slope];
}

/** The lights that shine, the directional ones first, and their records. */
export function packLights(lights: Light[], origin: Vec3): { placed: PlacedLight[]; rows: Rows } {
  const isFar = ({ source }: PlacedLight): number => +(source.type === "directional");
  const placed = lights.map((source): PlacedLight => {
    const matrix = source.worldMatrix, length = Math.hypot(matrix[8], matrix[9], matrix[10]) || 1;
    return {
      source,
      position: origin.map((value, axis) => matrix[12 + axis] - value) as Vec3,
      axis: [8, 9, 10].map((i) => -matrix[i] / length) as Vec3,
      color: source.color.map((channel) => boundedLight(channel * source.intensity)) as Vec3,
    };
  }).filter(({ color }) => color.some(Boolean)).sort((a, b) => isFar(b) - isFar(a));
  const layout = SCENE_RECORDS.Light, rows = viewRows(placed.length * layout.rows);
  placed.forEach(({ source, ...values }, i) =>
    writeRecord(layout, rows, i * layout.rows, {
      ...values,
      range: Math.min(source.range, UNLIMITED_RANGE),
      flags: KINDS[source.type] | (source.falloff === "vrml" ? VRML_FALLOFF : 0),
      dropOff: source.dropOffRate,
      attenuation: source.attenuation,
      ramp: coneRamp(source),
    })
  );
  return { placed, rows };
}
