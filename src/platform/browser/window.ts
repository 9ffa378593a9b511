import { inputFault } from "../../input/check.ts";
import { closingInputs, isPointer, pointerKey } from "../../input/contacts.ts";
import { PointerConverter, type PointerReport } from "../../input/pointer_events.ts";
import type { Input } from "../../input/types.ts";
import type { Patch, PlatformWindow, WindowListener, WindowRequest, WindowState } from "../window.ts";
import { type PageServer, servePage } from "./server.ts";

const MAX_SIDE = 16384;
/** A patch starts with its x, y, width and height as 32-bit integers. */
const PATCH_HEADER_BYTES = 16;

/** A window in the user's browser. It counts as hidden until a page connects, and a new page replaces the old one. */
export class BrowserWindow implements PlatformWindow {
  state: WindowState;
  readonly #server: PageServer = servePage((socket) => this.#connect(socket));
  readonly url: string = this.#server.url;
  #listener: WindowListener | undefined;
  #socket: WebSocket | undefined;
  /** The size, title and cursor, which each new page is sent when it connects. */
  readonly #settings: Record<string, unknown>;
  /** Resolves the `put` in progress. Because `put` waits for the page, a slow page gets fewer frames and no backlog. */
  #onShown = () => {};
  /** For each pointer that is down, its `down` and its latest input. */
  readonly #contacts = new Map<number, Input[]>();
  #converter = new PointerConverter();
  /** The text that was last pasted into the page or copied from it. */
  #clipboard = "";

  constructor({ width, height, exact }: WindowRequest) {
    this.state = { width: Math.round(width), height: Math.round(height), scale: 1, visible: false };
    this.#settings = { exact: exact ? { width, height } : null };
  }

  listen(listener: WindowListener): void {
    this.#listener = listener;
  }

  async put(patches: readonly Patch[]): Promise<void> {
    if (this.#socket?.readyState !== WebSocket.OPEN) return;
    const message = new Uint8Array(patches.reduce((sum, { data }) => sum + PATCH_HEADER_BYTES + data.length, 0));
    let at = 0;
    for (const { x, y, width, height, data } of patches) {
      new Int32Array(message.buffer, at, 4).set([x, y, width, height]);
      message.set(data, at + PATCH_HEADER_BYTES);
      at += PATCH_HEADER_BYTES + data.length;
    }
    this.#socket.send(message);
    await new Promise<void>((resolve) => this.#onShown = resolve);
  }

  setTitle(title: string): void {
    this.#sendSetting({ title });
  }

  setCursor(cursor?: Patch): void {
    this.#sendSetting({ cursor: cursor ? { ...cursor, data: [...cursor.data] } : null });
  }

  setFullScreen(fullScreen: boolean): void {
    this.#send({ fullScreen });
  }

  readClipboard(): Promise<string> {
    return Promise.resolve(this.#clipboard);
  }

  writeClipboard(text: string): void {
    this.#send({ clipboard: this.#clipboard = text });
  }

  async close(): Promise<void> {
    this.#disconnect();
    await this.#server.close();
  }

  #sendSetting(message: Record<string, unknown>): void {
    Object.assign(this.#settings, message);
    this.#send(message);
  }

  #send(message: Record<string, unknown>): void {
    if (this.#socket?.readyState === WebSocket.OPEN) this.#socket.send(JSON.stringify(message));
  }

  #connect(socket: WebSocket): void {
    this.#disconnect();
    this.#socket = socket;
    socket.onmessage = ({ data }) => this.#socket === socket && this.#receive(data);
    socket.onclose = () => this.#socket === socket && this.#disconnect();
    socket.send(JSON.stringify(this.#settings));
  }

  /** Closes the connection to the page, and lifts any pointer that it left down. */
  #disconnect(): void {
    this.#socket?.close();
    this.#socket = undefined;
    this.state = { ...this.state, visible: false };
    this.#onShown();
    const lifts = closingInputs([...this.#contacts.values()].flat());
    this.#contacts.clear();
    this.#converter = new PointerConverter();
    if (lifts.length) this.#listener?.input(lifts);
  }

  #receive(data: unknown): void {
    const { state, inputs, pointers, shown, clipboard, focusLost } = parseMessage(data);
    if (typeof clipboard === "string") this.#clipboard = clipboard;
    if (shown) this.#onShown();
    if (isState(state)) {
      this.state = state;
      this.#listener?.exposed();
    }
    const converted = objectsIn<PointerReport>(pointers).flatMap((report) => this.#converter.convert(report));
    const valid = [...objectsIn<Input>(inputs), ...converted].filter((input) => !inputFault(input));
    for (const input of valid.filter(isPointer)) {
      const key = pointerKey(input);
      const contact = input.phase === "down" ? [input] : [...this.#contacts.get(key)?.slice(0, 1) ?? [], input];
      if (closingInputs(contact).length) this.#contacts.set(key, contact);
      else this.#contacts.delete(key);
    }
    if (valid.length) this.#listener?.input(valid);
    if (focusLost) this.#listener?.focusLost?.();
  }
}

/** A message that is not JSON is read as an empty one. */
function parseMessage(data: unknown): Record<string, unknown> {
  try {
    return JSON.parse(String(data)) ?? {};
  } catch {
    return {};
  }
}

function objectsIn<T>(list: unknown): T[] {
  return Array.isArray(list) ? list.filter((item) => typeof item === "object" && item !== null) : [];
}

function isState(value: unknown): value is WindowState {
  const { width, height, scale, visible } = (value ?? {}) as WindowState;
  return [width, height].every((side) => Number.isInteger(side) && side >= 0 && side <= MAX_SIDE) &&
    typeof scale === "number" && scale >= 0.2 && scale <= 10 && typeof visible === "boolean";
}
