// A page on which a test makes its own hosts and canvases.
import { createHost } from "nibhost";
import { attachCanvas } from "nibhost/web";

Object.assign(globalThis, {
  createHost,
  attachCanvas,

  /** Replaces the page's content with a 300 by 200 host on a canvas. `seen` lists the inputs that the host is sent. */
  async start(options = {}, html = `<canvas style="display: block"></canvas>`) {
    globalThis.view?.detach();
    globalThis.host?.dispose();
    document.body.innerHTML = html;
    const host = await createHost({ width: 300, height: 200, ...options });
    const canvas = document.querySelector("canvas");
    const seen = [];
    const send = host.send.bind(host);
    host.send = (inputs) => (seen.push(...inputs), send(inputs));
    Object.assign(globalThis, { host, canvas, seen, view: attachCanvas(host, canvas) });
  },

  /** Dispatches a pen's event, for what the DevTools protocol cannot send. */
  fire(type, clientX, clientY, fields = {}) {
    const event = { pointerType: "pen", pointerId: 7, bubbles: true, clientX, clientY, ...fields };
    globalThis.canvas.dispatchEvent(new PointerEvent(`pointer${type}`, event));
  },

  twoFrames: () => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))),

  /** Whether the canvas holds the host's picture. */
  isCurrent(canvas = globalThis.canvas) {
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    const wanted = globalThis.host.readPixels().data;
    return data.length === wanted.length && data.every((byte, i) => byte === wanted[i]);
  },
});
