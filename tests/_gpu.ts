const available = !!await navigator.gpu?.requestAdapter();

/** A test that gets a device of its own. It is skipped where WebGPU has no adapter. */
export function gpuTest(name: string, run: (device: GPUDevice) => void | Promise<void>): void {
  Deno.test({
    name: available ? name : `${name} (no WebGPU adapter: apt-get install mesa-vulkan-drivers)`,
    ignore: !available,
    async fn() {
      const device = await (await navigator.gpu.requestAdapter())!.requestDevice();
      try {
        await run(device);
      } finally {
        device.destroy();
      }
    },
  });
}
