// Lights and viewpoints, of every version.
import { composeMatrix } from "../geometry/matrix.ts";
import type { Vec3 } from "../geometry/mesh.ts";
import { Light } from "../scene/light.ts";
import { Viewpoint } from "../scene/viewpoint.ts";
import { getAngle, getBool, getFloat, getString, getVec3 } from "./_x3d_fields.ts";
import type { X3dNode } from "./_x3d_node.ts";
import { chain, getRotation, turnTowards } from "./_x3d_transform.ts";

const clamp = (value: number, most: number) => Math.min(Math.max(value, 0), most);

/** The inner and outer angle of a SpotLight, whose defaults changed in X3D 3.3 and again in 4.0. */
function cone(node: X3dNode): { innerConeAngle: number; outerConeAngle: number } {
  const { version } = node.document, quarter = Math.PI / 4;
  const cutOff = getAngle(node, "cutOffAngle", version < 3.3 ? quarter : 2 * quarter);
  const beam = version < 3.3 ? 2 * quarter : version < 4 ? quarter : 0.75 * quarter;
  const outerConeAngle = clamp(cutOff, Math.PI);
  return {
    innerConeAngle: clamp(getAngle(node, "beamWidth", beam), outerConeAngle),
    outerConeAngle,
  };
}

/** A light under `matrix`, in a place where a unit of length is `scale` world units. */
export function buildLight(node: X3dNode, matrix: Float64Array | undefined, scale: number): Light {
  const { name, vrml1 } = node.type;
  const type = name.startsWith("Point")
    ? "point"
    : name.startsWith("Spot")
    ? "spot"
    : "directional";
  const translation = getVec3(node, "location", [0, 0, vrml1 && type !== "directional" ? 1 : 0]);
  const rotation = turnTowards([0, 0, -1], getVec3(node, "direction", [0, 0, -1]));
  const local = getVec3(node, "attenuation", [1, 0, 0]);
  const attenuation = local.map((factor, power) => Math.max(factor, 0) / scale ** power) as Vec3;
  const range = scale * getFloat(node, "radius", vrml1 ? Infinity : 100);
  const spot = type === "spot" ? cone(node) : undefined;
  const usable = range > 0 && spot?.outerConeAngle !== 0;
  return new Light({
    type,
    name: node.name,
    matrix: chain(matrix, composeMatrix({ translation, rotation })),
    active: getBool(node, "on") && usable,
    color: getVec3(node, "color", [1, 1, 1]).map((value) => Math.max(value, 0)) as Vec3,
    intensity: Math.PI * Math.max(getFloat(node, "intensity", 1), 0),
    falloff: "vrml",
    ...(usable && type !== "directional" && {
      range,
      attenuation: attenuation.some((factor) => factor > 0) ? attenuation : [1, 0, 0],
      // VRML 1.0 took the rate from Open Inventor, where 1 is OpenGL's greatest exponent.
      dropOffRate: 128 * clamp(getFloat(node, "dropOffRate", 0), 1),
      ...spot,
    }),
  });
}

/** A viewpoint or a VRML 1.0 camera under `matrix`. */
export function buildViewpoint(node: X3dNode, matrix: Float64Array | undefined): Viewpoint {
  const translation = getVec3(node, "position", [0, 0, node.type.vrml1 ? 1 : 10]);
  return new Viewpoint({
    name: node.name ?? (getString(node, "description") || undefined),
    matrix: chain(
      matrix,
      composeMatrix({ translation, rotation: getRotation(node, "orientation") }),
    ),
  });
}
