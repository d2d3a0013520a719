import type { Vec3 } from "../../geometry/mesh.ts";
import type { Model } from "./_load_gltf.ts";
import { THREE } from "./_three.ts";

/** The radius of every ball that stands in for a scene. */
export const SWATCH_RADIUS = 0.45;

/** What a panorama lights: white metal balls from smooth to rough, in two rows below its probe. */
export function swatches([x, y, z]: Vec3): Model {
  const root = new THREE.Group(), geometry = new THREE.SphereGeometry(SWATCH_RADIUS, 48, 24);
  [0, 0.2, 0.4, 0.6, 0.8, 1].forEach((roughness, index) => {
    const name = `White metal, roughness ${roughness}`;
    const material = new THREE.MeshStandardMaterial({ name, roughness, metalness: 1 });
    const ball = Object.assign(new THREE.Mesh(geometry, material), { name: "Sample" });
    ball.position.set(x + index % 3 - 0.5, y - 1 - Math.floor(index / 3), z);
    root.add(ball);
  });
  return { root, places: [] };
}
