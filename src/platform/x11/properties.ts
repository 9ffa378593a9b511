// Writes the properties of a window. Each is named by its text or by its atom.
import { atom, type XlibConnection } from "./xlib.ts";

type Name = string | bigint;

/** Sets a property to text, as UTF-8. */
export function setText(connection: XlibConnection, window: bigint, name: Name, type: string, text: string): void {
  setBytes(connection, window, name, type, new TextEncoder().encode(text));
}

/** Sets a property to bytes. */
export function setBytes(
  connection: XlibConnection,
  window: bigint,
  name: Name,
  type: string,
  bytes: Uint8Array<ArrayBuffer>,
): void {
  change(connection, window, name, type, bytes);
}

/** Sets a property to 32-bit numbers, which Xlib takes as longs. */
export function setNumbers(
  connection: XlibConnection,
  window: bigint,
  name: Name,
  type: string,
  numbers: readonly (number | bigint)[],
): void {
  change(connection, window, name, type, BigUint64Array.from(numbers, BigInt));
}

function change(
  connection: XlibConnection,
  window: bigint,
  name: Name,
  type: string,
  items: Uint8Array<ArrayBuffer> | BigUint64Array<ArrayBuffer>,
): void {
  const { x, display } = connection;
  const property = typeof name === "string" ? atom(connection, name) : name;
  const bits = items instanceof Uint8Array ? 8 : 32;
  x.XChangeProperty(display, window, property, atom(connection, type), bits, 0, items, items.length);
  x.XFlush(display);
}
