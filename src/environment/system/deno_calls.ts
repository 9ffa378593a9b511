import { startWebWorker } from "../web_worker.ts";
import type { SystemCalls } from "./system_calls.ts";

/** Deno's calls. None asks the user for a permission that the process can do without. */
export const denoCalls: SystemCalls = {
  get os() {
    return Deno.build.os;
  },
  cores: () => navigator.hardwareConcurrency,
  variable: (name) => mayUseVariable(name) ? Deno.env.get(name) : undefined,
  stat(path) {
    const { isFile, isDirectory, size, mode, mtime } = Deno.statSync(path);
    return {
      kind: isFile ? "file" : isDirectory ? "folder" : "other",
      size,
      mode: mode ?? undefined,
      modified: mtime?.getTime(),
    };
  },
  list: (folder) => Array.from(Deno.readDirSync(folder), ({ name }) => name),
  realPath: (path) => Deno.realPathSync(path),
  readFileSync: (path) => Deno.readFileSync(path),
  readFile: (path) => Deno.readFile(path),
  async *readPieces(path) {
    yield* (await Deno.open(path)).readable;
  },
  openForWriting: (path, create) => Deno.open(path, { write: true, createNew: Boolean(create), mode: create?.mode }),
  rename: (from, to) => Deno.rename(from, to),
  remove: (path) => Deno.removeSync(path),
  removeAll: (path) => Deno.removeSync(path, { recursive: true }),
  makeTempFolder: (prefix) => Deno.makeTempDirSync({ prefix }),
  openUnnamedFile() {
    const path = Deno.makeTempFileSync({ prefix: "nibhost-" });
    try {
      const file = Deno.openSync(path, { read: true, write: true });
      const at = (position: number) => (file.seekSync(position, Deno.SeekMode.Start), file);
      return {
        read: (bytes, position) => at(position).readSync(bytes) ?? 0,
        write: (bytes, position) => at(position).writeSync(bytes),
        close: () => file.close(),
      };
    } finally {
      Deno.removeSync(path);
    }
  },
  spawn: (program, args, options) => new Deno.Command(program, { ...options, args: [...args] }).spawn(),
  kill: (pid, signal) => Deno.kill(pid, signal),
  onExit: (listener) => addEventListener("unload", listener),
  connect: (path) => Deno.connect({ transport: "unix", path }),
  writeOutput: (bytes) => Deno.stdout.writeSync(bytes),
  createAsyncLocal: () => new (process.getBuiltinModule("node:async_hooks").AsyncLocalStorage)(),
  startThread: startWebWorker,
  gpu() {
    // Mesa looks for a Wayland display, and prints an error if it has no folder to look in.
    const name = "XDG_RUNTIME_DIR";
    if (Deno.build.os === "linux" && mayUseVariable(name) && !Deno.env.get(name)) {
      Deno.env.set(name, `/run/user/${Deno.uid()}`);
    }
    return navigator.gpu;
  },
  gpuAdvice: "WebGPU is switched off; run Deno with --unstable-webgpu",
};

function mayUseVariable(variable: string): boolean {
  return Deno.permissions.querySync({ name: "env", variable }).state === "granted";
}
