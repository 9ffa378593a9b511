import { InputError } from "../../input/errors.ts";
import { messageOf } from "../../plugins/errors.ts";
import { RenderError } from "../../render/errors.ts";
import { decode, encode, type Frame, HEAD_BYTES, lengthsOf, type Message } from "../../environment/sandbox/wire.ts";

/** What the child sent. */
// deno-lint-ignore no-explicit-any
export type Untrusted = any;

/** Answers a request. A streaming service also reads the request's pieces. */
export type Service = (
  data: Untrusted,
  bytes: Uint8Array,
  pieces: AsyncIterable<Message>,
) => Promise<Message | void> | Message | void;

/** The services whose requests continue as a stream of pieces. */
const STREAMING_SERVICES: readonly string[] = ["write", "video"];

/** The child has exited, or has aborted a stream. */
class StreamClosed extends Error {}

/** The child wrote something that is not a frame. */
class ProtocolError extends Error {}

/** Reading a frame this long is worth asking for the memory first. */
const LARGE_FRAME_BYTES = 2 ** 20;

/**
 * Answers a sandboxed child until its output ends. It rejects with `ProtocolError` if a frame is invalid.
 *
 * @param reserve Throws if this process may not take so many more bytes.
 */
export async function serve(
  { stdin, stdout }: Deno.ChildProcess,
  services: Map<string, Service>,
  reserve: (bytes: number) => void,
): Promise<void> {
  const reader = stdout.getReader({ mode: "byob" });
  const writer = stdin.getWriter();

  async function read(length: number): Promise<Uint8Array> {
    if (length === 0) return new Uint8Array();
    const { value } = await reader.read(new Uint8Array(length), { min: length }).catch(() => ({ value: undefined }));
    if (value?.length !== length) throw new StreamClosed();
    return value;
  }

  async function next(): Promise<Frame> {
    try {
      const [json, bytes] = lengthsOf(await read(HEAD_BYTES));
      if (bytes >= LARGE_FRAME_BYTES) reserve(bytes);
      return decode(await read(json), await read(bytes));
    } catch (error) {
      throw error instanceof StreamClosed ? error : new ProtocolError();
    }
  }

  async function answer({ type, data, bytes }: Frame): Promise<void> {
    const service = services.get(type);
    if (!service) throw new ProtocolError();
    let last = STREAMING_SERVICES.includes(type) ? undefined : "end";
    // The child runs users' code to make each piece, and that code may make other requests in between.
    async function* pieces(): AsyncGenerator<Message> {
      while (!last) {
        const frame = await next();
        if (frame.type === "piece") yield frame;
        else if (frame.type === "end" || frame.type === "abort") last = frame.type;
        else await answer(frame);
      }
      if (last === "abort") throw new StreamClosed();
    }
    const reply = await Promise.try(() => service(data, bytes!, pieces())).then(
      (result): Frame => ({ ...result, type: "ok" }),
      (error): Frame => {
        if (error instanceof ProtocolError) throw error;
        const refused = error instanceof InputError || error instanceof RenderError;
        return { type: "error", data: { message: messageOf(error), refused } };
      },
    );
    try {
      for await (const _unwanted of pieces());
    } catch (error) {
      if (last === "abort") return;
      throw error;
    }
    for (const piece of encode(reply)) if (piece.length) await writer.write(piece).catch(() => {});
  }

  try {
    for (;;) await answer(await next());
  } catch (error) {
    if (!(error instanceof StreamClosed)) throw error;
  }
}
