import { assertEquals, assertRejects } from "@std/assert";
import { runJob } from "../../tracer/gpu_job.ts";
import { readShProjection, submitShProjection } from "../../gpu/_project_sh.ts";
import { projectShGpu } from "../../gpu/project_sh_gpu.ts";
import { projectSh } from "../../lighting/project_sh.ts";
import { gpuTest } from "../_gpu.ts";
import { seededRandom } from "../_random.ts";
import { assertAllClose, cubeOf, type Light, panoramaOf } from "../lighting/_environments.ts";

function noise(seed: number): Light {
  const random = seededRandom(seed);
  return ([x, y, z]) => [random() * (1 + x), random() * (1 + y * z), random() ** 8];
}

gpuTest("cubes of any size project as on the CPU", async (device) => {
  for (const [size, bands] of [[1, 3], [2, 1], [63, 3], [100, 3], [16, 16]]) {
    const cube = cubeOf(size, noise(size));
    const sh = await projectShGpu(cube, { device, bands });
    assertAllClose(sh.data, projectSh(cube, { bands }).data, 1e-5, `size ${size}`);
  }
});

gpuTest("panoramas project as on the CPU, in grey and scaled too", async (device) => {
  for (const [height, bands] of [[1, 3], [33, 16], [600, 3]]) {
    const panorama = panoramaOf(height, noise(height));
    const options = { bands, channels: 1, scale: 2 } as const;
    const sh = await projectShGpu(panorama, { device, ...options });
    assertAllClose(sh.data, projectSh(panorama, options).data, 2e-5, `height ${height}`);
  }
});

gpuTest("pixels that are not finite are dropped and counted", async (device) => {
  const cube = cubeOf(5, noise(1)), panorama = panoramaOf(5, noise(2));
  for (const { data } of [cube.levels[0], panorama]) data.set([NaN, 1, Infinity, -Infinity], 36);
  for (const source of [cube, panorama]) {
    const warnings: string[] = [], onWarning = (message: string) => warnings.push(message);
    const sh = await projectShGpu(source, { device, onWarning });
    assertAllClose(sh.data, projectSh(source, { onWarning }).data, 1e-5);
    assertEquals(warnings, Array(2).fill("2 NaN or infinite pixels were replaced"));
  }
});

gpuTest("a caller's texture is read in place, over several dispatches", async (device) => {
  const size = 600, usage = GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST;
  const texture = device.createTexture({ size: [size, size, 6], format: "r8unorm", usage });
  const bytes = new Uint8Array(6 * size * size).map((_, i) => i / 9973);
  const layout = { bytesPerRow: size, rowsPerImage: size };
  device.queue.writeTexture({ texture }, bytes, layout, [size, size, 6]);
  const data = new Float32Array(bytes).map((byte) => byte / 255);
  const expected = projectSh({ width: size, height: size, depth: 6, format: "gray32f", data });
  assertAllClose((await projectShGpu(texture, { device })).data, expected.data, 1e-5);
});

gpuTest(
  "several cubes in a buffer go to their places in a target",
  (device) =>
    runJob(device, async (job) => {
      const cubes = [1, 2, 3].map((seed) => cubeOf(7, noise(seed)));
      const floats = cubes.flatMap(({ levels }) => [...levels[0].data])
        .flatMap((value, i) => i % 3 === 2 ? [value, 1] : value);
      const texels = job.upload(Float32Array.from(floats)), target = job.buffer(4 * 9 * 16);
      submitShProjection(job, { texels, size: 7, bands: 3, cubes: 3, target, targetCube: 1 });
      const { sh } = await readShProjection(job, target);
      assertAllClose(sh[0].data, new Float32Array(27), 0);
      cubes.forEach((cube, i) => assertAllClose(sh[i + 1].data, projectSh(cube).data, 1e-5));
    }),
);

gpuTest("each misuse is a clear error, and the next call works", async (device) => {
  const { TEXTURE_BINDING, COPY_DST } = GPUTextureUsage;
  const project = (layers: number, format: GPUTextureFormat, usage: number) =>
    projectShGpu(device.createTexture({ size: [4, 4, layers], format, usage }), { device });
  await assertRejects(() => project(5, "rgba8unorm", TEXTURE_BINDING), RangeError, "4×4×5");
  await assertRejects(() => project(6, "rgba8unorm", COPY_DST), TypeError, "TEXTURE_BINDING");
  await assertRejects(() => project(6, "rgba8uint", TEXTURE_BINDING), TypeError, "rgba8uint");
  await assertRejects(() => runJob(device, (job) => job.buffer(2 ** 40)), RangeError, "limit");
  const invalid = () => runJob(device, (job) => job.read(job.buffer(16), 64));
  const [, sh] = await Promise.all([
    assertRejects(invalid, Error, "WebGPU failed"),
    project(6, "rgba8unorm", TEXTURE_BINDING),
  ]);
  assertAllClose(sh.data, new Float32Array(27), 0);
  device.destroy();
  await assertRejects(() => projectShGpu(cubeOf(2, noise(1)), { device }), Error, "was lost");
});
