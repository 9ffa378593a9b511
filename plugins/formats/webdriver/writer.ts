import {
  buttonBit,
  clamp,
  type Input,
  type MouseInput,
  type PenInput,
  type TouchInput,
  type Trace,
} from "nibhost/plugin";
import { CONTACT_BITS, DOM_AXES, domAxes } from "../_dom.ts";
import { listLines } from "../_json.ts";
import { warnOfLosses } from "../_losses.ts";
import { round } from "../_numbers.ts";
import { valueOf } from "./keys.ts";

type Action = Record<string, unknown>;

interface Source {
  kind: Input["kind"];
  header: Action;
  /** How many actions it has so far. */
  length: number;
  x?: number;
  y?: number;
  /** Whether its pen or finger is down. */
  isDown?: boolean;
  /** The id of the pen or the finger that is using this source now. */
  pointerId?: number;
}

/** ChromeDriver refuses a whole request that has a higher button, such as the eraser's 5. */
const MAX_BUTTON = 4;
/** Chromium stops at a finger beyond this many. */
const MAX_FINGERS = 16;
const MAX_INTEGER = 2 ** 31 - 1;

/**
 * Writes the body of a "Perform Actions" request, with nothing in it that ChromeDriver refuses. Each action has a tick
 * of its own, and pauses keep the time.
 */
export function* writeWebDriver(trace: Trace, warn: (text: string) => void): Generator<string> {
  const features = [...DOM_AXES, "buttons", "hover"];
  warnOfLosses(trace, { kinds: ["pen", "touch", "mouse", "wheel", "key"], features }, warn);

  // The file lists one source after another, so the inputs are gone through once to find them, and once for each.
  const survey = new ActionsBuilder();
  for (const input of trace.inputs) survey.add(input);
  for (const text of survey.warnings) warn(text);
  if (survey.right > trace.width || survey.bottom > trace.height) {
    const size = `${Math.ceil(survey.right)}x${Math.ceil(survey.bottom)}`;
    warn(`some positions are beyond the recording's area; a driver plays them only in a viewport of ${size} or more`);
  }
  if (!survey.sources.length) return;

  yield `{"actions":[\n`;
  for (const [index, { header }] of survey.sources.entries()) {
    yield `${index ? ",\n" : ""}  ${JSON.stringify(header).slice(0, -1)},"actions":`;
    yield* listLines(actionsOf(trace.inputs, index), "  ");
    yield "}";
  }
  yield "\n]}\n";
}

/** The actions of the source with this index. */
function* actionsOf(inputs: readonly Input[], index: number): Generator<Action> {
  const builder = new ActionsBuilder(index);
  for (const input of inputs) {
    builder.add(input);
    if (builder.actions.length) yield* builder.actions.splice(0);
  }
}

const IDLE: Action = { type: "pause" };

/** Turns inputs into WebDriver input sources and their actions. */
class ActionsBuilder {
  readonly sources: Source[] = [];
  /** The actions of the chosen source that have not been taken yet. */
  readonly actions: Action[] = [];
  /** What had to be changed or left out. */
  readonly warnings = new Set<string>();
  /** The farthest positions. */
  right = 0;
  bottom = 0;
  #ticks = 0;
  /**
   * The time that the pauses so far add up to. Pauses are whole milliseconds, so each is measured from this total to
   * keep rounding errors from accumulating.
   */
  #clock: number | undefined;
  #t = 0;

  /** @param chosen The index of the source whose actions are kept, if any. */
  constructor(private readonly chosen = -1) {}

  add(input: Input): void {
    this.#t = input.t;
    if (input.kind === "key") {
      this.#act(this.#source("key"), { type: input.phase === "down" ? "keyDown" : "keyUp", value: valueOf(input.key) });
    } else if (input.kind === "wheel") {
      const [x, y] = this.#position(input, 0);
      const [deltaX, deltaY] = [input.dx, input.dy].map((value) => round(clamp(value, -MAX_INTEGER, MAX_INTEGER)));
      this.#act(this.#source("wheel"), { type: "scroll", duration: 0, x, y, deltaX, deltaY });
    } else if (input.kind === "touch" && this.#isExtraFinger(input)) {
      this.warnings.add(`a browser takes ${MAX_FINGERS} fingers at once, so those beyond that are dropped`);
    } else if (input.kind !== "pad" && input.phase !== "leave") this.#point(input);
  }

  #point(input: PenInput | TouchInput | MouseInput): void {
    const source = this.#source(input.kind, input.kind === "mouse" ? undefined : input.id);
    const [x, y] = this.#position(input, 3);
    const axes = input.kind === "mouse" || source !== this.sources[this.chosen] ? {} : withinRange(domAxes(input));
    const { phase } = input;
    if (phase === "down" && source.isDown) this.#act(source, { type: "pointerUp", button: 0 });
    if (phase === "move" || x !== source.x || y !== source.y) {
      this.#act(Object.assign(source, { x, y }), { type: "pointerMove", duration: 0, x, y, ...axes });
    }

    let button = input.kind === "touch" ? 0 : input.button ?? 0;
    let down = phase === "down";
    if (phase === "move" || phase === "enter") return;
    if (input.kind === "pen" && phase === "button") {
      if (!(buttonBit(button) & ~CONTACT_BITS)) return;
      down = Boolean((input.buttons ?? 0) & buttonBit(button));
    } else if (input.kind !== "mouse") {
      button = 0;
      source.isDown = down;
    }
    if (!Number.isInteger(button) || button < 0 || button > MAX_BUTTON) {
      this.warnings.add(`ChromeDriver knows only the buttons 0 to ${MAX_BUTTON}, so the others are dropped`);
    } else this.#act(source, down ? { type: "pointerDown", button, ...axes } : { type: "pointerUp", button });
  }

  /** A position, rounded to some decimal places. */
  #position(input: { x: number; y: number }, places: number): [number, number] {
    const [x, y] = [round(input.x, places), round(input.y, places)];
    if (x < 0 || y < 0) {
      this.warnings.add("a driver refuses positions left of or above the page, so they are moved to its edge");
    }
    this.right = Math.max(this.right, x);
    this.bottom = Math.max(this.bottom, y);
    return [Math.max(x, 0), Math.max(y, 0)];
  }

  #isExtraFinger({ id }: TouchInput): boolean {
    const down = this.sources.filter(({ kind, isDown }) => kind === "touch" && isDown);
    return down.length >= MAX_FINGERS && !down.some(({ pointerId }) => pointerId === id);
  }

  /**
   * The input source for a pointer. Every source needs an action in every tick, so to keep the file small, an idle
   * source is reused for the next pen or finger.
   */
  #source(kind: Input["kind"], pointerId?: number): Source {
    const own = this.sources.filter((source) => source.kind === kind);
    const source = own.find((source) => source.pointerId === pointerId) ??
      own.find(({ isDown }) => !isDown);
    if (source) return Object.assign(source, { pointerId });
    const id = `${kind}${own.length + 1}`;
    const header = kind === "key" || kind === "wheel"
      ? { type: kind, id }
      : { type: "pointer", id, parameters: { pointerType: kind } };
    const added: Source = { kind, header, length: 0, pointerId };
    this.sources.push(added);
    return added;
  }

  #act(source: Source, action: Action): void {
    const duration = Math.round(this.#t - (this.#clock ??= this.#t));
    if (source === this.sources[this.chosen]) {
      for (let tick = source.length; tick < this.#ticks; tick++) this.actions.push(IDLE);
      if (duration > 0) this.actions.push({ type: "pause", duration: Math.min(duration, MAX_INTEGER) });
      this.actions.push(action);
    }
    this.#clock += duration;
    source.length = this.#ticks += duration > 0 ? 2 : 1;
  }
}

/** A driver refuses an axis that is out of range, and an angle that is not whole. */
function withinRange(axes: Record<string, number>): Record<string, number> {
  for (const name in axes) {
    const value = axes[name];
    if (name === "twist") axes[name] = (round(value) % 360 + 360) % 360;
    else if (name.startsWith("tilt")) axes[name] = round(clamp(value, -90, 90));
    else axes[name] = round(clamp(value, name === "pressure" ? 0 : -1, 1), 6);
  }
  return axes;
}
