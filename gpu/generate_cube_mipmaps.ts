import { levelExtent } from "../images/cube.ts";
import { checkCubeTarget } from "./_check_capture.ts";
import { runJob } from "../tracer/gpu_job.ts";
import { CUBE_WGSL } from "./_cube_wgsl.ts";
import { nextTask } from "./_next_task.ts";
import { layerView, paint, type Painting } from "./_paint.ts";
import type { GpuDeviceOptions } from "./device_options.ts";

const HALVE_WGSL = /* wgsl */ `
@group(0) @binding(0) var finer: texture_2d_array<f32>;

@fragment
fn main(at: Covered) -> @location(0) vec4f {
  let size = textureDimensions(finer).x;
  let halved = size / 2u;
  // Edges are counted in parts of a face that divide both sizes, so overlaps are exact.
  let low = vec2u(at.position.xy) * size;
  let high = low + size;
  var sum = vec4f(0.0);
  var total = 0.0;
  for (var y = low.y / halved; y * halved < high.y; y++) {
    for (var x = low.x / halved; x * halved < high.x; x++) {
      let texel = vec2u(x, y);
      let overlap = vec2f(min(high, (texel + 1u) * halved) - max(low, texel * halved));
      let weight = overlap.x * overlap.y * texelSolidAngle(texelCenter(texel, size), size);
      sum += weight * textureLoad(finer, texel, at.instance, 0);
      total += weight;
    }
  }
  return sum / total;
}`;

/**
 * Fills the mip levels of a cube texture from its level 0, with no readback.
 *
 * A texel is the mean, by solid angle, of those that it covers in the level above, for odd sizes
 * too. The texture needs the usages `RENDER_ATTACHMENT` and `TEXTURE_BINDING`.
 *
 * @example
 * ```ts
 * import { captureCubeTexture, generateCubeMipmaps, requestGpuDevice } from "@cubelight/std/gpu";
 *
 * const device = await requestGpuDevice().catch(() => undefined);
 * if (device) {
 *   const texture = device.createTexture({
 *     size: [64, 64, 6],
 *     mipLevelCount: 7,
 *     format: "rgba16float",
 *     usage: GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.RENDER_ATTACHMENT,
 *   });
 *   await captureCubeTexture(() => {}, { device, texture, at: [0, 1, 0] });
 *   await generateCubeMipmaps(texture, { device });
 *   device.destroy();
 * }
 * ```
 */
export function generateCubeMipmaps(texture: GPUTexture, options: GpuDeviceOptions): Promise<void> {
  return runJob(options.device, async (job) => {
    checkCubeTarget(texture, "TEXTURE_BINDING");
    const { format, width, mipLevelCount } = texture, code = CUBE_WGSL + HALVE_WGSL;
    job.submit((encoder) => {
      for (let level = 1; level < mipLevelCount; level++) {
        const above = { baseMipLevel: level - 1, mipLevelCount: 1 };
        const source = texture.createView({ dimension: "2d-array", ...above });
        const size = levelExtent(width, level);
        for (let face = 0; face < 6; face++) {
          const areas: Painting["areas"] = new Map([[face, [0, 0, size, size]]]);
          const target = layerView(texture, face, level);
          paint(job.device, encoder, { code, source, target, format, areas });
        }
      }
    });
    await nextTask();
  });
}
