import process from "node:process";
import { concat } from "../../environment/streams.ts";
import { Socket } from "../xorg/socket.ts";
import { type Argument, decodeReply, encodeCall, FIXED_HEADER_BYTES, messageLength, type Method } from "./wire.ts";

/** A connection to a D-Bus bus, for calling methods. */
export class BusConnection {
  readonly #socket: Socket;
  readonly #waiting = new Map<number, { resolve(values: unknown[]): void; reject(error: Error): void }>();
  #serial = 0;
  #lost: Error | undefined;

  private constructor(socket: Socket) {
    this.#socket = socket;
    this.#listen().catch((cause) => {
      this.#lost = new Error("The accessibility bus has gone", { cause });
      this.#waiting.forEach(({ reject }) => reject(this.#lost!));
    });
  }

  /** Connects to an address such as `unix:path=/run/bus`. */
  static async open(address: string): Promise<BusConnection> {
    const [, path] = /\bpath=([^,;]+)/.exec(address) ?? [];
    if (!path) throw new Error(`Cannot connect to the bus ${address}: it is not a socket in a folder`);
    const socket = await Socket.connect(decodeURIComponent(path));
    const user = [...String(process.getuid!())].map((digit) => digit.charCodeAt(0).toString(16)).join("");
    await socket.write(new TextEncoder().encode(`\0AUTH EXTERNAL ${user}\r\n`));
    while ((await socket.read(1)).getUint8(0) !== "\n".charCodeAt(0));
    await socket.write(new TextEncoder().encode("BEGIN\r\n"));
    const connection = new BusConnection(socket);
    await connection.askBus("Hello");
    return connection;
  }

  /** Calls a method, and returns the first value of its answer. */
  async call<Value>(method: Method, ...args: Argument[]): Promise<Value> {
    if (this.#lost) throw this.#lost;
    const answer = Promise.withResolvers<unknown[]>();
    this.#waiting.set(++this.#serial, answer);
    this.#socket.write(encodeCall(this.#serial, method, args)).catch(answer.reject);
    return (await answer.promise)[0] as Value;
  }

  /** Calls a method of the bus itself. */
  askBus<Value>(member: string, ...args: Argument[]): Promise<Value> {
    const destination = "org.freedesktop.DBus";
    return this.call({ destination, path: "/org/freedesktop/DBus", name: `${destination}.${member}` }, ...args);
  }

  close(): void {
    this.#socket.close();
  }

  async #listen(): Promise<never> {
    while (true) {
      const header = await this.#socket.read(FIXED_HEADER_BYTES);
      const rest = await this.#socket.read(messageLength(header) - FIXED_HEADER_BYTES);
      const { serial = 0, error, values } = decodeReply(
        concat([header, rest].map(({ buffer }) => new Uint8Array(buffer))),
      );
      const answer = this.#waiting.get(serial);
      this.#waiting.delete(serial);
      if (error) answer?.reject(new Error(`${error}: ${values[0]}`));
      else answer?.resolve(values);
    }
  }
}
