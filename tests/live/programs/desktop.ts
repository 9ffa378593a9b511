// Does what a desktop would: `hide WINDOW`, `show WINDOW`, or `dpi N`.
import { connect, cString } from "../../../src/platform/x11/xlib.ts";

const [what, value] = Deno.args;
const { x, display } = connect();
const more = Deno.dlopen("libX11.so.6", { XUnmapWindow: { parameters: ["pointer", "u64"], result: "i32" } }).symbols;
if (what === "hide") more.XUnmapWindow(display, BigInt(value));
if (what === "show") x.XMapWindow(display, BigInt(value));
if (what === "dpi") {
  const [RESOURCE_MANAGER, STRING, text] = [23n, 31n, cString(`Xft.dpi:\t${value}\n`)];
  x.XChangeProperty(display, x.XDefaultRootWindow(display), RESOURCE_MANAGER, STRING, 8, 0, text, text.length - 1);
}
x.XSync(display, 0);
