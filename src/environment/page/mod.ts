// The environment of a web page, or of a worker in one.
import { EnvironmentError } from "../errors.ts";
import { piecesOf } from "../streams.ts";
import type { Environment } from "../types.ts";
import { startWebWorker } from "../web_worker.ts";
import { createCanvas, decodePicture, encodePicture } from "./canvas.ts";

/** Browsers let threads share memory only in a page that is served with the headers for cross-origin isolation. */
const isolated = Reflect.get(globalThis, "crossOriginIsolated") === true;

function refuseRead(): never {
  throw new EnvironmentError("a page has no files; give a URL, a Blob or bytes");
}

export const pageEnvironment: Environment = {
  os: "page",
  paths: undefined,
  files: {
    stat: refuseRead,
    list: refuseRead,
    readSync: refuseRead,
    read: refuseRead,
    write() {
      throw new EnvironmentError('a page has no files; "await host.encode(format)" gives the bytes of a picture');
    },
    outputExists: () => false,
  },
  codecs: {
    decodePicture,
    encodePicture,
    encodeVideo(_frames, { format }) {
      throw new EnvironmentError(`Cannot write ${format}: that needs ffmpeg, which a page does not have`);
    },
    gunzip: (bytes) => piecesOf(new Blob([bytes.slice()]).stream().pipeThrough(new DecompressionStream("gzip"))),
  },
  threads: {
    cores: isolated ? navigator.hardwareConcurrency : 1,
    canShareMemory: isolated,
    canWait: !("document" in globalThis),
    start: startWebWorker,
  },
  modules: {
    import: (url) => import(/* @vite-ignore */ /* webpackIgnore: true */ url.href),
    // A bundler puts nibhost's code and the user's in one file, so a stack does not tell them apart.
    userLocation: () => undefined,
    reword: (message) => message,
  },
  variable: () => undefined,
  createCanvas: (_size, scale, output) => Promise.resolve(createCanvas(scale, output)),
  drawLabel() {
    throw new EnvironmentError("A page cannot draw the labels of a swatch sheet; use the nibhost command");
  },
  print: (text) => console.log(text),
  gpu: () => navigator.gpu,
  gpuAdvice: {
    absent: "This browser has no WebGPU; use the cpu back end",
    noAdapter: "this browser gives none on this machine; use the cpu back end",
  },
};
