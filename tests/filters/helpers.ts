import { assert } from "@std/assert";
import { createHost, defineFilter, filterTrace } from "nibhost";

export const SIZE = { width: 300, height: 200 };

/** A pen input. */
export function pen(t, phase, x, y, pressure, more = {}) {
  return { t, kind: "pen", phase, x, y, ...pressure !== undefined && { pressure }, ...more };
}

/** A touch. */
export function touch(t, phase, x, y, id = 1) {
  return { t, kind: "touch", phase, x, y, id };
}

/** A report of a mouse whose left button is held, until its `up`. */
export function mouse(t, phase, x, y) {
  return { t, kind: "mouse", phase, x, y, buttons: phase === "up" ? 0 : 1 };
}

/** A `down` and moves to the right, 5 px and 10 ms apart, with one report for each pressure. There is no `up`. */
export function run(t, x, y, pressures, more = {}) {
  return pressures.map((pressure, i) => pen(t + 10 * i, i ? "move" : "down", x + 5 * i, y, pressure, more));
}

/** The inputs, and an `up` where the last one is. */
export function lifted(inputs) {
  const last = inputs.at(-1);
  return [...inputs, { ...last, t: last.t + 10, phase: "up", pressure: 0 }];
}

/** A list that holds a value `count` times. */
export function times(count, value) {
  return Array(count).fill(value);
}

/** What comes out of filters: the `inputs`, and the `repairs` that were counted. */
export async function through(inputs, filters, options = {}) {
  const { trace, repairs } = await filterTrace({ ...SIZE, inputs }, { filters, discover: false, ...options });
  return { inputs: trace.inputs, repairs: { ...repairs } };
}

/** A filter that adds each input to a list. */
export function spy(seen) {
  return defineFilter({ name: "spy", begin: () => ({ feed: (input, out) => (seen.push(input), out.emit(input)) }) });
}

/** The inputs that a script's virtual pens and fingers make. */
export async function record(script) {
  const inputs = [];
  await using host = await createHost({ ...SIZE, raw: true, discover: false, filters: [spy(inputs)] });
  script(host);
  return inputs;
}

/** Plays a trace or a list of inputs. Gives the `ink` of each pixel from 0 to 255, and the number of `strokes`. */
export async function paint(trace, { prepare, ...options } = {}) {
  await using host = await createHost({ ...SIZE, background: "transparent", discover: false, ...options });
  await prepare?.(host);
  await host.play(trace);
  const { data } = await host.grab();
  if (host.errors.length) throw host.errors[0];
  const ink = new Uint8Array(data.length / 4);
  for (let i = 0; i < ink.length; i++) ink[i] = data[4 * i + 3];
  return { ink, strokes: host.strokeCount };
}

/** How much ink one picture has where another lacks it, in whole pixels' worth. */
export function excess(picture, other) {
  let sum = 0;
  for (let i = 0; i < picture.ink.length; i++) sum += Math.max(picture.ink[i] - other.ink[i], 0);
  return sum / 255;
}

/** How much ink differs between two pictures, in whole pixels' worth. */
export function difference(a, b) {
  return excess(a, b) + excess(b, a);
}

/** Whether time ever falls. */
export function timeFalls(inputs) {
  return inputs.some((input, i) => i > 0 && input.t < inputs[i - 1].t);
}

/** Asserts that `repair` passes these very objects, and counts nothing. */
export async function assertClean(inputs, name = "the trace") {
  const mended = await through(inputs, ["repair"]);
  assert(Object.keys(mended.repairs).length === 0, `${name} was repaired: ${JSON.stringify(mended.repairs)}`);
  assert(mended.inputs.length === inputs.length && inputs.every((input, i) => input === mended.inputs[i]), name);
}
