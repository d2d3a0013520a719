/** Options of {@linkcode requestGpuDevice}. */
export interface RequestGpuDeviceOptions {
  /** Refuses an adapter that runs on the CPU, such as llvmpipe or SwiftShader. Default: false. */
  hardwareOnly?: boolean;
}

/** Not every driver sets `isFallbackAdapter`, so software adapters are also known by name. */
const SOFTWARE = /llvmpipe|lavapipe|softpipe|swiftshader|basic render|software/i;

/** The limits that bound the size of a job. A device gets low ones unless it asks. */
const RAISED_LIMITS = [
  "maxBufferSize",
  "maxStorageBufferBindingSize",
  "maxStorageBuffersPerShaderStage",
  "maxTextureDimension2D",
  "maxTextureArrayLayers",
  "maxComputeWorkgroupStorageSize",
] as const;

const WANTED_FEATURES = ["float32-filterable", "float32-blendable"] as GPUFeatureName[];

/**
 * Opens a WebGPU device with the largest buffers and textures that its adapter allows.
 * It rejects, in one line, when there is no suitable adapter. Destroy the device when done.
 *
 * @example
 * ```ts
 * import { requestGpuDevice } from "@cubelight/std/gpu";
 *
 * const device = await requestGpuDevice({ hardwareOnly: true }).catch(() => undefined);
 * console.log(device ? "using the GPU" : "using the CPU");
 * device?.destroy();
 * ```
 */
export async function requestGpuDevice(options: RequestGpuDeviceOptions = {}): Promise<GPUDevice> {
  const gpu: GPU | undefined = globalThis.navigator?.gpu;
  if (!gpu) throw new Error("This runtime has no WebGPU");
  const adapter = await gpu.requestAdapter({ powerPreference: "high-performance" });
  if (!adapter) {
    throw new Error(
      "No WebGPU adapter was found (on Debian, mesa-vulkan-drivers provides a software one)",
    );
  }
  const { vendor, architecture, description, isFallbackAdapter } = adapter.info;
  const name = description || `${vendor} ${architecture}`.trim();
  if (options.hardwareOnly && (isFallbackAdapter || SOFTWARE.test(`${name} ${architecture}`))) {
    throw new Error(`The only WebGPU adapter is a software one: ${name}`);
  }
  return await adapter.requestDevice({
    requiredLimits: Object.fromEntries(RAISED_LIMITS.map((key) => [key, adapter.limits[key]])),
    requiredFeatures: WANTED_FEATURES.filter((feature) => adapter.features.has(feature)),
  });
}
