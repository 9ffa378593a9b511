// Just enough of the core X11 protocol to ask a server questions. It needs no library, and never blocks.
import { concat } from "../../environment/streams.ts";
import { pair, type Socket, words } from "./socket.ts";

const COOKIE_KIND = new TextEncoder().encode("MIT-MAGIC-COOKIE-1");
const OPCODES = {
  ChangeWindowAttributes: 2,
  GetWindowAttributes: 3,
  ConfigureWindow: 12,
  GetGeometry: 14,
  QueryTree: 15,
  InternAtom: 16,
  GetProperty: 20,
  SendEvent: 25,
  SetInputFocus: 42,
  GetInputFocus: 43,
  GetImage: 73,
  ChangeHosts: 109,
};

/** The name of a request. */
export type Request = keyof typeof OPCODES;

/** The server's error for a request, most often because its window has gone. */
export class RequestError extends Error {}

/** The content of an Xauthority file that gives a cookie for any display. */
export function authority(cookie: Uint8Array): Uint8Array {
  return concat([
    Uint8Array.of(255, 255, 0, 0, 0, 0, 0, COOKIE_KIND.length),
    COOKIE_KIND,
    Uint8Array.of(0, 16),
    cookie,
  ]);
}

/** A client's connection to an X server. */
export class Connection {
  /** The functions that are called with each event. */
  readonly listeners = new Set<(event: DataView) => void>();
  readonly #socket: Socket;
  readonly #waiting = new Map<number, PromiseWithResolvers<DataView>>();
  readonly #atoms = new Map<string, Promise<number>>();
  #sequence = 0;
  #lost: unknown;

  private constructor(socket: Socket, readonly root: number) {
    this.#socket = socket;
    this.#listen().catch((error) => this.#fail(error));
  }

  static async open(socket: Socket, cookie: Uint8Array): Promise<Connection> {
    const littleEndian = "l".charCodeAt(0);
    const head = words(pair(littleEndian, 11), pair(0, COOKIE_KIND.length), cookie.length);
    await socket.write(concat([head, padded(COOKIE_KIND), cookie]));
    const answer = await socket.read(8);
    const setup = await socket.read(answer.getUint16(6, true) * 4);
    if (answer.getUint8(0) !== 1) throw new Error(`The X server refused us: ${new TextDecoder().decode(setup)}`);
    const firstScreen = 32 + Math.ceil(setup.getUint16(16, true) / 4) * 4 + 8 * setup.getUint8(21);
    return new Connection(socket, setup.getUint32(firstScreen, true));
  }

  /** Makes a request that has a reply, and returns all of that, header included. */
  request(request: Request, detail: number, ...body: Uint8Array[]): Promise<DataView> {
    if (this.#lost) return Promise.reject(this.#lost);
    const reply = Promise.withResolvers<DataView>();
    this.#waiting.set(this.#write(request, detail, body), reply);
    return reply.promise;
  }

  /** Makes a request that has no reply, and waits until the server has dealt with it. An error is ignored. */
  async send(request: Request, detail: number, ...body: Uint8Array[]): Promise<void> {
    this.#write(request, detail, body);
    await this.request("GetInputFocus", 0);
  }

  /** The server's number for a name. */
  atom(name: string): Promise<number> {
    if (!this.#atoms.has(name)) {
      const reply = this.request("InternAtom", 0, words(name.length), new TextEncoder().encode(name));
      this.#atoms.set(name, reply.then((reply) => reply.getUint32(8, true)));
    }
    return this.#atoms.get(name)!;
  }

  /** The bytes of a window's property; none if it is not set. */
  async property(window: number, name: string): Promise<Uint8Array> {
    const reply = await this.request("GetProperty", 0, words(window, await this.atom(name), 0, 0, 1024));
    return new Uint8Array(reply.buffer, 32, reply.getUint32(16, true) * reply.getUint8(1) / 8).slice();
  }

  #write(request: Request, detail: number, parts: Uint8Array[]): number {
    const body = padded(concat(parts));
    const head = words(pair(OPCODES[request] | detail << 8, 1 + body.length / 4));
    this.#socket.write(concat([head, body])).catch((error) => this.#fail(error));
    return this.#sequence = (this.#sequence + 1) & 0xffff;
  }

  async #listen(): Promise<never> {
    while (true) {
      const head = await this.#socket.read(32);
      const kind = head.getUint8(0);
      if (kind > 1) {
        this.listeners.forEach((listener) => listener(head));
        continue;
      }
      const rest = await this.#socket.read(kind === 1 ? head.getUint32(4, true) * 4 : 0);
      const sequence = head.getUint16(2, true);
      const waiting = this.#waiting.get(sequence);
      this.#waiting.delete(sequence);
      if (kind === 0) {
        waiting?.reject(new RequestError(`The X server refused a request, with error ${head.getUint8(1)}`));
      } else waiting?.resolve(new DataView(concat([new Uint8Array(head.buffer), new Uint8Array(rest.buffer)]).buffer));
    }
  }

  #fail(cause: unknown): void {
    this.#lost ??= new Error("The X server has gone", { cause });
    this.#waiting.forEach(({ reject }) => reject(this.#lost));
    this.#waiting.clear();
  }
}

function padded(bytes: Uint8Array): Uint8Array {
  return concat([bytes, new Uint8Array(-bytes.length & 3)]);
}
