import { InputError } from "../../input/errors.ts";
import { messageOf } from "../../plugins/errors.ts";
import { RenderError } from "../../render/errors.ts";
import { type Service, STREAMS } from "./services.ts";
import { decode, encode, type Frame, HEAD_BYTES, lengthsOf, type Message } from "../../environment/sandbox/wire.ts";

/** The child has gone, or has given up a stream. */
class Cut extends Error {}

/** The child wrote something that is not a frame. */
class Garbled extends Error {}

/** Answers a sandboxed child until its output ends. It rejects with `Garbled` if that stops making sense. */
export async function serve({ stdin, stdout }: Deno.ChildProcess, services: Map<string, Service>): Promise<void> {
  const reader = stdout.getReader({ mode: "byob" });
  const writer = stdin.getWriter();

  async function read(length: number): Promise<Uint8Array> {
    if (length === 0) return new Uint8Array();
    const { value } = await reader.read(new Uint8Array(length), { min: length }).catch(() => ({ value: undefined }));
    if (value?.length !== length) throw new Cut();
    return value;
  }

  async function next(): Promise<Frame> {
    try {
      const [json, bytes] = lengthsOf(await read(HEAD_BYTES));
      return decode(await read(json), await read(bytes));
    } catch (error) {
      throw error instanceof Cut ? error : new Garbled();
    }
  }

  async function answer({ type, data, bytes }: Frame): Promise<void> {
    const service = services.get(type);
    if (!service) throw new Garbled();
    let last = STREAMS.includes(type) ? undefined : "end";
    // The child runs its own code to make each piece, and that may ask for other things.
    async function* pieces(): AsyncGenerator<Message> {
      while (!last) {
        const frame = await next();
        if (frame.type === "piece") yield frame;
        else if (frame.type === "end" || frame.type === "abort") last = frame.type;
        else await answer(frame);
      }
      if (last === "abort") throw new Cut();
    }
    const reply = await Promise.try(() => service(data, bytes!, pieces())).then(
      (result): Frame => ({ ...result, type: "ok" }),
      (error): Frame => {
        if (error instanceof Garbled) throw error;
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
    if (!(error instanceof Cut)) throw error;
  }
}
