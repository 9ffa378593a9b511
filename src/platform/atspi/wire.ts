// The wire format of D-Bus, as far as calling methods needs it.

/** An argument of a call: text, or an unsigned number. */
export type Argument = string | number;

/** A method of an object on the bus. */
export interface Method {
  destination: string;
  path: string;
  /** With its interface, such as `org.a11y.Bus.GetAddress`. */
  name: string;
}

/** The answer to a call. */
export interface Reply {
  /** The number of the call; absent if the message is not an answer. */
  serial: number | undefined;
  /** The error's name, if it failed. */
  error: string | undefined;
  values: unknown[];
}

/** The part of every message that tells its length. */
export const FIXED_HEADER_BYTES = 16;

const FIELDS = { path: 1, interface: 2, member: 3, error: 4, replySerial: 5, destination: 6, signature: 8 };
const ALIGNMENTS: Record<string, number> = { y: 1, g: 1, v: 1, n: 2, q: 2, x: 8, t: 8, d: 8, "(": 8, "{": 8 };
const LITTLE_ENDIAN = "l".charCodeAt(0);
const METHOD_CALL = 1;

/** The message that calls a method. */
export function encodeCall(serial: number, { destination, path, name }: Method, args: readonly Argument[]): Uint8Array {
  const body = new Writer();
  for (const value of args) body.value(typeof value === "string" ? "s" : "u", value);
  const dot = name.lastIndexOf(".");
  const fields = new Writer();
  const field = (code: number, type: string, value: string) =>
    fields.align(8).bytes(code).value("g", type).value(type, value);
  field(FIELDS.path, "o", path);
  field(FIELDS.interface, "s", name.slice(0, dot));
  field(FIELDS.member, "s", name.slice(dot + 1));
  field(FIELDS.destination, "s", destination);
  field(FIELDS.signature, "g", args.map((value) => typeof value === "string" ? "s" : "u").join(""));
  const header = new Writer().bytes(LITTLE_ENDIAN, METHOD_CALL, 0, 1);
  for (const value of [body.written.length, serial, fields.written.length]) header.value("u", value);
  return Uint8Array.from([...header.written, ...fields.align(8).written, ...body.written]);
}

/** The length of the whole message that starts with a fixed header. */
export function messageLength(header: DataView): number {
  const isLittle = header.getUint8(0) === LITTLE_ENDIAN;
  return FIXED_HEADER_BYTES + Math.ceil(header.getUint32(12, isLittle) / 8) * 8 + header.getUint32(4, isLittle);
}

/** Reads a whole message. Structures come as lists, and variants as the values that they hold. */
export function decodeReply(bytes: Uint8Array): Reply {
  const reader = new Reader(bytes);
  const header = reader.value("(yyyyuua(yv))") as unknown[];
  const fields = new Map(header.at(-1) as [number, unknown][]);
  const serial = fields.get(FIELDS.replySerial) as number | undefined;
  const values = serial === undefined ? [] : reader.value(`(${fields.get(FIELDS.signature) ?? ""})`) as unknown[];
  return { serial, error: fields.get(FIELDS.error) as string | undefined, values };
}

class Writer {
  readonly written: number[] = [];

  bytes(...values: number[]): this {
    this.written.push(...values);
    return this;
  }

  align(size: number): this {
    while (this.written.length % size) this.written.push(0);
    return this;
  }

  value(type: string, value: Argument): this {
    if (typeof value === "number") return this.align(4).bytes(...new Uint8Array(Uint32Array.of(value).buffer));
    const text = new TextEncoder().encode(value);
    return (type === "g" ? this.bytes(text.length) : this.value("u", text.length)).bytes(...text, 0);
  }
}

class Reader {
  readonly #view: DataView;
  readonly #isLittle: boolean;
  #at = 0;

  constructor(readonly bytes: Uint8Array) {
    this.#view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.#isLittle = bytes[0] === LITTLE_ENDIAN;
  }

  value(type: string): unknown {
    const size = this.#align(type);
    if (type[0] === "(" || type[0] === "{") return splitTypes(type.slice(1, -1)).map((part) => this.value(part));
    if (type === "v") return this.value(this.value("g") as string);
    const number = this.#number(type, size);
    if (type[0] === "a") {
      this.#align(type.slice(1));
      const items = [];
      for (const end = this.#at + number; this.#at < end;) items.push(this.value(type.slice(1)));
      return items;
    }
    if (!"sog".includes(type)) return number;
    this.#at += number + 1;
    return new TextDecoder().decode(this.bytes.subarray(this.#at - number - 1, this.#at - 1));
  }

  #align(type: string): number {
    const size = ALIGNMENTS[type[0]] ?? 4;
    this.#at = Math.ceil(this.#at / size) * size;
    return size;
  }

  #number(type: string, size: number): number {
    const [view, at, isLittle] = [this.#view, this.#at, this.#isLittle];
    this.#at += size;
    if (size === 1) return view.getUint8(at);
    if (size === 2) return type === "n" ? view.getInt16(at, isLittle) : view.getUint16(at, isLittle);
    if (size === 4) return type === "i" ? view.getInt32(at, isLittle) : view.getUint32(at, isLittle);
    return type === "d" ? view.getFloat64(at, isLittle) : Number(view.getBigInt64(at, isLittle));
  }
}

/** Splits a signature into whole types. */
function splitTypes(signature: string): string[] {
  const types = [];
  for (let start = 0, end = 0, depth = 0; end < signature.length; end++) {
    depth += Number("({".includes(signature[end])) - Number(")}".includes(signature[end]));
    if (depth || signature[end] === "a") continue;
    types.push(signature.slice(start, start = end + 1));
  }
  return types;
}
