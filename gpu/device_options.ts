/** Says where work on the GPU runs. */
export interface GpuDeviceOptions {
  /** The device to run on. Any texture that is passed must belong to it. */
  device: GPUDevice;
}
