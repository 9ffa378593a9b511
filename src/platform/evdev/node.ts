// A node of /dev/input, as the kernel offers it on 64-bit Linux.
import { InputError } from "../../input/errors.ts";
import { describeFileError } from "../../environment/file_errors.ts";

/** An open node. */
export interface EventNode {
  readonly path: string;
  /** Makes an ioctl request, which either fills `data` or takes it as its argument. Returns whether it succeeded. */
  ioctl(request: number, data: Uint8Array<ArrayBuffer> | number): boolean;
  /** Waits for bytes. It returns `null` once the node is closed or unplugged. */
  read(): Promise<Uint8Array | null>;
  /** Takes the bytes that are queued now, without waiting. */
  readQueued(): Uint8Array;
  close(): void;
}

const CALLS = {
  open: { parameters: ["buffer", "i32"], result: "i32" },
  close: { parameters: ["i32"], result: "i32" },
  read: { parameters: ["i32", "buffer", "usize"], result: "isize" },
  write: { parameters: ["i32", "buffer", "usize"], result: "isize" },
  ioctl: { parameters: ["i32", "u64", "u64"], result: "i32" },
  eventfd: { parameters: ["u32", "i32"], result: "i32" },
  poll: { parameters: ["buffer", "u64", "i32"], result: "i32", nonblocking: true },
} as const;
const [NON_BLOCKING, CLOSE_ON_EXEC] = [0o4000, 0o2000000];
const POLL_IN = 1;

let libc: Deno.DynamicLibrary<typeof CALLS>["symbols"] | undefined;

/** Opens a node for reading. If permission is denied, the error names the group to join. */
export function openNode(path: string): EventNode {
  if (Deno.build.os !== "linux") throw new InputError(`Cannot read ${path}: only Linux has input nodes; use a window`);
  // The empty name finds the calls as this process's own code does, so that umockdev can stand in for a device.
  const c = libc ??= Deno.dlopen("", CALLS).symbols;
  const fd = c.open(new TextEncoder().encode(`${path}\0`), NON_BLOCKING | CLOSE_ON_EXEC);
  if (fd < 0) throw new InputError(`Cannot read ${path}: ${whyUnreadable(path)}`);
  const wake = c.eventfd(0, CLOSE_ON_EXEC);
  const buffer = new Uint8Array(24 * 256);
  let waiting: Promise<unknown> | undefined;
  let closed = false;
  const readQueued = () => buffer.slice(0, closed ? 0 : Math.max(Number(c.read(fd, buffer, BigInt(buffer.length))), 0));
  return {
    path,
    ioctl(request, data) {
      const argument = typeof data === "number" ? BigInt(data) : Deno.UnsafePointer.value(Deno.UnsafePointer.of(data));
      return c.ioctl(fd, BigInt(request), argument) >= 0;
    },
    async read() {
      const watches = Int32Array.of(fd, POLL_IN, wake, POLL_IN);
      // A signal can end the wait with nothing to read, so it is repeated until the node has an event.
      while (!closed && watches[1] >> 16 === 0) await (waiting = c.poll(watches, 2n, -1));
      const bytes = readQueued();
      return bytes.length ? bytes : null;
    },
    readQueued,
    close() {
      if (closed) return;
      closed = true;
      c.write(wake, BigUint64Array.of(1n), 8n);
      Promise.resolve(waiting).then(() => [fd, wake].forEach((each) => c.close(each)));
    },
  };
}

/** What to do about a node that belongs to a group, given the text of `/etc/group`. */
export function joinAdvice(gid: number | null, groups: string): string {
  const name = groups.split("\n").map((line) => line.split(":")).find((fields) => fields[2] === `${gid}`)?.[0];
  const group = name && gid !== 0 ? name : "input";
  return `permission is denied; join the group "${group}" (sudo usermod -aG ${group} $USER) and log in again`;
}

function whyUnreadable(path: string): string {
  try {
    return joinAdvice(Deno.statSync(path).gid, Deno.readTextFileSync("/etc/group"));
  } catch (error) {
    return describeFileError(error);
  }
}
