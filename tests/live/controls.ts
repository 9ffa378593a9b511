// An offscreen window with its panels, whose user acts on a clock that the test moves.
import { eventually, offscreen, press, stroke } from "./helpers.ts";

export const LIMIT = 20_000;
export const FINGER = { kind: "touch", id: 1 };
export const MOUSE = { kind: "mouse", button: 0 };

export const tap = (x, y, fields) => stroke([x, y], [x, y], fields, 1);
export const keys = (...names) => names.flatMap((key) => press(...[key].flat()));
export const pen = (phase, x = 300, y = 300, fields = {}) => ({ t: 0, kind: "pen", phase, x, y, ...fields });

export async function painter(options = {}, { brush, ...hostOptions } = {}) {
  const app = await offscreen(
    { bare: false, width: 900, height: 700, ...options },
    { width: 560, height: 560, ...hostOptions },
  );
  const { window } = app;
  window.clock.fromSource = (_source, inputs) => inputs.map((input) => ({ ...input }));
  if (brush) await window.document.apply({ do: "brush", key: brush, params: {} });
  await window.nextFrame();
  let now = 1000;
  /** Sends each list of inputs in turn, after a pause for each number of milliseconds. */
  async function act(...steps) {
    for (const step of steps) {
      if (typeof step === "number") now += step;
      else {
        const inputs = [step].flat().map((input) => ({ ...input, t: now + input.t }));
        now = inputs.at(-1).t + 5;
        app.send(inputs);
        await window.inputs.catchUp();
        await new Promise((resolve) => setTimeout(resolve));
      }
    }
  }
  return {
    ...app,
    act,
    isShowing: async (name) => (await window.nextFrame(), window.root.children.find((t) => t.name === name).visible),
    async chooseBrush(key) {
      await act(keys("/", ...key, "Enter"));
      await eventually(() => window.host.brush.key === key, LIMIT);
    },
    async resize(width, height) {
      Object.assign(window.platform.state, { width, height });
      window.layOut();
      await window.nextFrame();
    },
    /** Whether anything has been painted. */
    hasInk: async () => (await window.host.grab()).data.some((value) => value !== 255),
  };
}
