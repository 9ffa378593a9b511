import { clamp, defineFormat, type Input, streamingWriter } from "nibhost/plugin";
import { DEFAULT_INTERVAL_MS } from "./_clock.ts";
import { JsonFields } from "./_dom.ts";
import { isRecord, parseJson } from "./_json.ts";
import { expected, type Reporter } from "./_lines.ts";
import { keyOf } from "./webdriver/keys.ts";
import { type PointerType, WebDriverPointer } from "./webdriver/pointer.ts";
import { writeWebDriver } from "./webdriver/writer.ts";

/** A tiny file can ask for a move that takes years, so the number of reports that moves are split into is limited. */
const MAX_STEPS_PER_MOVE = 10_000;
const MAX_STEPS = 1_000_000;

interface Source {
  actions: JsonFields[];
  pointer?: WebDriverPointer;
}

/** The body of WebDriver's "Perform Actions" request, as Selenium, Appium and WebDriver BiDi send it. */
export default defineFormat({
  name: "webdriver",
  help: "WebDriver actions, as Selenium and Appium send them",
  extensions: [".webdriver"],
  sniff: ({ text }) =>
    /^\s*[[{]/.test(text) && /"actions"\s*:\s*\[/.test(text) &&
    /"type"\s*:\s*"(pointer(Move|Down|Up)?|key(Down|Up)|scroll|pause)"/.test(text),

  read({ text }, context) {
    const inputs: Input[] = [];
    let sources = sourcesOf(parseJson(text, context), inputs, context);
    const timed = sources.some(({ actions }) => actions.some(durationOf));
    const player = new ActionPlayer(inputs);
    for (let tick = 0, t = 0; (sources = sources.filter(({ actions }) => tick < actions.length)).length; tick++) {
      const length = sources.reduce((longest, { actions }) => Math.max(longest, durationOf(actions[tick]) ?? 0), 0);
      for (const { actions, pointer } of sources) player.perform(actions[tick], pointer, t, length);
      t += timed ? length : DEFAULT_INTERVAL_MS;
    }
    if (player.sawElement) context.warn("some positions count from an element, whose centre is taken to be (0, 0)");
    return context.toTrace(inputs.sort((a, b) => a.t - b.t), {
      stated: { time: "ms", scale: 1, angle: "deg", pressure: 1 },
    });
  },

  write: streamingWriter((trace, { warn }) => writeWebDriver(trace, warn)),
});

function sourcesOf(root: unknown, inputs: Input[], report: Reporter): Source[] {
  const body = isRecord(root) && isRecord(root.params) ? root.params : root;
  const sources = isRecord(body) ? body.actions : body;
  if (!Array.isArray(sources)) return report.fail(`expected an "actions" list of input sources`);
  return sources.map((source, index) => {
    const fail = (cause: string) => report.fail(`source ${index + 1}: ${cause}`);
    if (!Array.isArray(source?.actions)) fail(expected(`an object with an "actions" list`, source));
    const type: PointerType = source.parameters?.pointerType ?? "mouse";
    if (!["pen", "touch", "mouse"].includes(type)) fail(expected(`a pointerType of pen, touch or mouse`, type));
    const actions = (source.actions as unknown[]).map((action, tick) => {
      const refuse = (cause: string) => fail(`action ${tick + 1}: ${cause}`);
      return isRecord(action) ? new JsonFields(action, refuse) : refuse(expected("an object", action));
    });
    return { actions, pointer: source.type === "pointer" ? new WebDriverPointer(type, index + 1, inputs) : undefined };
  });
}

function durationOf(action: JsonFields): number | undefined {
  if (!["pause", "pointerMove", "scroll"].includes(action.values.type as string)) return undefined;
  const duration = action.number("duration");
  return duration !== undefined && duration < 0 ? action.fail(expected("a duration of 0 or more", duration)) : duration;
}

/** Performs WebDriver actions, and collects the inputs that they make. */
class ActionPlayer {
  sawElement = false;
  #steps = 0;

  constructor(private readonly inputs: Input[]) {}

  /** Performs an action in the tick that starts at `t` and takes `length`. */
  perform(action: JsonFields, pointer: WebDriverPointer | undefined, t: number, length: number): void {
    const { type, value } = action.values;
    const duration = durationOf(action) ?? length;
    if (type === "pause") return;
    if ((type === "keyDown" || type === "keyUp") && typeof value === "string") {
      this.inputs.push({ t, kind: "key", phase: type === "keyDown" ? "down" : "up", key: keyOf(value) });
    } else if (type === "scroll") {
      const [dx = 0, dy = 0] = [action.number("deltaX"), action.number("deltaY")];
      this.inputs.push({ t: t + duration, kind: "wheel", phase: "move", ...this.#target(action), dx, dy });
    } else if (pointer && type === "pointerMove") {
      const { x, y } = this.#target(action, pointer);
      const steps = clamp(
        Math.round(duration / DEFAULT_INTERVAL_MS),
        1,
        this.#steps < MAX_STEPS ? MAX_STEPS_PER_MOVE : 1,
      );
      this.#steps += steps;
      pointer.move(t, duration, steps, x, y, action.axes());
    } else if (pointer && (type === "pointerDown" || type === "pointerUp")) {
      pointer.press(t, action.number("button") ?? 0, type === "pointerDown", action.axes());
    } else if (pointer && type === "pointerCancel") pointer.cancel(t);
    else action.fail(expected("an action that its source can perform", action.values));
  }

  #target(action: JsonFields, pointer?: WebDriverPointer): { x: number; y: number } {
    const [x = 0, y = 0] = [action.number("x"), action.number("y")];
    const origin = action.values.origin ?? "viewport";
    if (origin === "pointer" && pointer) return { x: pointer.x + x, y: pointer.y + y };
    if (isRecord(origin)) this.sawElement = true;
    else if (origin !== "viewport") action.fail(expected("an origin of viewport, pointer or an element", origin));
    return { x, y };
  }
}
