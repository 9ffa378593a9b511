// One program's connection: its objects, and Wayland's wire format.
import { concat } from "../../environment/streams.ts";
import { words } from "../xorg/socket.ts";
import { PROTOCOL } from "./protocol.ts";
import { closeFile } from "./relay.ts";

/** An argument. A request's objects come as resources, or as `undefined` if they are null. */
export type Value = number | string | readonly number[] | Resource | undefined;

/** What an object does for each request. The others are ignored. `destroy` also runs when its client goes. */
// deno-lint-ignore no-explicit-any
export type Handlers = Record<string, (...values: any[]) => unknown>;

const FIRST_SERVER_ID = 0xff000000;
const HEADER_BYTES = 8;

/** An object that a client and the server share. */
export class Resource {
  handlers: Handlers = {};

  constructor(readonly client: Client, readonly id: number, readonly type: string, readonly version: number) {}

  /** Sends an event. */
  send(event: string, ...values: Value[]): void {
    if (this.client.objects.get(this.id) !== this) return;
    const opcode = PROTOCOL[this.type].events.findIndex((message) => /^\w+/.exec(message)![0] === event);
    const [, ...types] = PROTOCOL[this.type].events[opcode].split(" ");
    const body = concat(types.map((type, index) => encode(type, values[index])));
    // The keymap is the only file that the server ever sends.
    this.client.write(concat([words(this.id, HEADER_BYTES + body.length << 16 | opcode), body]), types.includes("fd"));
  }

  /** Sends an event that makes a new object, and returns that object. */
  announce(event: string, type: string): Resource {
    const made = this.client.add(this.client.nextServerId++, type, this.version);
    this.send(event, made);
    return made;
  }

  destroy(): void {
    if (this.client.objects.get(this.id) !== this) return;
    this.client.objects.delete(this.id);
    this.handlers.destroy?.();
    if (this.id < FIRST_SERVER_ID) this.client.display.send("delete_id", this.id);
  }
}

/** A connected program. */
export class Client {
  readonly objects = new Map<number, Resource>();
  readonly display: Resource = this.add(1, "wl_display", 1);
  nextServerId = FIRST_SERVER_ID;
  readonly #files: number[] = [];
  #unread: Uint8Array = new Uint8Array();

  constructor(readonly pid: number, readonly write: (bytes: Uint8Array, withKeymap: boolean) => void) {}

  add(id: number, type: string, version: number): Resource {
    const resource = new Resource(this, id, type, version);
    this.objects.set(id, resource);
    return resource;
  }

  /** Its objects of one interface. */
  all(type: string): Resource[] {
    return [...this.objects.values()].filter((resource) => resource.type === type);
  }

  /** Handles each whole request in what has come so far. One that cannot be handled is a protocol error. */
  receive(bytes: Uint8Array, files: readonly number[]): void {
    this.#files.push(...files);
    this.#unread = concat([this.#unread, bytes]);
    while (this.#unread.length >= HEADER_BYTES) {
      const size = Math.max(this.#unread[6] | this.#unread[7] << 8, HEADER_BYTES);
      if (this.#unread.length < size) return;
      const message = this.#unread.slice(0, size);
      this.#unread = this.#unread.subarray(size);
      try {
        this.#handle(new DataView(message.buffer));
      } catch (error) {
        const implementationError = 3;
        this.display.send("error", this.display, implementationError, `nibhost cannot handle a request: ${error}`);
      }
    }
  }

  close(): void {
    for (const resource of [...this.objects.values()]) resource.destroy();
    this.#files.splice(0).forEach(closeFile);
  }

  #handle(message: DataView): void {
    const target = this.objects.get(message.getUint32(0, true))!;
    const [name, ...types] = PROTOCOL[target.type].requests[message.getUint16(4, true)].split(" ");
    let at = HEADER_BYTES;
    const word = () => message.getInt32((at += 4) - 4, true);
    const text = (length = word()) => {
      const bytes = new Uint8Array(message.buffer, at, Math.max(length - 1, 0));
      at += length + 3 & ~3;
      return new TextDecoder().decode(bytes);
    };
    const values = types.map((type): Value => {
      if (type === "string" || type === "array") return text();
      if (type === "fd") return this.#files.shift();
      if (type === "object") return this.objects.get(word() >>> 0);
      if (!type.startsWith("new:")) return type === "fixed" ? word() / 256 : word();
      const [made, version] = type === "new:" ? [text(), word()] : [type.slice(4), target.version];
      return this.add(word() >>> 0, made, version);
    });
    if (name.endsWith("!")) return target.destroy();
    if (target.handlers[name]) return void target.handlers[name](...values);
    types.forEach((type, index) => type === "fd" && closeFile(values[index] as number));
  }
}

function encode(type: string, value: Value): Uint8Array {
  if (type === "fd") return new Uint8Array();
  if (type === "string" || type === "array") {
    const bytes = type === "string" ? new TextEncoder().encode(`${value}\0`) : words(...value as number[]);
    return concat([words(bytes.length), bytes, new Uint8Array(-bytes.length & 3)]);
  }
  return words(
    value instanceof Resource ? value.id : Math.round((value as number ?? 0) * (type === "fixed" ? 256 : 1)),
  );
}
