// Starts relay_program.ts, and talks to it. A packet is three words (its kind, a client or a file, a length) and a body.
import { dirname, join } from "@std/path";
import { closeSync, constants, openSync } from "node:fs";
import { copyFile, writeFile } from "node:fs/promises";
import { createRequire } from "node:module";
import process from "node:process";
import { concat } from "../../environment/streams.ts";
import { calls } from "../../environment/system/calls.ts";
import type { ProcessScope } from "../../environment/system/process_scope.ts";
import { findProgram } from "../../environment/system/programs.ts";
import { InputError } from "../../input/errors.ts";
import { words } from "../xorg/socket.ts";

const [OPENED, CLOSED, BYTES, FILES, BYTES_WITH_KEYMAP, CLOSE_FILE] = [0, 1, 2, 3, 4, 5];
const HEADER_BYTES = 12;

/** A US keyboard. Each client compiles it from the system's own tables. */
export const KEYMAP = `xkb_keymap {
  xkb_keycodes { include "evdev" }; xkb_types { include "complete" };
  xkb_compat { include "complete" }; xkb_symbols { include "pc+us" };
};\0`;

/** Receives what the clients do. */
export interface RelayListener {
  opened(client: number, pid: number): void;
  closed(client: number): void;
  /** `files` are descriptors of this process, which the listener must close. */
  received(client: number, bytes: Uint8Array, files: number[]): void;
}

/** The running relay. */
export interface Relay {
  send(client: number, bytes: Uint8Array, withKeymap: boolean): void;
  /** Resolves when it has ended, which it does with its scope. */
  readonly ended: Promise<void>;
}

/** Starts a relay that listens at a path. */
export async function startRelay(scope: ProcessScope, socket: string, listener: RelayListener): Promise<Relay> {
  // Deno does not strip the types of a file inside node_modules.
  const [program, keymap] = [scope.path("relay.ts"), scope.path("keymap")];
  await copyFile(new URL("relay_program.ts", import.meta.url), program);
  await writeFile(keymap, KEYMAP);
  const [deno, ...before] = findDeno();
  const child = calls.spawn(deno, [
    ...before,
    "run",
    "--allow-ffi",
    "--no-config",
    "--no-lock",
    program,
    socket,
    keymap,
  ], {
    env: { DENO_DIR: scope.path("deno"), DENO_NO_UPDATE_CHECK: "1", DENO_NO_PACKAGE_JSON: "1" },
    stdin: "piped",
    stdout: "piped",
    stderr: "null",
    detached: true,
  });
  await scope.adopt(child.pid);
  const input = child.stdin.getWriter();
  const write = (kind: number, target: number, body: Uint8Array = new Uint8Array()) =>
    void input.write(concat([words(kind, target, body.length), body])).catch(() => {});
  /** The relay's own process id, which is not the child's when npm's launcher starts it. */
  const listening = Promise.withResolvers<number>();
  /** Opens one of the relay's files in this process. A pipe or a socket cannot be opened so, and is not needed. */
  const takeFile = (pid: number, file: number) => {
    try {
      return openSync(`/proc/${pid}/fd/${file}`, constants.O_RDONLY | constants.O_NONBLOCK);
    } catch {
      return -1;
    } finally {
      write(CLOSE_FILE, file);
    }
  };

  const ended = (async () => {
    let files: number[] = [];
    for await (const [kind, client, body] of packetsOf(child.stdout)) {
      if (kind === OPENED) {
        const [pid] = new Int32Array(body.buffer);
        if (client) listener.opened(client, pid);
        else listening.resolve(pid);
      }
      if (kind === CLOSED) listener.closed(client);
      if (kind === FILES) {
        const pid = await listening.promise;
        files = Array.from(new Int32Array(body.buffer), (file) => takeFile(pid, file));
      }
      if (kind === BYTES) listener.received(client, body, files.splice(0));
    }
    await input.close().catch(() => {});
    await child.status;
    listening.reject(
      new Error(`Cannot start the Wayland server: it could not listen at ${socket}; try a shorter TMPDIR`),
    );
  })();
  await listening.promise;
  return { send: (client, bytes, withKeymap) => write(withKeymap ? BYTES_WITH_KEYMAP : BYTES, client, bytes), ended };
}

/** Closes a file that a client sent. */
export function closeFile(file: number): void {
  if (file >= 0) closeSync(file);
}

async function* packetsOf(stream: ReadableStream<Uint8Array>): AsyncGenerator<[number, number, Uint8Array]> {
  let unread: Uint8Array = new Uint8Array();
  for await (const piece of stream) {
    unread = concat([unread, piece]);
    while (unread.length >= HEADER_BYTES) {
      const [kind, client, length] = new Uint32Array(unread.slice(0, HEADER_BYTES).buffer);
      if (unread.length < HEADER_BYTES + length) break;
      yield [kind, client, unread.slice(HEADER_BYTES, HEADER_BYTES + length)];
      unread = unread.subarray(HEADER_BYTES + length);
    }
  }
}

/** The command that runs Deno: this program, the one that npm installed beside nibhost, or the one on the PATH. */
function findDeno(): string[] {
  if (process.versions.deno) return [process.execPath];
  try {
    return [process.execPath, join(dirname(createRequire(import.meta.url).resolve("deno/package.json")), "bin.cjs")];
  } catch {
    const program = findProgram("deno");
    if (program) return [program];
    throw new InputError('The display "wayland" needs Deno; run: npm install deno@2.9.6');
  }
}
