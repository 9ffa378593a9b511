// Nodes of /dev/input that need no root. umockdev answers a program's ioctls, and a named pipe carries the events.
import { closeSync, constants, openSync, writeSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { calls } from "../../environment/system/calls.ts";
import { pause } from "../../environment/system/deadline.ts";
import type { ProcessScope } from "../../environment/system/process_scope.ts";
import { findProgram } from "../../environment/system/programs.ts";
import { InputError } from "../../input/errors.ts";
import { EV, KEY_COUNT } from "../../input/evdev/codes.ts";
import { EVENT_BYTES, type RawEvent } from "../evdev/queries.ts";
import type { Launch } from "../xorg/boot.ts";
import type { Frame, NodeDescription } from "./recording.ts";

/** umockdev matches an ioctl by the size of the caller's buffer too, so each answer is listed at every size in use. */
const BUFFER_SIZES = [2, 4, 8, 16, 31, 32, 64, 96, 104, 255, 256];
const EVENT_TYPES = [0, 1, 2, 3, 4, 5, 17, 18, 21];
/** A pipe takes up to 4096 bytes whole or not at all, so a reader never gets part of an event. */
const MAX_WRITE = Math.floor(4096 / EVENT_BYTES) * EVENT_BYTES;
const READ_LIMIT_MS = 60_000;

/** Puts each pipe in the place of its node, and then runs the program. */
const LINK_PIPES = `
for pipe in "$0"/event*.pipe; do
  name=\${pipe##*/}
  ln -sf "$pipe" "$UMOCKDEV_DIR/dev/input/\${name%.pipe}" || exit
done
exec "$@"`;

/**
 * Answers each line that it reads when the pipe is empty. `read -t 0` tells whether a pipe holds anything, and takes
 * nothing from it. The other `read` only sleeps, and ends the script if nibhost has gone.
 */
const WATCH_PIPE = `
exec 3<>"$0"
while read -r; do
  SECONDS=0
  while read -t 0 -u 3; do
    (( SECONDS < ${READ_LIMIT_MS / 1000} )) || exit
    read -t 0.0003
    (( $? > 128 )) || exit
  done
  echo
done`;

/** What a node answers when it is asked for its present state. umockdev cannot change that while a program runs. */
export interface NodeState {
  /** The keys that are held. */
  keys?: readonly number[];
  /** Readings, by `ABS` code. The others are 0. */
  axes?: Readonly<Record<number, number>>;
}

/** One node. Its files are in the folder of a scope, and go with it. */
export class MockNode {
  /** The path at which a program finds it, when it is started through {@linkcode withNodes}. */
  readonly path: string;
  /** How the names of its files start. */
  readonly files: string;
  #pipe: number | undefined;
  #watcher:
    | {
      questions: WritableStreamDefaultWriter<Uint8Array>;
      answers: ReadableStreamDefaultReader<Uint8Array>;
      ended: Promise<unknown>;
    }
    | undefined;

  private constructor(scope: ProcessScope, number: number) {
    this.path = `/dev/input/event${number}`;
    this.files = scope.path(`event${number}`);
  }

  /** Makes `/dev/input/eventNUMBER`. */
  static async create(
    scope: ProcessScope,
    number: number,
    device: NodeDescription,
    state: NodeState = {},
  ): Promise<MockNode> {
    const node = new MockNode(scope, number);
    await writeFile(`${node.files}.udev`, udevRecord(number));
    await writeFile(`${node.files}.ioctl`, `@DEV ${node.path}\n${ioctlAnswers(device, state).join("\n")}\n`);
    if (!await succeeds("mkfifo", [`${node.files}.pipe`])) throw new Error(`Cannot make a pipe in ${scope.folder}`);
    // Opened for reading too, the pipe neither waits for the program nor breaks when the program closes it.
    node.#pipe = openSync(`${node.files}.pipe`, constants.O_RDWR | constants.O_NONBLOCK);
    return node;
  }

  /** Queues frames for the program. It waits only while the queue is full. */
  async write(frames: readonly Frame[]): Promise<void> {
    const bytes = encode(frames);
    for (let done = 0, deadline = performance.now() + READ_LIMIT_MS; done < bytes.length;) {
      if (this.#pipe === undefined) throw new Error(`Cannot send to ${this.path}: it has been closed`);
      try {
        done += writeSync(this.#pipe, bytes.subarray(done, done + MAX_WRITE));
        deadline = performance.now() + READ_LIMIT_MS;
      } catch (error) {
        if ((error as { code?: string }).code !== "EAGAIN") throw error;
        if (performance.now() > deadline) throw this.#unread();
        await pause(2);
      }
    }
  }

  /** Waits until the program has read all that was queued. */
  async drained(): Promise<void> {
    if (!this.#watcher) {
      const streams = { stdin: "piped", stdout: "piped", stderr: "null" } as const;
      const { stdin, stdout, status } = calls.spawn("bash", ["-c", WATCH_PIPE, `${this.files}.pipe`], streams);
      this.#watcher = { questions: stdin.getWriter(), answers: stdout.getReader(), ended: status };
    }
    await this.#watcher.questions.write(Uint8Array.of(10)).catch(() => {});
    if ((await this.#watcher.answers.read()).done) throw this.#unread();
  }

  /** Ends the node's events, as if the device were unplugged, and waits until the process that watches them has gone. */
  async close(): Promise<void> {
    if (this.#pipe !== undefined) closeSync(this.#pipe);
    this.#pipe = undefined;
    this.#watcher?.questions.close().catch(() => {});
    this.#watcher?.answers.cancel().catch(() => {});
    await this.#watcher?.ended;
  }

  #unread(): Error {
    return new Error(`Nothing is reading the events of ${this.path}`);
  }
}

/** The path of umockdev's launcher. Throws if it is not installed. */
export function findUmockdev(): string {
  const program = findProgram("umockdev-run");
  if (program) return program;
  throw new InputError("Cannot find umockdev-run, which stands in for a tablet; run: sudo apt install umockdev");
}

/** Changes a command so that it finds these nodes in /dev/input, and no others. */
export function withNodes(scope: ProcessScope, nodes: readonly MockNode[], { program, args, env }: Launch): Launch {
  const records = nodes.flatMap(({ path, files }) => ["-d", `${files}.udev`, "-i", `${path}=${files}.ioctl`]);
  return {
    program: findUmockdev(),
    args: [...records, "--", "sh", "-c", LINK_PIPES, scope.folder, program, ...args],
    // umockdev's own files must go with the scope too, even if it is killed.
    env: { ...env, TMPDIR: scope.folder },
  };
}

async function succeeds(program: string, args: string[]): Promise<boolean> {
  return (await calls.spawn(program, args, { stdin: "null", stdout: "null", stderr: "null" }).status).success;
}

function udevRecord(number: number): string {
  const minor = 64 + number;
  return `P: /devices/virtual/input/input${number}/event${number}
N: input/event${number}
E: DEVNAME=/dev/input/event${number}
E: ID_INPUT=1
E: ID_INPUT_TABLET=1
E: MAJOR=13
E: MINOR=${minor}
E: SUBSYSTEM=input
A: dev=13:${minor}
`;
}

/** The lines of an umockdev ioctl file: a request, its result, and the bytes that it gives. */
function ioctlAnswers({ name, ids, properties, masks, axes }: NodeDescription, state: NodeState): string[] {
  const line = (request: string, result: number, { buffer }: ArrayBufferView) => {
    const digits = Array.from(new Uint8Array(buffer), (byte) => byte.toString(16).padStart(2, "0"));
    return `EVIOCG${request} ${result} ${digits.join("").toUpperCase()}`;
  };
  const sized = (request: string, bytes: ArrayLike<number>, length = bytes.length) =>
    BUFFER_SIZES.map((size) =>
      line(request, Math.min(size, length), Uint8Array.from({ length: size }, (_, at) => bytes[at] ?? 0))
    );
  const held = new Uint8Array(KEY_COUNT / 8);
  for (const key of state.keys ?? []) held[key >> 3] |= 1 << (key & 7);
  return [
    line("VERSION", 0, Uint32Array.of(0x10001)),
    line("ID", 0, Uint16Array.from(ids)),
    ...sized("NAME(0)", new TextEncoder().encode(`${name}\0`)),
    ...["PHYS(0)", "UNIQ(0)"].flatMap((request) => sized(request, [0])),
    ...["LED(0)", "SW(0)"].flatMap((request) => sized(request, [], 8)),
    ...sized("PROP(0)", properties, 8),
    ...sized("KEY(0)", held),
    ...EVENT_TYPES.flatMap((type) => sized(`BIT(${type})`, masks.get(type) ?? [], type === EV.KEY ? held.length : 8)),
    ...[...axes].map(([code, range]) => line(`ABS(${code})`, 0, Int32Array.of(state.axes?.[code] ?? 0, ...range))),
  ];
}

/** Frames as the kernel's `struct input_event`s. */
function encode(frames: readonly Frame[]): Uint8Array {
  const events = frames.flatMap(({ t, events }) => events.map((event): [number, RawEvent] => [t, event]));
  const view = new DataView(new ArrayBuffer(events.length * EVENT_BYTES));
  events.forEach(([t, [type, code, value]], index) => {
    const [at, microseconds] = [index * EVENT_BYTES, BigInt(Math.round(t * 1000))];
    view.setBigInt64(at, microseconds / 1_000_000n, true);
    view.setBigInt64(at + 8, microseconds % 1_000_000n, true);
    view.setUint16(at + 16, type, true);
    view.setUint16(at + 18, code, true);
    view.setInt32(at + 20, value, true);
  });
  return new Uint8Array(view.buffer);
}
