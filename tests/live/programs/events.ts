// An X window with no painter, which prints what it is told. F1 copies its argument, and F2 pastes.
import { X11Window } from "../../../src/platform/x11/window.ts";

const window = new X11Window({ width: 640, height: 400, exact: true });
const print = (value) => console.log(JSON.stringify(value));
let isReady = false;
window.listen({
  input(inputs) {
    for (const input of inputs) {
      print(input);
      if (input.phase !== "down") continue;
      if (input.key === "F1") window.writeClipboard(Deno.args[0]);
      if (input.key === "F2") {
        window.readClipboard().then((text) => print({ pasted: text.slice(-40), length: text.length }));
      }
    }
  },
  catchUp: () => Promise.resolve(),
  exposed() {
    if (!isReady) console.log("the window is ready");
    isReady = true;
  },
  focusLost: () => print({ focusLost: true }),
  closing: () => Deno.exit(0),
});
