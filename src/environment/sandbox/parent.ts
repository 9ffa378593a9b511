// The sandboxed process's side of the connection to its parent, over standard input and output.
import { EnvironmentError } from "../errors.ts";
import { decode, encode, type Frame, HEAD_BYTES, lengthsOf, type Message } from "./wire.ts";

const { stdin, stdout } = Deno;

/** Asks the parent for a service, and waits for the answer. A refusal or a failure is thrown. */
export function askParent(service: string, request: Message): Message {
  send({ ...request, type: service });
  return readAnswer();
}

/** As `askParent`, for a request that goes on in pieces. */
export async function streamToParent(service: string, data: unknown, pieces: AsyncIterable<Message>): Promise<Message> {
  send({ type: service, data });
  try {
    for await (const piece of pieces) send({ ...piece, type: "piece" });
  } catch (error) {
    send({ type: "abort" });
    throw error;
  }
  send({ type: "end" });
  return readAnswer();
}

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

function readAnswer(): Message {
  const [json, bytes] = lengthsOf(read(HEAD_BYTES));
  const frame = decode(read(json), read(bytes));
  if (frame.type === "ok") return frame;
  const { message, refused } = frame.data as { message: string; refused: boolean };
  throw refused ? new EnvironmentError(message) : new Error(message);
}
