// The scene's own lights, which no bake needs to hold.
import { transformDirection } from "../../geometry/matrix.ts";
import type { Visit } from "./_plan_visit.ts";
import { type Light, lightsOf, meshesOf, type Node, THREE } from "./_three.ts";
import { advance, between, unit } from "./_vectors.ts";

/** A shader's uniforms hold only so many lights. */
export const MOST_LIGHTS = 16;

/** The lights that are drawn: directional ones first, then the strongest. The rest are removed. */
export function keepStrongest(root: Node): { lights: Light[]; total: number } {
  const power = ({ color, intensity }: Light): number => Math.max(...color.toArray()) * intensity;
  const isSun = ({ type }: Light): number => Number(type === "DirectionalLight");
  const all = lightsOf(root).filter(power).sort((a, b) =>
    isSun(b) - isSun(a) || power(b) - power(a)
  );
  for (const light of all.slice(MOST_LIGHTS)) light.visible = false;
  return { lights: all.slice(0, MOST_LIGHTS), total: all.length };
}

/** Puts a sun where its shadow map covers what is worth seeing, and the shadows that throws. */
function placeSun(light: Light, { root, visit }: { root: Node; visit: Visit }): void {
  const { center, radius } = visit, side = radius * 1.05;
  const back = unit(transformDirection(light.matrixWorld.elements, [0, 0, 1]));
  const target = new THREE.Group();
  root.add(Object.assign(light, { target, matrixAutoUpdate: true }), target);
  target.position.set(...center);
  light.position.set(...advance(center, back, radius * 2));
  const box = { left: -side, right: side, top: side, bottom: -side, near: 0, far: radius * 8 };
  Object.assign(light.shadow.camera, box);
  light.shadow.mapSize.set(2048, 2048);
}

/** A bias by slope serves meshes with no normals, and both sides of a sheet. The material is sixth. */
function onBeforeShadow(...args: object[]): void {
  Object.assign(args[5], { polygonOffset: true, polygonOffsetFactor: 3, polygonOffsetUnits: 64 });
}

/** Gives lights shadows, which are drawn once. The root must still be in the bake's coordinates. */
export function castShadows(
  root: Node,
  { lights, visit }: { lights: Light[]; visit: Visit },
): void {
  for (const mesh of meshesOf(root)) {
    mesh.receiveShadow = true;
    mesh.castShadow = !mesh.material.transparent && !mesh.material.transmission;
    Object.assign(mesh.material, { shadowSide: THREE.DoubleSide });
    Object.assign(mesh, { onBeforeShadow });
  }
  const far = Math.hypot(...between(visit.bounds.min, visit.bounds.max));
  for (const light of lights) {
    light.castShadow = true;
    // A point light's blur would shadow a wall that squarely faces its cube, whose slope is 0.
    const radius = light.type === "PointLight" ? 0 : 1;
    Object.assign(light.shadow, { radius, autoUpdate: false, needsUpdate: true });
    if (light.type === "DirectionalLight") placeSun(light, { root, visit });
    else Object.assign(light.shadow.camera, { near: visit.eyeHeight / 30, far });
  }
}
