// The calls of Xlib, XInput and Xcursor that the window needs. The structure layouts in this folder assume 64-bit longs
// and pointers (LP64).
import { InputError } from "../../input/errors.ts";

/** Short names for the types of C. */
export const POINTER = "pointer", BUFFER = "buffer", INT = "i32", UINT = "u32", LONG = "u64";

/** The signature of a C function. */
export function call<const Parameters extends Deno.NativeType[], const Result extends Deno.NativeResultType>(
  result: Result,
  ...parameters: Parameters
): { parameters: Parameters; result: Result } {
  return { parameters, result };
}

const X11 = {
  XOpenDisplay: call(POINTER, BUFFER),
  XCloseDisplay: call(INT, POINTER),
  XConnectionNumber: call(INT, POINTER),
  XSetErrorHandler: call(POINTER, POINTER),
  XSetIOErrorHandler: call(POINTER, POINTER),
  XSetIOErrorExitHandler: { ...call("void", POINTER, POINTER, POINTER), optional: true },
  XDefaultScreen: call(INT, POINTER),
  XDefaultRootWindow: call(LONG, POINTER),
  XDefaultVisual: call(POINTER, POINTER, INT),
  XDefaultDepth: call(INT, POINTER, INT),
  XDefaultGC: call(POINTER, POINTER, INT),
  XDisplayWidth: call(INT, POINTER, INT),
  XDisplayHeight: call(INT, POINTER, INT),
  XQueryExtension: call(INT, POINTER, BUFFER, BUFFER, BUFFER, BUFFER),
  XCreateSimpleWindow: call(LONG, POINTER, LONG, INT, INT, UINT, UINT, UINT, LONG, LONG),
  XSetWindowBackgroundPixmap: call(INT, POINTER, LONG, LONG),
  XSetWMProtocols: call(INT, POINTER, LONG, BUFFER, INT),
  XSetWMProperties: call("void", POINTER, LONG, POINTER, POINTER, POINTER, INT, POINTER, POINTER, POINTER),
  XSetSelectionOwner: call(INT, POINTER, LONG, LONG, LONG),
  XConvertSelection: call(INT, POINTER, LONG, LONG, LONG, LONG, LONG),
  XMapWindow: call(INT, POINTER, LONG),
  XDestroyWindow: call(INT, POINTER, LONG),
  XSelectInput: call(INT, POINTER, LONG, LONG),
  XInternAtom: call(LONG, POINTER, BUFFER, INT),
  XGetAtomName: call(POINTER, POINTER, LONG),
  XChangeProperty: call(INT, POINTER, LONG, LONG, LONG, INT, INT, BUFFER, INT),
  XGetWindowProperty: call(INT, POINTER, LONG, LONG, LONG, LONG, INT, LONG, BUFFER, BUFFER, BUFFER, BUFFER, BUFFER),
  XSendEvent: call(INT, POINTER, LONG, INT, LONG, BUFFER),
  XPending: call(INT, POINTER),
  XNextEvent: call(INT, POINTER, BUFFER),
  XGetEventData: call(INT, POINTER, BUFFER),
  XFreeEventData: call("void", POINTER, BUFFER),
  XLookupString: call(INT, BUFFER, BUFFER, INT, BUFFER, POINTER),
  XkbKeycodeToKeysym: call(LONG, POINTER, "u8", INT, INT),
  XRefreshKeyboardMapping: call(INT, BUFFER),
  XCreateImage: call(POINTER, POINTER, POINTER, UINT, INT, INT, BUFFER, UINT, UINT, INT, INT),
  XPutImage: call(INT, POINTER, LONG, POINTER, POINTER, INT, INT, INT, INT, UINT, UINT),
  XCreateFontCursor: call(LONG, POINTER, UINT),
  XDefineCursor: call(INT, POINTER, LONG, LONG),
  XFreeCursor: call(INT, POINTER, LONG),
  XFlush: call(INT, POINTER),
  XSync: call(INT, POINTER, INT),
  XFree: call(INT, POINTER),
} as const;

const XI = {
  XIQueryVersion: call(INT, POINTER, BUFFER, BUFFER),
  XISelectEvents: call(INT, POINTER, LONG, BUFFER, INT),
  XIQueryDevice: call(POINTER, POINTER, INT, BUFFER),
  XIFreeDeviceInfo: call("void", POINTER),
  XIGetProperty: call(INT, POINTER, INT, LONG, LONG, LONG, INT, LONG, BUFFER, BUFFER, BUFFER, BUFFER, BUFFER),
  XOpenDevice: call(POINTER, POINTER, LONG),
  XSelectExtensionEvent: call(INT, POINTER, LONG, BUFFER, INT),
} as const;

const XCURSOR = {
  XcursorImageCreate: call(POINTER, INT, INT),
  XcursorImageLoadCursor: call(LONG, POINTER, POINTER),
  XcursorImageDestroy: call("void", POINTER),
} as const;

const LIBC = { poll: { ...call(INT, BUFFER, LONG, INT), nonblocking: true } } as const;
/** Before glibc 2.34 this is not in libc itself. */
const LIBDL = { dlopen: call(POINTER, BUFFER, INT) } as const;
const LOAD_AND_NEVER_UNLOAD = 0x1002; // RTLD_NOW | RTLD_NODELETE

/** All the calls, by their C names. */
export type Xlib = Deno.DynamicLibrary<typeof X11 & typeof XI & typeof XCURSOR & typeof LIBC>["symbols"];

/** A connection to an X server. */
export interface XlibConnection {
  readonly x: Xlib;
  readonly display: Deno.PointerObject;
}

let loaded: Xlib | undefined;
/** A C function that does nothing. */
let doNothing: Deno.PointerObject;

function load(): Xlib {
  try {
    const x = {
      ...Deno.dlopen("libX11.so.6", X11).symbols,
      ...Deno.dlopen("libXi.so.6", XI).symbols,
      ...Deno.dlopen("libXcursor.so.1", XCURSOR).symbols,
      ...Deno.dlopen("libc.so.6", LIBC).symbols,
    };
    // When Deno exits, it unloads its libraries first and drops a WebGPU surface afterwards. Dropping one calls into
    // libX11, so that library must never be unloaded.
    Deno.dlopen("libdl.so.2", LIBDL).symbols.dlopen(cString("libX11.so.6"), LOAD_AND_NEVER_UNLOAD);
    // Xlib's default error handlers end the process, so they are replaced. A device may be unplugged between two
    // requests about it, and if the server goes away the picture can still be saved.
    doNothing = new Deno.UnsafeCallback(call(INT), () => 0).pointer;
    x.XSetErrorHandler(doNothing);
    x.XSetIOErrorHandler(doNothing);
    return x;
  } catch (cause) {
    if (cause instanceof Deno.errors.NotCapable) throw cause;
    const remedy = "install them (apt install libx11-6 libxi6 libxcursor1), or use --window browser";
    throw new InputError(`Cannot load the X libraries: ${remedy}`, { cause });
  }
}

/** Connects to a server, by default that of `DISPLAY`. */
export function connect(name: string | undefined = Deno.env.get("DISPLAY")): XlibConnection {
  const remedy = "set DISPLAY to a running X server, or use --window browser";
  if (!name) throw new InputError(`There is no X display: ${remedy}`);
  const x = loaded ??= load();
  const display = x.XOpenDisplay(cString(name));
  if (!display) throw new InputError(`Cannot open the X display ${name}: ${remedy}`);
  x.XSetIOErrorExitHandler?.(display, doNothing, null);
  return { x, display };
}

/** Text as a null-terminated C string. */
export function cString(text: string): Uint8Array<ArrayBuffer> {
  return new TextEncoder().encode(`${text}\0`);
}

/** The atom of a name. */
export function atom({ x, display }: XlibConnection, name: string): bigint {
  return x.XInternAtom(display, cString(name), 0);
}

/** A view of the memory at an address. */
export function memoryAt(address: bigint | Deno.PointerObject, length: number): DataView {
  if (!length) return new DataView(new ArrayBuffer(0));
  const pointer = typeof address === "bigint" ? Deno.UnsafePointer.create(address)! : address;
  return new DataView(Deno.UnsafePointerView.getArrayBuffer(pointer, length));
}

/**
 * The five buffers that Xlib fills for a property: its type, the bits in each item, the number of items, the bytes that
 * remain, and a pointer to the data.
 */
type PropertyResults = [Long, Long, Long, Long, Long];
type Long = BigUint64Array<ArrayBuffer>;

/**
 * Copies the bytes of a property that `get` fetches. The result is empty if the property is not set.
 *
 * @param wordBytes The size in which `get` gives 32-bit items. For a window's property that is 8.
 */
export function readProperty(
  x: Xlib,
  get: (...results: PropertyResults) => number,
  wordBytes = 4,
): Uint8Array<ArrayBuffer> {
  const [type, bits, count, left, data] = Array.from({ length: 5 }, () => new BigUint64Array(1));
  if (get(type, bits, count, left, data) !== 0 || !data[0]) return new Uint8Array();
  const length = Number(count[0]) * (bits[0] === 32n ? wordBytes : Number(bits[0]) / 8);
  const bytes = new Uint8Array(memoryAt(data[0], length).buffer).slice();
  x.XFree(Deno.UnsafePointer.create(data[0]));
  return bytes;
}
