/** A request, or its answer: plain data, and perhaps some bytes. */
export interface Message {
  readonly data?: unknown;
  readonly bytes?: Uint8Array;
}

/** Does for a sandboxed process what that may not do itself. A refusal or a failure is thrown. */
export interface Broker {
  ask(service: string, request: Message): Message;
  /** As `ask`, for a request that goes on in pieces. */
  stream(service: string, data: unknown, pieces: AsyncIterable<Message> | Iterable<Message>): Promise<Message>;
}

/** The broker of this process. It has one only in the sandbox. */
export const sandbox: { broker?: Broker } = {};

/** Any bytes, as a plain view of them. */
export function bytesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}
