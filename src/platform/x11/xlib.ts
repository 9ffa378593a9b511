// The calls of Xlib, XInput and Xcursor that the window needs. Layouts here and beside this file are those of LP64.
import { InputError } from "../../input/errors.ts";

const P = "pointer", B = "buffer", I = "i32", U = "u32", ID = "u64";

function call<const Parameters extends Deno.NativeType[], const Result extends Deno.NativeResultType>(
  result: Result,
  ...parameters: Parameters
) {
  return { parameters, result };
}

const X11 = {
  XOpenDisplay: call(P, B),
  XCloseDisplay: call(I, P),
  XConnectionNumber: call(I, P),
  XSetErrorHandler: call(P, P),
  XSetIOErrorHandler: call(P, P),
  XSetIOErrorExitHandler: { ...call("void", P, P, P), optional: true },
  XDefaultScreen: call(I, P),
  XDefaultRootWindow: call(ID, P),
  XDefaultVisual: call(P, P, I),
  XDefaultDepth: call(I, P, I),
  XDefaultGC: call(P, P, I),
  XDisplayWidth: call(I, P, I),
  XDisplayHeight: call(I, P, I),
  XQueryExtension: call(I, P, B, B, B, B),
  XCreateSimpleWindow: call(ID, P, ID, I, I, U, U, U, ID, ID),
  XSetWindowBackgroundPixmap: call(I, P, ID, ID),
  XSetWMProtocols: call(I, P, ID, B, I),
  XMapWindow: call(I, P, ID),
  XDestroyWindow: call(I, P, ID),
  XSelectInput: call(I, P, ID, ID),
  XInternAtom: call(ID, P, B, I),
  XGetAtomName: call(P, P, ID),
  XChangeProperty: call(I, P, ID, ID, ID, I, I, B, I),
  XGetWindowProperty: call(I, P, ID, ID, ID, ID, I, ID, B, B, B, B, B),
  XSendEvent: call(I, P, ID, I, ID, B),
  XPending: call(I, P),
  XNextEvent: call(I, P, B),
  XGetEventData: call(I, P, B),
  XFreeEventData: call("void", P, B),
  XLookupString: call(I, B, B, I, B, P),
  XRefreshKeyboardMapping: call(I, B),
  XCreateImage: call(P, P, P, U, I, I, B, U, U, I, I),
  XPutImage: call(I, P, ID, P, P, I, I, I, I, U, U),
  XCreateFontCursor: call(ID, P, U),
  XDefineCursor: call(I, P, ID, ID),
  XFreeCursor: call(I, P, ID),
  XFlush: call(I, P),
  XSync: call(I, P, I),
  XFree: call(I, P),
} as const;

const XI = {
  XIQueryVersion: call(I, P, B, B),
  XISelectEvents: call(I, P, ID, B, I),
  XIQueryDevice: call(P, P, I, B),
  XIFreeDeviceInfo: call("void", P),
  XIGetProperty: call(I, P, I, ID, ID, ID, I, ID, B, B, B, B, B),
  XOpenDevice: call(P, P, ID),
  XSelectExtensionEvent: call(I, P, ID, B, I),
} as const;

const XCURSOR = {
  XcursorImageCreate: call(P, I, I),
  XcursorImageLoadCursor: call(ID, P, P),
  XcursorImageDestroy: call("void", P),
} as const;

const LIBC = { poll: { ...call(I, B, ID, I), nonblocking: true } } as const;
/** Before glibc 2.34 this is not in libc itself. */
const LIBDL = { dlopen: call(P, B, I) } as const;
const LOAD_FOR_GOOD = 0x1002; // RTLD_NOW | RTLD_NODELETE

/** All the calls, by their C names. */
export type Xlib = Deno.DynamicLibrary<typeof X11 & typeof XI & typeof XCURSOR & typeof LIBC>["symbols"];

/** A connection to an X server. */
export interface Connection {
  readonly x: Xlib;
  readonly display: Deno.PointerObject;
}

let loaded: Xlib | undefined;
/** A C function that does nothing. */
let ignore: Deno.PointerObject;

function load(): Xlib {
  try {
    const x = {
      ...Deno.dlopen("libX11.so.6", X11).symbols,
      ...Deno.dlopen("libXi.so.6", XI).symbols,
      ...Deno.dlopen("libXcursor.so.1", XCURSOR).symbols,
      ...Deno.dlopen("libc.so.6", LIBC).symbols,
    };
    // As Deno ends it unloads its libraries first, and only then drops a surface, which calls into this one.
    Deno.dlopen("libdl.so.2", LIBDL).symbols.dlopen(cString("libX11.so.6"), LOAD_FOR_GOOD);
    // Xlib's own handlers end the process, though a device may be unplugged between two requests about it, and a
    // picture can be saved without a server.
    ignore = new Deno.UnsafeCallback(call(I), () => 0).pointer;
    x.XSetErrorHandler(ignore);
    x.XSetIOErrorHandler(ignore);
    return x;
  } catch (cause) {
    if (cause instanceof Deno.errors.NotCapable) throw cause;
    const remedy = "install them (apt install libx11-6 libxi6 libxcursor1), or use --window browser";
    throw new InputError(`Cannot load the X libraries: ${remedy}`, { cause });
  }
}

/** Connects to a server, by default that of `DISPLAY`. */
export function connect(name: string | undefined = Deno.env.get("DISPLAY")): Connection {
  const remedy = "set DISPLAY to a running X server, or use --window browser";
  if (!name) throw new InputError(`There is no X display: ${remedy}`);
  const x = loaded ??= load();
  const display = x.XOpenDisplay(cString(name));
  if (!display) throw new InputError(`Cannot open the X display ${name}: ${remedy}`);
  x.XSetIOErrorExitHandler?.(display, ignore, null);
  return { x, display };
}

/** Text as C wants it. */
export function cString(text: string): Uint8Array<ArrayBuffer> {
  return new TextEncoder().encode(`${text}\0`);
}

/** The atom of a name. */
export function atom({ x, display }: Connection, name: string): bigint {
  return x.XInternAtom(display, cString(name), 0);
}

/** A view of the memory at an address. */
export function memoryAt(address: bigint | Deno.PointerObject, length: number): DataView {
  if (!length) return new DataView(new ArrayBuffer(0));
  const pointer = typeof address === "bigint" ? Deno.UnsafePointer.create(address)! : address;
  return new DataView(Deno.UnsafePointerView.getArrayBuffer(pointer, length));
}

/** The five places that Xlib writes a property to: its type, its bits an item, its items, what is left, its data. */
type PropertyResults = [BufferSource, BufferSource, BufferSource, BufferSource, BufferSource];

/** Copies the bytes of a property that `get` fetches. They are none if it is not set. */
export function readProperty(x: Xlib, get: (...results: PropertyResults) => number): Uint8Array {
  const [type, bits, count, left, data] = Array.from({ length: 5 }, () => new BigUint64Array(1));
  if (get(type, bits, count, left, data) !== 0 || !data[0]) return new Uint8Array();
  const bytes = new Uint8Array(memoryAt(data[0], Number(count[0] * bits[0]) / 8).buffer).slice();
  x.XFree(Deno.UnsafePointer.create(data[0]));
  return bytes;
}
