// Watches and disguises the machine's WebGPU adapter, for `using`.

/** Counts the calls of `mapAsync`, each of which waits for the GPU. */
export function countReadBacks() {
  const { mapAsync } = GPUBuffer.prototype;
  const counter = { count: 0, [Symbol.dispose]: () => GPUBuffer.prototype.mapAsync = mapAsync };
  GPUBuffer.prototype.mapAsync = function (...args) {
    counter.count++;
    return mapAsync.apply(this, args);
  };
  return counter;
}

/** Makes a software adapter say that it is a real GPU. It still does all the work. */
export function pretendRealGpu() {
  const original = Object.getOwnPropertyDescriptor(GPUAdapterInfo.prototype, "isFallbackAdapter");
  Object.defineProperty(GPUAdapterInfo.prototype, "isFallbackAdapter", { configurable: true, get: () => false });
  return { [Symbol.dispose]: () => Object.defineProperty(GPUAdapterInfo.prototype, "isFallbackAdapter", original) };
}
