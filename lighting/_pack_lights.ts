import type { Vec3 } from "../geometry/mesh.ts";
import * as layout from "../kernels/_path_layout.as.ts";
import type { Light } from "../scene/light.ts";
import { boundedLight, type Tables } from "./_tables.ts";

const KINDS = { point: layout.POINT, spot: layout.SPOT, directional: layout.DIRECTIONAL };
const UNLIMITED_RANGE = 1e30;

/** The scale and offset that take the cone's measure to 1 at its inner edge and 0 at its outer. */
function coneRamp({ falloff, innerConeAngle, outerConeAngle }: Light): [number, number] {
  if (falloff === "vrml") {
    const slope = 1 / Math.max(outerConeAngle - innerConeAngle, 1e-4);
    return [-slope, outerConeAngle * slope];
  }
  const slope = 1 / Math.max(Math.cos(innerConeAngle) - Math.cos(outerConeAngle), 1e-5);
  return [slope, -Math.cos(outerConeAngle) * slope];
}

/** Writes the lights that shine into the tables. */
export function packLights(tables: Tables, lights: Light[], origin: Vec3): void {
  const values: number[] = [];
  for (const light of lights) {
    const matrix = light.worldMatrix;
    const color = light.color.map((channel) => boundedLight(channel * light.intensity));
    if (!color.some((channel) => channel > 0)) continue;
    const length = Math.hypot(matrix[8], matrix[9], matrix[10]) || 1;
    values.push(
      ...origin.map((value, axis) => matrix[12 + axis] - value),
      Math.min(light.range, UNLIMITED_RANGE),
      ...[8, 9, 10].map((i) => -matrix[i] / length),
      KINDS[light.type],
      ...color,
      light.dropOffRate,
      ...light.attenuation,
      light.falloff === "vrml" ? 1 : 0,
      ...coneRamp(light),
      0,
      0,
    );
  }
  const row = tables.addReals(values) / 4;
  tables.words[layout.LIGHTS] = row;
  tables.words[layout.LIGHT_COUNT] = values.length / 4 / layout.LIGHT_ROWS;
}
