// The messages between the sandbox and its parent. A frame is two 32-bit lengths, then JSON, then bytes.

/** A request or its answer: plain data, and perhaps some bytes. */
export interface Message {
  readonly data?: unknown;
  readonly bytes?: Uint8Array;
}

/** One frame. */
export interface Frame extends Message {
  /** From the child, a service or a part of a stream: `piece`, `end` or `abort`. From the parent, `ok` or `error`. */
  readonly type: string;
}

export const HEAD_BYTES = 8;
const MAX_JSON_BYTES = 16 * 2 ** 20;
/** The size of the largest picture's pixels. */
const MAX_BYTES = 300e6 * 4;

/** The pieces to write for a frame. */
export function encode({ bytes = new Uint8Array(), ...rest }: Frame): Uint8Array[] {
  const json = new TextEncoder().encode(JSON.stringify(rest));
  return [new Uint8Array(Uint32Array.of(json.length, bytes.length).buffer), json, bytes];
}

/** The lengths of a frame's JSON and of its bytes. Throws if they cannot be a frame's. */
export function lengthsOf(head: Uint8Array): [json: number, bytes: number] {
  const [json, bytes] = new Uint32Array(head.buffer, head.byteOffset, 2);
  if (json > MAX_JSON_BYTES || bytes > MAX_BYTES) throw new RangeError("not a frame");
  return [json, bytes];
}

/** Makes a frame from its JSON and its bytes. */
export function decode(json: Uint8Array, bytes: Uint8Array): Frame {
  const { type, data } = JSON.parse(new TextDecoder().decode(json));
  return { type: String(type), data, bytes };
}
