import { assertAlmostEquals, assertEquals, assertRejects } from "@std/assert";
import { captureCubeMapMany, requestGpuDevice } from "../../gpu/mod.ts";
import { cubeTexelDirection } from "../../images/cube_geometry.ts";
import { gpuTest } from "../_gpu.ts";
import { slow } from "../_slow.ts";
import { CHECKS } from "./_all_capture_checks.ts";
import { drawRoom, EYE, roomColor, spy } from "./_capture_tools.ts";

for (const [name, check] of Object.entries(CHECKS)) {
  (name.startsWith("1,000") ? slow(gpuTest) : gpuTest)(name, check);
}

gpuTest("no adapter is a clear error, and the next request works", async () => {
  Object.defineProperty(navigator.gpu, "requestAdapter", { value: () => null, configurable: true });
  try {
    await assertRejects(() => requestGpuDevice(), Error, "No WebGPU adapter");
  } finally {
    Reflect.deleteProperty(navigator.gpu, "requestAdapter");
  }
  (await requestGpuDevice()).destroy();
});

slow(gpuTest)(
  "results past one buffer come back whole, split in the middle of a face",
  async (device) => {
    const size = 1000, at = [EYE, EYE.with(1, 0.5) as typeof EYE];
    const render = drawRoom(device), buffers = spy<GPUBuffer>(device, "createBuffer");
    const cubes = await captureCubeMapMany(render, { device, at, size });
    assertEquals(buffers.filter(({ usage }) => usage & GPUBufferUsage.MAP_READ).length, 2);
    for (const [i, { levels }] of cubes.entries()) {
      for (let row = 0; row < 6 * size; row++) {
        const direction = cubeTexelDirection(
          { face: Math.floor(row / size), x: 3, y: row % size },
          size,
        );
        const green = levels[0].data[3 * (row * size + 3) + 1];
        assertAlmostEquals(green % 1, roomColor(direction, at[i])[1] % 1, 0.003, `row ${row}`);
      }
    }
  },
);
