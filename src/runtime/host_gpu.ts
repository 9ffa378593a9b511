/** A host's WebGPU device, for drawing of your own that shares it. The host destroys it when it is disposed of. */
export interface HostGpu {
  /** The present device. It is another one after a loss. */
  readonly device: GPUDevice;
  /** Returns the device that follows a lost one, and opens it unless the host or another caller already has. */
  replace(lost: GPUDevice): Promise<GPUDevice>;
}
