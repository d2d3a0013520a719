import { assertEquals } from "@std/assert";
import { runJob } from "../../tracer/gpu_job.ts";
import { uploadCube } from "../../gpu/_cube_source.ts";
import { brdfTableGpu } from "../../gpu/brdf_table_gpu.ts";
import { irradianceMapGpu } from "../../gpu/irradiance_map_gpu.ts";
import { prefilterGgxGpu } from "../../gpu/prefilter_ggx_gpu.ts";
import { prefilterGgxTexture } from "../../gpu/prefilter_ggx_texture.ts";
import { gpuTest } from "../_gpu.ts";
import { assertAllClose, cubeOf } from "../lighting/_environments.ts";
import { FILTER_CHECKS } from "../lighting/_filter_checks.ts";

for (const [name, check] of Object.entries(FILTER_CHECKS)) {
  gpuTest(name, (device) =>
    check({
      prefilter: (cube, options) => prefilterGgxGpu(cube, { device, ...options }),
      irradiance: (cube, options) => irradianceMapGpu(cube, { device, ...options }),
      brdf: (size) => brdfTableGpu({ device, size }),
    }));
}

gpuTest(
  "a texture is filtered into a texture of halves, which never overflow",
  (device) =>
    runJob(device, async (job) => {
      const cube = cubeOf(16, ([x, y]) => [1 + x, 1 + y, 1e6]);
      const source = uploadCube(job, cube.levels[0]).texels as GPUTexture;
      const texture = job.own(await prefilterGgxTexture(source, { device }));
      assertEquals([texture.format, texture.width, texture.mipLevelCount], ["rgba16float", 16, 3]);
      for (const [mipLevel, level] of (await prefilterGgxGpu(cube, { device })).levels.entries()) {
        const size = level.width;
        const bytes = await job.download(256 * 6 * size, (encoder, buffer) => {
          const layout = { buffer, bytesPerRow: 256, rowsPerImage: size };
          encoder.copyTextureToBuffer({ texture, mipLevel }, layout, [size, size, 6]);
        });
        const rgb = [...new Float16Array(bytes)].filter((_, i) => i % 128 < 4 * size && i % 4 < 3);
        assertAllClose(rgb, level.data.map((value) => Math.min(value, 65504)), 2e-3);
      }
    }),
);
