// What a window tells the window manager and asks of it, by the rules of the ICCCM and EWMH.
import type { WindowRequest } from "../window.ts";
import { iconPixels } from "./icon.ts";
import { setNumbers, setText } from "./properties.ts";
import { atom, readProperty, type XlibConnection } from "./xlib.ts";

/** The messages that the window takes from the manager. */
export const [DELETE, PING] = ["WM_DELETE_WINDOW", "_NET_WM_PING"];
/** The property that says whether a window fills the screen, among other things. */
export const STATE = "_NET_WM_STATE";

const FULL_SCREEN = "_NET_WM_STATE_FULLSCREEN";
const CLIENT_MESSAGE = 33n;
const TO_WINDOW_MANAGER = 3n << 19n;
const ICON_SIZES = [16, 32, 48];
/** In logical pixels: the least that leaves room for the menus and a dialog, and the least for a canvas alone. */
const MIN_SIZE = { withPanels: [640, 480], bare: [64, 64] };

/** Gives a new window its class, icon and process, and says that it takes keys, pings and requests to close. */
export function introduce(connection: XlibConnection, window: bigint): void {
  const { x, display } = connection;
  const protocols = BigUint64Array.from([DELETE, PING], (name) => atom(connection, name));
  x.XSetWMProtocols(display, window, protocols, protocols.length);
  // Given nothing else, this sets WM_CLIENT_MACHINE, without which a process id means nothing.
  x.XSetWMProperties(display, window, null, null, null, 0, null, null, null);
  setNumbers(connection, window, "_NET_WM_PID", "CARDINAL", [Deno.pid]);
  setText(connection, window, "WM_CLASS", "STRING", "nibhost\0Nibhost\0");
  const [hasInputAndState, takesKeys, startsNormal] = [3, 1, 1];
  setNumbers(connection, window, "WM_HINTS", "WM_HINTS", [hasInputAndState, takesKeys, startsNormal, 0, 0, 0, 0, 0, 0]);
  setNumbers(connection, window, "_NET_WM_WINDOW_TYPE", "ATOM", [atom(connection, "_NET_WM_WINDOW_TYPE_NORMAL")]);
  const icons = ICON_SIZES.flatMap((size) => [size, size, ...iconPixels(size)]);
  setNumbers(connection, window, "_NET_WM_ICON", "CARDINAL", icons);
}

/** Tells the manager how small the window may be made. That is never more than was asked for, or than the screen. */
export function limitSize(connection: XlibConnection, window: bigint, request: WindowRequest, scale: number): void {
  const { x, display } = connection;
  const screen = x.XDefaultScreen(display);
  const [width, height] = request.exact ? MIN_SIZE.bare : MIN_SIZE.withPanels;
  const hints = new Array<number>(18).fill(0);
  const hasMinimum = 16;
  hints[0] = hasMinimum;
  hints[5] = Math.min(Math.round(Math.min(width, request.width) * scale), x.XDisplayWidth(display, screen));
  hints[6] = Math.min(Math.round(Math.min(height, request.height) * scale), x.XDisplayHeight(display, screen));
  setNumbers(connection, window, "WM_NORMAL_HINTS", "WM_SIZE_HINTS", hints);
}

/** Asks the manager to make the window fill the screen, or to stop. With no manager nothing happens. */
export function askFullScreen(connection: XlibConnection, window: bigint, fullScreen: boolean): void {
  const [bitsInItem, fromApplication] = [32n, 1n];
  const message = new BigUint64Array(24);
  message[0] = CLIENT_MESSAGE;
  message.set([window, atom(connection, STATE), bitsInItem], 4);
  message.set([BigInt(fullScreen), atom(connection, FULL_SCREEN), 0n, fromApplication], 7);
  sendToManager(connection, message.buffer);
}

/** Whether the manager has made the window fill the screen. */
export function isFullScreen(connection: XlibConnection, window: bigint): boolean {
  const { x, display } = connection;
  const property = atom(connection, STATE);
  const bytes = readProperty(x, (...to) => x.XGetWindowProperty(display, window, property, 0n, 64n, 0, 0n, ...to), 8);
  return new BigUint64Array(bytes.buffer, 0, bytes.length >> 3).includes(atom(connection, FULL_SCREEN));
}

/** A manager learns that the window is alive by getting its own message back on the root. */
export function answerPing(connection: XlibConnection, ping: DataView<ArrayBuffer>): void {
  ping.setBigUint64(32, connection.x.XDefaultRootWindow(connection.display), true);
  sendToManager(connection, ping.buffer);
}

function sendToManager({ x, display }: XlibConnection, event: ArrayBuffer): void {
  x.XSendEvent(display, x.XDefaultRootWindow(display), 0, TO_WINDOW_MANAGER, event);
  x.XFlush(display);
}
