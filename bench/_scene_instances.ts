// Real scenes as lists of meshes and matrices.
import type { Mesh } from "../geometry/mesh.ts";
import { loadScene } from "../loaders/load_scene.ts";

/** The visible shapes of a scene file. */
export async function sceneInstances(path: string): Promise<{ mesh: Mesh; matrix: number[] }[]> {
  const scene = await loadScene(path, { onWarning: () => {} });
  return [...scene.shapes({ active: true, visible: true })]
    .map((shape) => ({ mesh: shape.mesh(), matrix: Array.from(shape.worldMatrix) }))
    .filter(({ mesh }) => mesh.indices.length > 0);
}
