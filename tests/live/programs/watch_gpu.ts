// The command, with a line on standard error for each read-back from the GPU and each present mode that is asked for.
const { mapAsync } = GPUBuffer.prototype;
GPUBuffer.prototype.mapAsync = function (...args) {
  console.error("mapAsync");
  return mapAsync.apply(this, args);
};
const { configure } = GPUCanvasContext.prototype;
GPUCanvasContext.prototype.configure = function (options) {
  console.error(`presentMode ${options.presentMode}`);
  return configure.call(this, options);
};
await import("../../../src/cli/main.ts");
