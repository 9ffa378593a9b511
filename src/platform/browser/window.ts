import { inputFault } from "../../input/check.ts";
import { closingInputs, isPointer, pointerKey } from "../../input/contacts.ts";
import type { Input } from "../../input/types.ts";
import type { Patch, PlatformWindow, WindowListener, WindowRequest, WindowState } from "../window.ts";
import { type PageServer, servePage } from "./server.ts";

const LONGEST_SIDE = 16384;
const PATCH_HEAD = 16;

/** A page in the user's browser. It is hidden until one connects, and a later page takes over from an earlier. */
export class BrowserWindow implements PlatformWindow {
  state: WindowState;
  readonly #server: PageServer = servePage((socket) => this.#adopt(socket));
  readonly url: string = this.#server.url;
  #listener: WindowListener | undefined;
  #socket: WebSocket | undefined;
  /** What a new page is told first. */
  readonly #greeting: Record<string, unknown>;
  /** Ends the wait for the page to show a frame. A slow page so gets fewer frames, and never a queue of them. */
  #shown = () => {};
  /** For each pointer that is down, its `down` and its latest input. */
  readonly #contacts = new Map<number, Input[]>();

  constructor({ width, height, exact }: WindowRequest) {
    this.state = { width: Math.round(width), height: Math.round(height), scale: 1, visible: false };
    this.#greeting = { exact: exact ? { width, height } : null };
  }

  listen(listener: WindowListener): void {
    this.#listener = listener;
  }

  async put(patches: readonly Patch[]): Promise<void> {
    if (this.#socket?.readyState !== WebSocket.OPEN) return;
    const message = new Uint8Array(patches.reduce((sum, { data }) => sum + PATCH_HEAD + data.length, 0));
    let at = 0;
    for (const { x, y, width, height, data } of patches) {
      new Int32Array(message.buffer, at, 4).set([x, y, width, height]);
      message.set(data, at + PATCH_HEAD);
      at += PATCH_HEAD + data.length;
    }
    this.#socket.send(message);
    await new Promise<void>((resolve) => this.#shown = resolve);
  }

  setTitle(title: string): void {
    this.#tell({ title });
  }

  setCursor(cursor?: Patch): void {
    this.#tell({ cursor: cursor ? { ...cursor, data: [...cursor.data] } : null });
  }

  async close(): Promise<void> {
    this.#drop();
    await this.#server.close();
  }

  #tell(message: Record<string, unknown>): void {
    Object.assign(this.#greeting, message);
    if (this.#socket?.readyState === WebSocket.OPEN) this.#socket.send(JSON.stringify(message));
  }

  #adopt(socket: WebSocket): void {
    this.#drop();
    this.#socket = socket;
    socket.onmessage = ({ data }) => this.#socket === socket && this.#take(data);
    socket.onclose = () => this.#socket === socket && this.#drop();
    socket.send(JSON.stringify(this.#greeting));
  }

  /** Lets the page go, and lifts whatever it leaves down. */
  #drop(): void {
    this.#socket?.close();
    this.#socket = undefined;
    this.state = { ...this.state, visible: false };
    this.#shown();
    const lifts = closingInputs([...this.#contacts.values()].flat());
    this.#contacts.clear();
    if (lifts.length) this.#listener?.input(lifts);
  }

  #take(data: unknown): void {
    const { state, inputs, shown } = parse(data);
    if (shown) this.#shown();
    if (isState(state)) {
      this.state = state;
      this.#listener?.exposed();
    }
    const sound: Input[] = Array.isArray(inputs) ? inputs.filter((input) => !inputFault(input)) : [];
    for (const input of sound.filter(isPointer)) {
      const key = pointerKey(input);
      const contact = input.phase === "down" ? [input] : [...this.#contacts.get(key)?.slice(0, 1) ?? [], input];
      if (closingInputs(contact).length) this.#contacts.set(key, contact);
      else this.#contacts.delete(key);
    }
    if (sound.length) this.#listener?.input(sound);
  }
}

function parse(data: unknown): Record<string, unknown> {
  try {
    return JSON.parse(String(data)) ?? {};
  } catch {
    return {};
  }
}

function isState(value: unknown): value is WindowState {
  const { width, height, scale, visible } = (value ?? {}) as WindowState;
  return [width, height].every((side) => Number.isInteger(side) && side >= 0 && side <= LONGEST_SIDE) &&
    typeof scale === "number" && scale >= 0.2 && scale <= 10 && typeof visible === "boolean";
}
