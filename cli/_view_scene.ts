// The scene as the page wants it: as glTF to draw, and as plain data to path-trace.
import type { Mesh } from "../geometry/mesh.ts";
import type { Light } from "../scene/light.ts";
import type { Material } from "../scene/material.ts";
import type { Scene } from "../scene/scene.ts";
import { attempt } from "./_system.ts";
import type { ViewBatch, ViewLight, ViewScene } from "./viewer/view_data.ts";

/** A light as plain data. */
export function viewLight(light: Light): ViewLight {
  const { type, color, intensity, attenuation, falloff, dropOffRate } = light;
  const { innerConeAngle, outerConeAngle, range, worldMatrix } = light;
  return {
    ...{
      type,
      color,
      intensity,
      attenuation,
      falloff,
      dropOffRate,
      innerConeAngle,
      outerConeAngle,
    },
    range: range < Infinity ? range : undefined,
    matrix: [...worldMatrix],
  };
}

/** Whether a file is binary glTF 2 that names no other, and so can be sent as it is. */
export function isWholeGlb(bytes: Uint8Array): boolean {
  return !!attempt(() => {
    const header = new DataView(bytes.buffer, bytes.byteOffset, 20);
    const [magic, version, length, jsonBytes] = [0, 4, 8, 12].map((at) =>
      header.getUint32(at, true)
    );
    if (magic !== 0x46546c67 || version !== 2 || length !== bytes.length) return false;
    const { buffers = [], images = [] } = JSON.parse(
      new TextDecoder().decode(bytes.subarray(20, 20 + jsonBytes)),
    );
    return [...buffers, ...images].every(({ uri = "data:" }) => uri.startsWith("data:"));
  });
}

/** The number of a value in a list, to which it is added the first time. */
function numberIn<T>(numbers: Map<T, number>, value: T): number {
  return numbers.get(value) ?? numbers.set(value, numbers.size).size - 1;
}

/** The triangles and lights of a scene that are active and visible. */
export function viewScene(scene: Scene, sky: ViewScene["sky"]): ViewScene {
  const meshes = new Map<Mesh, number>(), materials = new Map<Material, number>();
  const batches = new Map<string, ViewBatch>();
  for (const shape of scene.shapes({ active: true, visible: true })) {
    if (!shape.triangleCount()) continue;
    const batch = {
      mesh: numberIn(meshes, shape.mesh()),
      material: numberIn(materials, shape.material),
      shadowCaster: shape.shadowCaster,
    };
    const key = Object.values(batch).join();
    if (!batches.has(key)) batches.set(key, { ...batch, matrices: [] });
    batches.get(key)!.matrices.push([...shape.worldMatrix]);
  }
  return {
    meshes: [...meshes.keys()],
    materials: [...materials.keys()],
    batches: [...batches.values()],
    lights: scene.lights().map(viewLight),
    sky,
  };
}
