// The environment of a program on a computer: Deno or Node.
import { dirname, fromFileUrl, join, resolve, toFileUrl } from "@std/path";
import { collect } from "../streams.ts";
import type { Environment, Files } from "../types.ts";
import { calls } from "./calls.ts";
import { writeSafely } from "./safe_write.ts";
import { countAsUsersCode, userLocation } from "./stack.ts";

const loadSkia = (): Promise<typeof import("./skia.ts")> => import("./skia.ts" as string);
const loadPackages = (): Promise<typeof import("./packages.ts")> => import("./packages.ts" as string);
const loadLabel = (): Promise<typeof import("./label.ts")> => import("./label.ts" as string);
const loadFfmpeg = (): Promise<typeof import("./ffmpeg.ts")> => import("./ffmpeg.ts" as string);

const files: Files = {
  stat: calls.stat,
  list: calls.list,
  readSync: calls.readFileSync,
  async read(path, maxBytes) {
    const { kind, size } = calls.stat(path);
    if (size > maxBytes) return undefined;
    return await (kind === "file" ? calls.readFile(path) : collect(calls.readPieces(path), maxBytes));
  },
  readPieces: calls.readPieces,
  write: writeSafely,
  outputExists(path) {
    try {
      return Boolean(calls.stat(path));
    } catch {
      return false;
    }
  },
  openTemporary() {
    const { read, write, close } = calls.openUnnamedFile();
    const whole = (move: typeof read) => (bytes: Uint8Array, position: number) => {
      for (let done = 0, count; done < bytes.length; done += count) {
        count = move(bytes.subarray(done), position + done);
        if (count === 0) throw new Error("the file ends too soon");
      }
    };
    return { read: whole(read), write: whole(write), close };
  },
};

export const systemEnvironment: Environment = {
  os: calls.os,
  paths: { resolve, join, dirname, toFileUrl, fromFileUrl },
  files,
  codecs: {
    decodePicture: async (bytes, options) => await (await loadSkia()).decodePicture(bytes, options),
    encodePicture: async (picture, format, quality) => await (await loadSkia()).encodePicture(picture, format, quality),
    encodeVideo: async (frames, options) => await (await loadFfmpeg()).encodeVideo(frames, options),
    async *gunzip(bytes) {
      // Unlike DecompressionStream, this reads a file of several members.
      const { createGunzip } = await import("node:zlib");
      yield* createGunzip({ chunkSize: 1024 * 1024 }).end(bytes);
    },
  },
  threads: { cores: calls.cores(), canShareMemory: true, canWait: true, start: calls.startThread },
  modules: {
    import(url) {
      countAsUsersCode(url.href);
      return import(url.href);
    },
    findPackage: async (name, folder) => (await loadPackages()).findPackage(name, folder),
    userLocation,
    reword,
  },
  variable: calls.variable,
  createCanvas: async (size, scale, output) => (await loadSkia()).createCanvas(size, scale, output),
  drawLabel: async (label) => (await loadLabel()).drawLabel(label),
  createAsyncLocal: calls.createAsyncLocal,
  print(text) {
    const bytes = new TextEncoder().encode(`${text}\n`);
    for (let written = 0; written < bytes.length;) written += calls.writeOutput(bytes.subarray(written));
  },
  gpu: calls.gpu,
  gpuAdvice: {
    absent: calls.gpuAdvice,
    noAdapter: calls.os === "linux"
      ? "install a Vulkan driver (for a software one: apt install mesa-vulkan-drivers libvulkan1), or use the cpu back end"
      : "update the graphics driver, or use the cpu back end",
  },
};

/** Node 20 imports no TypeScript, and its message does not say what to do. */
function reword(message: string): string {
  return message.replace(
    /^Unknown file extension "\.[mc]?tsx?".*/,
    "this Node cannot import TypeScript; compile the file, or pass the plugin itself. " +
      "If it is in your own plugin folder, { discover: false } skips it",
  );
}
