// Runs in the browser: looks at a small sphere in stock three.js, and reads back its light.
// deno-lint-ignore-file no-explicit-any

/** What to look at: the sphere's point whose normal is given lies exactly at `point`. */
export interface Look {
  point: number[];
  normal: number[];
  mirror?: boolean;
}

/** The linear radiance of a white matte or mirror sphere, for each look along the normal. */
export async function measure(THREE: any, scene: any, looks: Look[]): Promise<number[][]> {
  const isWebGpu = "WebGPURenderer" in THREE, radius = 0.05;
  const renderer = isWebGpu ? await new THREE.WebGPURenderer().init() : new THREE.WebGLRenderer();
  if (isWebGpu && !renderer.backend.isWebGPUBackend) throw new Error("three.js fell back to WebGL");
  const target = new THREE[isWebGpu ? "RenderTarget" : "WebGLRenderTarget"](1, 1, {
    type: THREE.FloatType,
  });
  const matte = new THREE.MeshLambertMaterial();
  const metal = new THREE.MeshStandardMaterial({ metalness: 1, roughness: 0 });
  const sphere = new THREE.Mesh(new THREE.SphereGeometry(radius, 64, 32));
  const camera = new THREE.PerspectiveCamera(0.01, 1, 0.1, 10), results = [];
  scene.add(sphere);
  renderer.setRenderTarget(target);
  for (const { point, normal, mirror } of looks) {
    const outward = new THREE.Vector3(...normal).normalize();
    sphere.material = mirror ? metal : matte;
    sphere.position.fromArray(point).addScaledVector(outward, -radius);
    camera.position.fromArray(point).add(outward);
    camera.lookAt(sphere.position);
    renderer.render(scene, camera);
    const into = isWebGpu ? [] : [new Float32Array(4)];
    const pixel = await renderer.readRenderTargetPixelsAsync(target, 0, 0, 1, 1, ...into);
    results.push([pixel[0], pixel[1], pixel[2]]);
  }
  return results;
}
