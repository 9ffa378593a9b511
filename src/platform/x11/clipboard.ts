// The CLIPBOARD selection, by the rules of the ICCCM.
import { within } from "../../environment/system/deadline.ts";
import { setBytes, setNumbers } from "./properties.ts";
import { atom, readProperty, type XlibConnection } from "./xlib.ts";

const EVENT = { PROPERTY: 28, SELECTION_CLEAR: 29, SELECTION_REQUEST: 30, SELECTION_NOTIFY: 31 };
const NEW_VALUE = 0;
const TEXT_TYPES = ["UTF8_STRING", "text/plain;charset=utf-8", "STRING"];
/** The property of our window in which another program puts what it sends. */
const INBOX = "NIBHOST_CLIPBOARD";
/** A program that is stuck never answers. */
const ANSWER_LIMIT_MS = 3000;

/** A paste that is on its way. A long text comes in parts. */
interface Transfer extends PromiseWithResolvers<string> {
  parts?: Uint8Array<ArrayBuffer>[];
}

/** Copies and pastes text for one window. In X, the program that copied hands its text to each one that pastes. */
export class Clipboard {
  /** What this window has copied, until another program copies. */
  #owned: string | undefined;
  #transfer: Transfer | undefined;

  /** @param connection The connection that made the window, and whose events go to `feed`. */
  constructor(private readonly connection: XlibConnection, private readonly window: bigint) {}

  write(text: string): void {
    const { x, display } = this.connection;
    this.#owned = text;
    x.XSetSelectionOwner(display, this.#atom("CLIPBOARD"), this.window, 0n);
  }

  async read(): Promise<string> {
    if (this.#owned !== undefined) return this.#owned;
    if (this.#transfer) return this.#transfer.promise;
    const { x, display } = this.connection;
    const { promise } = this.#transfer = Promise.withResolvers();
    x.XConvertSelection(
      display,
      this.#atom("CLIPBOARD"),
      this.#atom("UTF8_STRING"),
      this.#atom(INBOX),
      this.window,
      0n,
    );
    await within<unknown>(ANSWER_LIMIT_MS, promise, () => this.cancel());
    return promise;
  }

  /** Ends a paste that is on its way, with no text. */
  cancel(): void {
    this.#finish([]);
  }

  /** Takes an `XEvent`, and does nothing with one that is not about the clipboard. */
  feed(event: DataView<ArrayBuffer>): void {
    const type = event.getInt32(0, true);
    if (type === EVENT.SELECTION_CLEAR) this.#owned = undefined;
    else if (type === EVENT.SELECTION_REQUEST) this.#answer(event);
    else if (type === EVENT.SELECTION_NOTIFY && this.#transfer) {
      const isRefused = event.getBigUint64(56, true) === 0n;
      if (isRefused) return this.cancel();
      const { bytes, isIncremental } = this.#takeInbox();
      if (isIncremental) this.#transfer.parts = [];
      else this.#finish([bytes]);
    } else if (type === EVENT.PROPERTY && this.#transfer?.parts) {
      if (event.getBigUint64(40, true) !== this.#atom(INBOX) || event.getInt32(56, true) !== NEW_VALUE) return;
      const { bytes } = this.#takeInbox();
      if (bytes.length) this.#transfer.parts.push(bytes);
      else this.#finish(this.#transfer.parts);
    }
  }

  #finish(parts: readonly Uint8Array[]): void {
    const decoder = new TextDecoder();
    this.#transfer?.resolve(parts.map((part) => decoder.decode(part, { stream: true })).join(""));
    this.#transfer = undefined;
  }

  /** Reads the property and deletes it, which asks the sender for the next part. */
  #takeInbox(): { bytes: Uint8Array<ArrayBuffer>; isIncremental: boolean } {
    const { x, display } = this.connection;
    let type = 0n;
    const bytes = readProperty(x, (...to) => {
      const status = x.XGetWindowProperty(display, this.window, this.#atom(INBOX), 0n, 1n << 28n, 1, 0n, ...to);
      type = to[0][0];
      return status;
    });
    return { bytes, isIncremental: type === this.#atom("INCR") };
  }

  /** Answers an `XSelectionRequestEvent` with the text, with the list of its types, or with a refusal. */
  #answer(request: DataView): void {
    const { connection } = this;
    const [requestor, selection, target, named, time] = [40, 48, 56, 64, 72].map((at) =>
      request.getBigUint64(at, true)
    );
    // Very old programs name no property.
    let property = named || target;
    const type = TEXT_TYPES.find((name) => this.#atom(name) === target);
    if (this.#owned === undefined) property = 0n;
    else if (type) {
      const bytes = type === "STRING" ? latin1(this.#owned) : new TextEncoder().encode(this.#owned);
      setBytes(connection, requestor, property, type, bytes);
    } else if (target === this.#atom("TARGETS")) {
      setNumbers(connection, requestor, property, "ATOM", ["TARGETS", ...TEXT_TYPES].map((name) => this.#atom(name)));
    } else property = 0n;
    const notice = new BigUint64Array(24);
    notice[0] = BigInt(EVENT.SELECTION_NOTIFY);
    notice.set([requestor, selection, target, property, time], 4);
    connection.x.XSendEvent(connection.display, requestor, 0, 0n, notice);
  }

  #atom(name: string): bigint {
    return atom(this.connection, name);
  }
}

function latin1(text: string): Uint8Array<ArrayBuffer> {
  return Uint8Array.from(text.replace(/[\u0100-\u{10ffff}]/gu, "?"), (character) => character.charCodeAt(0));
}
