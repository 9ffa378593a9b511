import { AsyncLocalStorage } from "node:async_hooks";
import { randomUUID } from "node:crypto";
import * as fs from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { Worker } from "node:worker_threads";
import { connect, spawn } from "./node_streams.ts";
import type { SystemCalls } from "./system_calls.ts";

/** Node's calls. */
export const nodeCalls: SystemCalls = {
  os: process.platform === "win32" ? "windows" : process.platform,
  cores: availableParallelism,
  variable: (name) => process.env[name],
  stat(path) {
    const info = fs.statSync(path);
    return {
      kind: info.isFile() ? "file" : info.isDirectory() ? "folder" : "other",
      size: info.size,
      mode: info.mode,
      modified: info.mtimeMs,
    };
  },
  list: (folder) => fs.readdirSync(folder),
  realPath: (path) => fs.realpathSync(path),
  readFileSync: (path) => plainBytes(fs.readFileSync(path)),
  readFile: async (path) => plainBytes(await fs.promises.readFile(path)),
  readPieces: (path) => fs.createReadStream(path),
  async openForWriting(path, create) {
    const file = await fs.promises.open(path, create ? "wx" : fs.constants.O_WRONLY, create?.mode);
    return { write: async (bytes) => (await file.write(bytes)).bytesWritten, close: () => file.close() };
  },
  rename: (from, to) => fs.promises.rename(from, to),
  remove: (path) => fs.unlinkSync(path),
  removeAll: (path) => fs.rmSync(path, { recursive: true }),
  makeTempFolder: (prefix) => fs.mkdtempSync(join(tmpdir(), prefix)),
  openUnnamedFile() {
    const path = join(tmpdir(), `nibhost-${randomUUID()}`);
    const file = fs.openSync(path, "wx+", 0o600);
    fs.unlinkSync(path);
    return {
      read: (bytes, position) => fs.readSync(file, bytes, 0, bytes.length, position),
      write: (bytes, position) => fs.writeSync(file, bytes, 0, bytes.length, position),
      close: () => fs.closeSync(file),
    };
  },
  spawn,
  kill: (pid, signal) => void process.kill(pid, signal),
  onExit: (listener) => void process.on("exit", listener),
  connect,
  writeOutput: (bytes) => fs.writeSync(1, bytes),
  createAsyncLocal: () => new AsyncLocalStorage(),
  startThread(source, workerData, onError) {
    // The thread takes none of the process's flags, which may load a test runner's hooks.
    const code = `(${source})(require("node:worker_threads").workerData)`;
    new Worker(code, { eval: true, workerData, execArgv: [] }).on("error", onError).unref();
  },
  gpu: () => undefined,
  gpuAdvice: "Node has no WebGPU; use the cpu back end, or run this under Deno",
};

/** A Buffer's `slice` shares its memory, where a Uint8Array's copies it. Plugins expect the second. */
function plainBytes({ buffer, byteOffset, length }: Uint8Array): Uint8Array {
  return new Uint8Array(buffer, byteOffset, length);
}
