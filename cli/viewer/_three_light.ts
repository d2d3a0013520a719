import { type Light, THREE } from "./_three.ts";
import type { ViewLight } from "./view_data.ts";

const LIGHTS = { point: "PointLight", spot: "SpotLight", directional: "DirectionalLight" } as const;

/** three.js has one term of attenuation, so a light gets the one that is largest 3 units away. */
export function threeLight(light: ViewLight): Light {
  const { type, color, intensity, range, attenuation, innerConeAngle, outerConeAngle } = light;
  const made = new THREE[LIGHTS[type]](new THREE.Color(...color), intensity);
  if (type !== "directional") {
    const terms = attenuation.map((factor, power) => factor * 3 ** power);
    const divisor = Math.max(terms[0] + terms[1] + terms[2], light.falloff === "vrml" ? 1 : 1e-9);
    made.decay = terms.indexOf(Math.max(...terms));
    made.intensity *= 3 ** made.decay / divisor;
    made.distance = range ?? 0;
  }
  if (type === "spot") {
    made.angle = Math.min(outerConeAngle, Math.PI / 2);
    made.penumbra = Math.max(1 - innerConeAngle / made.angle, 0);
  }
  made.target?.position.set(0, 0, -1);
  if (made.target) made.add(made.target);
  made.matrix.fromArray(light.matrix);
  return Object.assign(made, { matrixAutoUpdate: false });
}
