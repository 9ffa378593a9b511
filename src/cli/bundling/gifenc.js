// The default export of gifenc is the whole library to Deno, which reads its CommonJS, but one function to a bundler.
export * as default from "gifenc/dist/gifenc.esm.js";
