import { calls } from "../../environment/system/calls.ts";
import type { UnixConnection } from "../../environment/system/system_calls.ts";

/** A Unix socket that is read in exact amounts, and whose writes keep their order. */
export class Socket {
  readonly #connection: UnixConnection;
  #written: Promise<void> = Promise.resolve();

  private constructor(connection: UnixConnection) {
    this.#connection = connection;
  }

  static async connect(path: string): Promise<Socket> {
    return new Socket(await calls.connect(path));
  }

  write(bytes: Uint8Array): Promise<void> {
    return this.#written = this.#written.then(async () => {
      for (let done = 0; done < bytes.length;) done += await this.#connection.write(bytes.subarray(done));
    });
  }

  async read(length: number): Promise<DataView> {
    const bytes = new Uint8Array(length);
    for (let done = 0; done < length;) {
      const count = await this.#connection.read(bytes.subarray(done));
      if (count === null) throw new Error("The server has closed its socket");
      done += count;
    }
    return new DataView(bytes.buffer);
  }

  close(): void {
    try {
      this.#connection.close();
    } catch {
      // It was closed before.
    }
  }
}

/** Numbers as 32-bit words, in this machine's byte order, which is little-endian wherever nibhost runs. */
export function words(...values: number[]): Uint8Array {
  return new Uint8Array(Uint32Array.from(values).buffer);
}

/** Two 16-bit numbers as one word. */
export function pair(first: number, second: number): number {
  return (first & 0xffff) | (second << 16);
}
