// Node's child processes and sockets, in the shape that `SystemCalls` gives them.
import * as childProcess from "node:child_process";
import { once } from "node:events";
import { createConnection } from "node:net";
import { constants } from "node:os";
import process from "node:process";
import type { Readable, Writable } from "node:stream";
import type { ExitStatus, ProcessOptions, RunningProcess, UnixConnection } from "./system_calls.ts";

/** As `SystemCalls.spawn`. */
export function spawn(program: string, args: readonly string[], options: ProcessOptions): RunningProcess {
  const { env, cwd, detached, stdin, stdout, stderr } = options;
  const stdio = [stdin, stdout, stderr].map((use) => use === "piped" ? "pipe" : "ignore");
  const child = childProcess.spawn(program, args, { env: { ...process.env, ...env }, cwd, detached, stdio });
  // Node reports a failed start later, as an event. The missing id shows it now.
  child.on("error", () => {});
  if (child.pid === undefined) {
    throw new Error(`Cannot start ${program}; check that it can be run${cwd ? `, and that ${cwd} is a folder` : ""}`);
  }
  return {
    pid: child.pid,
    stdin: (child.stdin && toWritableStream(child.stdin))!,
    stdout: (child.stdout && toReadableStream(child.stdout))!,
    stderr: (child.stderr && toReadableStream(child.stderr))!,
    status: new Promise<ExitStatus>((resolve) =>
      child.on(
        "exit",
        (code, signal) => resolve({ success: code === 0, code: code ?? 128 + constants.signals[signal!], signal }),
      )
    ),
    kill: (signal) => void child.kill(signal),
  };
}

/** As `SystemCalls.connect`. */
export async function connect(path: string): Promise<UnixConnection> {
  const socket = createConnection(path);
  await once(socket, "connect");
  // A failure reaches the caller through the read or the write that it spoils.
  socket.on("error", () => {});
  const pieces: AsyncIterator<Uint8Array> = socket[Symbol.asyncIterator]();
  let unread: Uint8Array = new Uint8Array();
  return {
    async read(bytes) {
      if (!unread.length) {
        const next = await pieces.next();
        if (next.done) return null;
        unread = next.value;
      }
      const count = Math.min(bytes.length, unread.length);
      bytes.set(unread.subarray(0, count));
      unread = unread.subarray(count);
      return count;
    },
    write: (bytes) => write(socket, bytes).then(() => bytes.length),
    close: () => void socket.destroy(),
  };
}

// Node's own `toWeb` functions are experimental in Node 20.
function toReadableStream(stream: Readable): ReadableStream<Uint8Array> {
  let isOpen = true;
  return new ReadableStream({
    start(controller) {
      stream.on("data", (piece) => isOpen && controller.enqueue(piece));
      stream.on("error", () => {}).on("close", () => isOpen && controller.close());
    },
    cancel() {
      isOpen = false;
      stream.destroy();
    },
  });
}

function toWritableStream(stream: Writable): WritableStream<Uint8Array> {
  stream.on("error", () => {});
  return new WritableStream({ write: (bytes) => write(stream, bytes), close: () => void stream.end() });
}

function write(stream: Writable, bytes: Uint8Array): Promise<void> {
  return new Promise((resolve, reject) => stream.write(bytes, (error) => error ? reject(error) : resolve()));
}
