// Projects the cube texture of a three.js scene to SH, on three.js's own device.
//
//     deno run examples/three_cube_to_sh.ts
import * as THREE from "npm:three@0.187.0/webgpu";
import { projectShGpu, requestGpuDevice } from "../gpu/mod.ts";

const scene = new THREE.Scene();
scene.background = new THREE.Color(0.1, 0.1, 0.1);
const lamps = [[[4, 0, 0], [3, 0, 1]], [[0, 4, 0], [0, 3, 0]], [[0, 0, 4], [-1, -1, 3]]];
for (const [color, position] of lamps) {
  const material = new THREE.MeshBasicMaterial({ color: new THREE.Color(...color) });
  const lamp = new THREE.Mesh(new THREE.SphereGeometry(1), material);
  lamp.position.fromArray(position);
  scene.add(lamp);
}

// Deno has no canvas and no frames, and drawing to a cube needs neither. A page leaves these out.
const canvas = { width: 1, height: 1, style: {} };
Object.assign(globalThis, { requestAnimationFrame() {}, cancelAnimationFrame() {} });

const device = await requestGpuDevice();
const renderer = new THREE.WebGPURenderer({ device, canvas });
await renderer.init();
const target = new THREE.CubeRenderTarget(256, { type: THREE.HalfFloatType });
new THREE.CubeCamera(0.1, 100, target).update(renderer, scene);

const texture: GPUTexture = renderer.backend.get(target.texture).texture;
const sh = await projectShGpu(texture, { device });

// The WebGPU renderer keeps its cubes mirrored in x, which negates the terms that are odd in x.
const probe = new THREE.LightProbe(new THREE.SphericalHarmonics3().fromArray(sh.data));
for (const index of [3, 4, 7]) probe.sh.coefficients[index].negate();
scene.add(probe);

for (
  const [name, normal] of Object.entries({ "+X": [1, 0, 0], "+Y": [0, 1, 0], "+Z": [0, 0, 1] })
) {
  const light = probe.sh.getIrradianceAt(new THREE.Vector3(...normal), new THREE.Vector3());
  const rgb = light.toArray().map((value: number) => value.toFixed(2));
  console.log(`Irradiance facing ${name}: ${rgb.join(" ")}`);
}
device.destroy();
