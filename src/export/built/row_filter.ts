// WebAssembly (simd) in base 64, written by "deno task build:kernel" from ../row_filter/.
export default "AGFzbQEAAAABBQFgAX8AAwIBAAUDAQABBxgCC3N1YnRyYWN0Um93AAAGbWVtb3J5AgAKQQE/AgJ/AXsDQCAAIAFLBEAgACABaiIC/QAEACEDIAIgAyAB/QAEAP1x/QsEACABIAP9CwQAIAFBEGohAQwBCwsL" as string;
