import { placeInput, placeTrace } from "../../input/fit.ts";
import type { DeviceSource } from "../../platform/evdev/source.ts";
import type { Window } from "../window.ts";

/**
 * Sends a device node's input to a window, until either closes. The device's area is fitted into the window. The window
 * system's inputs of the same kinds are ignored meanwhile, since they may be copies of the node's.
 */
export function attachDevice(window: Window, source: DeviceSource): void {
  if (source.hasPen) window.ignoredKinds.add("pen");
  if (source.touch) window.ignoredKinds.add("touch");
  if (source.touch) window.router.touchDevice = source.touch;
  window.cleanUp.use(source);
  feed(window, source).catch((error) => window.status.fail(error));
}

async function feed(window: Window, source: DeviceSource): Promise<void> {
  for await (const inputs of source) {
    if (!window.open) return;
    const placement = placeTrace({ ...source.area, inputs }, "contain", window);
    window.take(source, inputs.map((input) => placeInput(input, placement, 0)));
  }
  if (!window.open) return;
  window.ignoredKinds.clear();
  window.document.lift();
  window.router.touchDevice = "screen";
  window.status.fail(`${source.name} was unplugged; the window's own pens and fingers work again`);
}
