// The first code to run in the sandbox. It routes to the parent what needs permissions, then runs the usual command.
import { InputError } from "../../input/errors.ts";
import { type Message, sandbox } from "../../render/broker.ts";
import { decode, encode, type Frame, HEAD_BYTES, lengthsOf } from "../../environment/sandbox/wire.ts";

const { stdin, stdout } = Deno;

function send(frame: Frame): void {
  for (const piece of encode(frame)) {
    for (let written = 0; written < piece.length;) written += stdout.writeSync(piece.subarray(written));
  }
}

function read(length: number): Uint8Array {
  const bytes = new Uint8Array(length);
  for (let filled = 0; filled < length;) filled += stdin.readSync(bytes.subarray(filled)) ?? Deno.exit(1);
  return bytes;
}

function answer(): Message {
  const [json, bytes] = lengthsOf(read(HEAD_BYTES));
  const frame = decode(read(json), read(bytes));
  if (frame.type === "ok") return frame;
  const { message, refused } = frame.data as { message: string; refused: boolean };
  throw refused ? new InputError(message) : new Error(message);
}

sandbox.broker = {
  ask(type, request) {
    send({ ...request, type });
    return answer();
  },
  async stream(type, data, pieces) {
    send({ type, data });
    try {
      for await (const piece of pieces) send({ ...piece, type: "piece" });
    } catch (error) {
      send({ type: "abort" });
      throw error;
    }
    send({ type: "end" });
    return answer();
  },
};

// Standard output is the wire, so what plugins log goes round by it too.
const inspect = (value: unknown) => typeof value === "string" ? value : Deno.inspect(value);
for (
  const name of [
    "log",
    "info",
    "debug",
    "dir",
    "dirxml",
    "table",
    "group",
    "groupCollapsed",
    "count",
    "timeEnd",
    "timeLog",
  ]
) {
  const print = (...values: unknown[]) => void sandbox.broker!.ask("print", { data: values.map(inspect).join(" ") });
  Object.assign(console, { [name]: print });
}
// No permission covers these stores, which are on disk.
for (const name of ["localStorage", "caches"]) Reflect.deleteProperty(globalThis, name);

await import("../main.ts");
