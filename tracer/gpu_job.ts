// @internal Shared between modules; no part of the public API.
// What all work on a device shares: cached pipelines, errors as exceptions, and tidy resources.

/** What is remembered about a device, for as long as its owner keeps it. */
interface DeviceState {
  cache: Map<string, unknown>;
  lost?: GPUDeviceLostInfo;
}

const states = new WeakMap<GPUDevice, DeviceState>();

/** The state of a device; the first call starts to watch for its loss. */
function stateOf(device: GPUDevice): DeviceState {
  const known = states.get(device);
  if (known) return known;
  const state: DeviceState = { cache: new Map() };
  // Before Deno 2.7, `lost` may be missing and `popErrorScope` may answer without a promise.
  device.lost?.then((info) => state.lost = info);
  states.set(device, state);
  return state;
}

/** Makes a pipeline, sampler or the like once for each device and key. */
export function cached<T>(device: GPUDevice, key: string, create: () => T): T {
  const { cache } = stateOf(device);
  if (!cache.has(key)) cache.set(key, create());
  return cache.get(key) as T;
}

/** One run of a compute shader. */
export interface Dispatch {
  /** WGSL. It is compiled once for each device. */
  code: string;
  /** Default: `main`. */
  entryPoint?: string;
  /** The resources of group 0, by binding number. Leave a hole for one that is not used. */
  bindings: (GPUBuffer | GPUBindingResource | undefined)[];
  /** Workgroups along x, or along x, y and z. */
  workgroups: number | [number, number?, number?];
}

/** The resources and errors of one call on a device. {@linkcode runJob} makes and ends it. */
export class GpuJob {
  readonly device: GPUDevice;
  #owned = new Set<GPUBuffer | GPUTexture>();
  #errors: Promise<GPUError | null>[] = [];

  constructor(device: GPUDevice) {
    this.device = device;
  }

  /**
   * Runs synchronous calls on the device, and keeps their errors for the next `check`. No scope
   * stays open across an `await`, so jobs that overlap never see each other's errors.
   */
  watch<T>(calls: () => T): T {
    const filters = ["validation", "out-of-memory", "internal"] as const;
    for (const filter of filters) this.device.pushErrorScope(filter);
    try {
      return calls();
    } finally {
      for (const _ of filters) {
        this.#errors.push(Promise.resolve(this.device.popErrorScope()).catch(() => null));
      }
    }
  }

  /** Throws the first error so far, or that the device is lost. */
  async check(): Promise<void> {
    const error = (await Promise.all(this.#errors.splice(0))).find((error) => error);
    const { lost } = stateOf(this.device);
    if (lost) throw new Error(`The WebGPU device was lost: ${lost.message || lost.reason}`);
    if (!error) return;
    const reason = error.message.trim().replace(/\s+/g, " ") || "out of memory";
    throw new Error(`WebGPU failed: ${reason}`, { cause: error });
  }

  /** Has a resource destroyed when the job ends. */
  own<T extends GPUBuffer | GPUTexture>(resource: T): T {
    this.#owned.add(resource);
    return resource;
  }

  /** Lets a resource outlive the job, as its result. */
  keep<T extends GPUBuffer | GPUTexture>(resource: T): T {
    this.#owned.delete(resource);
    return resource;
  }

  /** Destroys a resource early. Work that is already submitted may still use it. */
  release(resource: GPUBuffer | GPUTexture): void {
    this.keep(resource).destroy();
  }

  /** A buffer of zeros; by default for storage, and to copy from and to. */
  buffer(bytes: number, usage: number = storageUsage()): GPUBuffer {
    const { maxBufferSize, maxStorageBufferBindingSize } = this.device.limits;
    const bindable = usage & GPUBufferUsage.STORAGE ? maxStorageBufferBindingSize : Infinity;
    const limit = Math.min(maxBufferSize, bindable);
    if (bytes > limit) {
      throw new RangeError(`A buffer of ${bytes} bytes is past this device's limit of ${limit}`);
    }
    const size = Math.max(16, Math.ceil(bytes / 4) * 4);
    return this.own(this.watch(() => this.device.createBuffer({ size, usage })));
  }

  /** A buffer that holds `data`, whose length in bytes is a multiple of 4. */
  upload(data: ArrayBufferView, usage: number = storageUsage()): GPUBuffer {
    const buffer = this.buffer(data.byteLength, usage | GPUBufferUsage.COPY_DST);
    this.write(buffer, data);
    return buffer;
  }

  /** A uniform buffer that holds `data`. */
  uniform(data: ArrayBufferView): GPUBuffer {
    return this.upload(data, GPUBufferUsage.UNIFORM);
  }

  /** Writes into a buffer, ahead of whatever is submitted next. */
  write(buffer: GPUBuffer, data: ArrayBufferView, offset = 0): void {
    // Deno panics on an empty write.
    if (data.byteLength === 0) return;
    const bytes = new Uint8Array(data.buffer as ArrayBuffer, data.byteOffset, data.byteLength);
    this.watch(() => this.device.queue.writeBuffer(buffer, offset, bytes));
  }

  /** A 2D texture, with `layers` layers. */
  texture(
    options: Omit<GPUTextureDescriptor, "size"> & {
      width: number;
      height: number;
      layers?: number;
    },
  ): GPUTexture {
    const { width, height, layers = 1, ...rest } = options;
    const { maxTextureDimension2D: side, maxTextureArrayLayers } = this.device.limits;
    if (width > side || height > side || layers > maxTextureArrayLayers) {
      throw new RangeError(
        `A texture of ${width}×${height}×${layers} is past this device's limit of ` +
          `${side}×${side}×${maxTextureArrayLayers}`,
      );
    }
    const size = [width, height, layers];
    return this.own(this.watch(() => this.device.createTexture({ ...rest, size })));
  }

  /** Records commands and submits them, without waiting. */
  submit<T>(record: (encoder: GPUCommandEncoder) => T): T {
    return this.watch(() => {
      const encoder = this.device.createCommandEncoder();
      const result = record(encoder);
      this.device.queue.submit([encoder.finish()]);
      return result;
    });
  }

  /** Records a compute pass. Call it inside `submit`. */
  dispatch(encoder: GPUCommandEncoder, dispatch: Dispatch): void {
    const { device } = this;
    const { code, entryPoint = "main", bindings, workgroups } = dispatch;
    const { pipeline, layout } = cached(device, `${entryPoint} ${code}`, () => {
      const module = cached(device, code, () => device.createShaderModule({ code }));
      const compute = { module, entryPoint };
      const pipeline = device.createComputePipeline({ layout: "auto", compute });
      return { pipeline, layout: pipeline.getBindGroupLayout(0) };
    });
    const entries = bindings.flatMap((resource, binding) => {
      if (!resource) return [];
      return { binding, resource: resource instanceof GPUBuffer ? { buffer: resource } : resource };
    });
    const [x, y = 1, z = 1] = typeof workgroups === "number" ? [workgroups] : workgroups;
    const pass = encoder.beginComputePass();
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, device.createBindGroup({ layout, entries }));
    pass.dispatchWorkgroups(x, y, z);
    pass.end();
  }

  /** Waits until all that was submitted is done. */
  async finish(): Promise<void> {
    await this.check();
    await this.#wait(() => this.device.queue.onSubmittedWorkDone());
    await this.check();
  }

  /** The first bytes of a buffer, after all that was submitted. Each call is a round trip. */
  read(buffer: GPUBuffer, bytes: number = buffer.size): Promise<ArrayBuffer> {
    return this.download(bytes, (encoder, staging) => {
      encoder.copyBufferToBuffer(buffer, 0, staging, 0, bytes);
    });
  }

  /** The bytes that `copy` puts into a staging buffer, from textures or from several buffers. */
  async download(
    bytes: number,
    copy: (encoder: GPUCommandEncoder, staging: GPUBuffer) => void,
  ): Promise<ArrayBuffer> {
    const staging = this.buffer(bytes, GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST);
    this.submit((encoder) => copy(encoder, staging));
    await this.check();
    await this.#wait(() => staging.mapAsync(GPUMapMode.READ));
    const result = staging.getMappedRange().slice(0, bytes);
    staging.unmap();
    this.release(staging);
    return result;
  }

  /** Waits for the device. If that fails because it is lost, the error says so. */
  async #wait(start: () => Promise<unknown>): Promise<void> {
    try {
      await this.watch(start);
    } catch (error) {
      // News of a lost device may come a moment after the failure that it caused.
      await new Promise((resolve) => setTimeout(resolve, 10));
      await this.check();
      throw error;
    }
  }

  /** Destroys everything that the job still owns. */
  close(): void {
    for (const resource of this.#owned) this.release(resource);
  }
}

/** The default usage of a buffer. A function, since a runtime may lack `GPUBufferUsage`. */
function storageUsage(): number {
  return GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_SRC | GPUBufferUsage.COPY_DST;
}

/** Runs work on a device. Its errors become exceptions, and its resources are always released. */
export async function runJob<T>(
  device: GPUDevice,
  work: (job: GpuJob) => T | Promise<T>,
): Promise<T> {
  if (typeof device?.createBuffer !== "function") throw new TypeError("Expected a GPUDevice");
  const job = new GpuJob(device);
  try {
    stateOf(device);
    await job.check();
    const result = await work(job);
    await job.check();
    return result;
  } finally {
    job.close();
  }
}
