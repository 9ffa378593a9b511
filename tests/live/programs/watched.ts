// A window on the WebGPU back end that tells of its life. The key k destroys its device, and SIGUSR2 asks for a frame.
import { createHost, openWindow } from "nibhost";

await using host = await createHost({ width: 300, height: 200, backend: "webgpu", discover: false });
let [device, starts, frames] = [undefined, 0, 0];
const window = await openWindow(host, {
  bare: true,
  renderer: {
    init(setup) {
      device = setup.device;
      console.log(`init ${++starts}`);
    },
    resize: ({ width, height }) => console.log(`resize ${width}x${height} after ${frames} frames`),
    frame: () => void frames++,
    release: () => console.log(`release ${starts}`),
  },
});
window.actions.add({ id: "kill", label: "Kill", shortcut: "K", run: () => device.destroy() });
let asked = 0;
Deno.addSignalListener("SIGUSR2", () => {
  window.requestUpdate();
  setTimeout(() => console.log(`answer ${++asked}: ${frames} frames`), 200);
});
await window.nextFrame();
console.log("window is ready");
await window.closed;
