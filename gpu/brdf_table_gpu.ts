import type { FloatImage } from "../images/image.ts";
import { BRDF_SAMPLES, brdfSamples, brdfSize } from "../lighting/filter_plan.ts";
import type { BrdfTableOptions } from "../lighting/brdf_table.ts";
import { runJob } from "../tracer/gpu_job.ts";
import { readRgb } from "./_read_rgb.ts";
import type { GpuDeviceOptions } from "./device_options.ts";

/** The rows in one dispatch. */
const STRIP_ROWS = 128;

/** The integral of kernels/brdf.as.ts. */
const tableWgsl = () => /* wgsl */ `
const COUNT = ${BRDF_SAMPLES}u;
@group(0) @binding(0) var<storage> samples: array<f32>;
@group(0) @binding(1) var table: texture_storage_2d<rgba32float, write>;
@group(0) @binding(2) var<uniform> top: u32;

@compute @workgroup_size(8, 8)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let texel = vec2u(id.x, top + id.y);
  if (any(texel >= textureDimensions(table))) { return; }
  let place = (vec2f(texel) + 0.5) / vec2f(textureDimensions(table));
  let view = vec3f(sqrt(1.0 - place.x * place.x), 0.0, place.x);
  let stretch = vec3f(place.y * place.y, place.y * place.y, 1.0);
  let viewLength = length(view * stretch);
  let cap = view * stretch / viewLength;
  var sum = vec2f(0.0);
  for (var i = 0u; i < COUNT; i++) {
    let z = samples[i] * (1.0 + cap.z);
    let ring = sqrt(max(1.0 - (z - cap.z) * (z - cap.z), 0.0));
    let turn = samples[COUNT + i];
    let normal = normalize(vec3f(ring * turn + cap.x, ring * sqrt(1.0 - turn * turn), z) * stretch);
    let cosine = dot(view, normal);
    let lightZ = max(2.0 * cosine * normal.z - view.z, 0.0);
    let lightLength = sqrt(mix(lightZ * lightZ, 1.0, stretch.x * stretch.x));
    let weight = lightZ * samples[2u * COUNT + i] / (lightZ * viewLength + view.z * lightLength);
    let fresnel = pow(max(1.0 - cosine, 1e-7), 5.0);
    sum += weight * vec2f(1.0 - fresnel, fresnel);
  }
  textureStore(table, texel, vec4f(sum * (view.z + viewLength), 0.0, 1.0));
}`;

/**
 * Makes the table of `brdfTable` in a compute shader.
 *
 * @example
 * ```ts
 * import { brdfTableGpu, requestGpuDevice } from "@cubelight/std/gpu";
 * import { assertEquals } from "@std/assert";
 *
 * const device = await requestGpuDevice().catch(() => undefined);
 * if (device) {
 *   assertEquals((await brdfTableGpu({ device, size: 16 })).width, 16);
 *   device.destroy();
 * }
 * ```
 */
export function brdfTableGpu(options: BrdfTableOptions & GpuDeviceOptions): Promise<FloatImage> {
  return runJob(options.device, (job) => {
    const size = brdfSize(options), samples = job.upload(brdfSamples());
    const usage = GPUTextureUsage.STORAGE_BINDING | GPUTextureUsage.COPY_SRC;
    const table = job.texture({ width: size, height: size, format: "rgba32float", usage });
    for (let top = 0; top < size; top += STRIP_ROWS) {
      job.submit((encoder) =>
        job.dispatch(encoder, {
          code: tableWgsl(),
          bindings: [samples, table.createView(), job.uniform(Uint32Array.of(top))],
          workgroups: [Math.ceil(size / 8), STRIP_ROWS / 8],
        })
      );
    }
    return readRgb(job, table);
  });
}
