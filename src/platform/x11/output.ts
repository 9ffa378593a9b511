import type { Patch } from "../window.ts";
import { memoryAt, type XlibConnection } from "./xlib.ts";

const Z_PIXMAP = 2;
const ARROW = 68;

/**
 * Copies opaque pixels to a window, and waits until the server has them. Their data is overwritten, because red and
 * blue are swapped in place.
 */
export function putPatches({ x, display }: XlibConnection, window: bigint, patches: readonly Patch[]): void {
  const screen = x.XDefaultScreen(display);
  const [visual, depth] = [x.XDefaultVisual(display, screen), x.XDefaultDepth(display, screen)];
  for (const { x: left, y: top, width, height, data } of patches) {
    const words = new Int32Array(data.buffer as ArrayBuffer, data.byteOffset, width * height);
    for (let i = 0; i < words.length; i++) {
      words[i] = words[i] & 0xff00ff00 | (words[i] & 0xff) << 16 | words[i] >> 16 & 0xff;
    }
    const image = x.XCreateImage(display, visual, depth, Z_PIXMAP, 0, words, width, height, 32, 0);
    x.XPutImage(display, window, x.XDefaultGC(display, screen), image, 0, 0, left, top, width, height);
    x.XFree(image);
  }
  x.XSync(display, 0);
}

/** Sets a window's cursor; with none, the arrow. */
export function defineCursor(connection: XlibConnection, window: bigint, picture: Patch | undefined): void {
  const { x, display } = connection;
  const cursor = picture ? loadCursor(connection, picture) : x.XCreateFontCursor(display, ARROW);
  x.XDefineCursor(display, window, cursor);
  x.XFreeCursor(display, cursor);
  x.XFlush(display);
}

function loadCursor({ x, display }: XlibConnection, { x: hotX, y: hotY, width, height, data }: Patch): bigint {
  const image = x.XcursorImageCreate(width, height)!;
  const header = memoryAt(image, 40);
  header.setUint32(16, hotX, true);
  header.setUint32(20, hotY, true);
  const pixels = memoryAt(header.getBigUint64(32, true), data.length);
  for (let at = 0; at < data.length; at += 4) {
    const alpha = data[at + 3];
    const part = (index: number) => Math.round(data[at + index] * alpha / 255);
    pixels.setInt32(at, alpha << 24 | part(0) << 16 | part(1) << 8 | part(2), true);
  }
  const cursor = x.XcursorImageLoadCursor(display, image);
  x.XcursorImageDestroy(image);
  return cursor;
}
