// Projects one cube of three.js's with our shader and with its own generator, in Deno or in a page.
import * as THREE from "npm:three@0.187.0/webgpu";
import { WebGLCubeRenderTarget, WebGLRenderer } from "npm:three@0.187.0";
import { LightProbeGenerator } from "npm:three@0.187.0/examples/jsm/lights/LightProbeGenerator.js";
import { projectShGpu } from "../gpu/project_sh_gpu.ts";
import { requestGpuDevice } from "../gpu/request_device.ts";
import { race } from "./_harness.ts";

/** The seconds of ours, of the generator on WebGPU and, in a page, of the generator on WebGL. */
export async function raceProjections(): Promise<number[]> {
  const inPage = "document" in globalThis, device = await requestGpuDevice();
  if (!inPage) Object.assign(globalThis, { requestAnimationFrame() {} });
  const canvas = inPage ? undefined : { width: 1, height: 1, style: {} };
  const renderer = await new THREE.WebGPURenderer({ device, canvas }).init();
  const material = new THREE.MeshBasicMaterial({ color: 0xff8040, side: THREE.DoubleSide });
  const scene = new THREE.Scene().add(new THREE.Mesh(new THREE.TorusKnotGeometry(), material));
  const options = { type: THREE.HalfFloatType }, target = new THREE.CubeRenderTarget(256, options);
  new THREE.CubeCamera(0.1, 100, target).update(renderer, scene);

  const ours = () => projectShGpu(renderer.backend.get(target.texture).texture, { device });
  const generators = [() => LightProbeGenerator.fromCubeRenderTarget(renderer, target)];
  if (inPage) {
    const older = new WebGLRenderer(), cube = new WebGLCubeRenderTarget(256, options);
    new THREE.CubeCamera(0.1, 100, cube).update(older, scene);
    generators.push(() => LightProbeGenerator.fromCubeRenderTarget(older, cube));
  }
  const [mean] = (await ours()).data;
  for (const generate of generators) {
    const theirs = (await generate()).sh.coefficients[0].x;
    if (!(Math.abs(theirs / mean - 1) < 0.01)) throw new Error(`They differ: ${mean}, ${theirs}`);
  }
  const seconds = await race([ours, ...generators]);
  device.destroy();
  return seconds;
}
