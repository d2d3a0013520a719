// Bakes a grid with three.js's WebGPURenderer, which runs in Deno with a few stand-ins. It is
// spared shadows, which our bake traces.
import * as THREE from "npm:three@0.187.0/webgpu";
import { LightProbeGrid } from "npm:three@0.187.0/addons/lighting/LightProbeGrid.js";
import { mergeGeometries } from "npm:three@0.187.0/addons/utils/BufferGeometryUtils.js";
import type { Box } from "../geometry/box.ts";
import type { Vec3 } from "../geometry/mesh.ts";
import type { Scene } from "../scene/scene.ts";

/** The same triangles and lights. Shapes are merged, as draw calls are what slows three.js most. */
function toThree(scene: Scene): THREE.Scene {
  const groups = new Map<string, THREE.BufferGeometry[]>(), result = new THREE.Scene();
  for (const shape of scene.shapes({ active: true, visible: true })) {
    const { positions, indices } = shape.mesh();
    const { baseColor = [1, 1, 1], emissive = [0, 0, 0] } = shape.material ?? {};
    if (!indices.length) continue;
    const geometry = new THREE.BufferGeometry()
      .setAttribute("position", new THREE.BufferAttribute(positions.slice(), 3))
      .setIndex(new THREE.BufferAttribute(indices, 1))
      .applyMatrix4(new THREE.Matrix4().fromArray(shape.worldMatrix));
    geometry.computeVertexNormals();
    const colors = positions.map((_, i) => baseColor[i % 3]), key = JSON.stringify(emissive);
    geometry.setAttribute("color", new THREE.BufferAttribute(colors, 3));
    if (!groups.get(key)?.push(geometry)) groups.set(key, [geometry]);
  }
  for (const [key, geometries] of groups) {
    const emissive = new THREE.Color(...JSON.parse(key)), side = THREE.DoubleSide;
    const material = new THREE.MeshLambertMaterial({ vertexColors: true, emissive, side });
    result.add(new THREE.Mesh(mergeGeometries(geometries), material));
  }
  for (const { color, intensity, worldPosition } of scene.lights()) {
    const light = new THREE.PointLight(new THREE.Color(...color), intensity);
    light.position.fromArray(worldPosition);
    result.add(light);
  }
  return result;
}

/** The seconds that `LightProbeGrid.bake` takes, once its shaders are compiled. */
export async function timeThreeGrid(
  scene: Scene,
  { bounds: { min, max }, counts, device }: { bounds: Box; counts: Vec3; device: GPUDevice },
): Promise<number> {
  Object.assign(globalThis, { requestAnimationFrame: () => 0, cancelAnimationFrame() {} });
  const context = { configure() {}, unconfigure() {} };
  const canvas = { width: 1, height: 1, style: {}, getContext: () => context };
  const renderer = new THREE.WebGPURenderer({ canvas, context, device });
  await renderer.init();
  const grid = new LightProbeGrid(...max.map((high, axis) => high - min[axis]), ...counts);
  grid.position.fromArray(max.map((high, axis) => (high + min[axis]) / 2));
  const world = toThree(scene).add(grid);
  // Its first pass sees surfaces under direct light, which is what we call one bounce.
  const bake = async (range = {}): Promise<void> => {
    grid.bake(renderer, world, { cubemapSize: 16, near: 0.01, far: 20, bounces: 0, ...range });
    await device.queue.onSubmittedWorkDone();
  };
  await bake({ count: 8 });
  const start = performance.now();
  await bake();
  return (performance.now() - start) / 1000;
}
