import {
  buttonBit,
  clamp,
  type Input,
  type MouseInput,
  type PenInput,
  type TouchInput,
  type Trace,
} from "nibhost/plugin";
import { CONTACT_BITS, DOM_AXES, domAxes, ERASER_BUTTON } from "./_dom.ts";
import { listLines } from "./_json.ts";
import { warnOfLosses } from "./_losses.ts";
import { round } from "./_numbers.ts";
import { valueOf } from "./_webdriver_keys.ts";

type Action = Record<string, unknown>;

interface Source {
  header: Action;
  actions: Action[];
  x?: number;
  y?: number;
  /** The button that holds a pen or a finger down. */
  contact?: number;
  /** The id of the pen or the finger that is using this source now. */
  pointerId?: number;
}

/** Writes the body of a "Perform Actions" request. Each action has a tick of its own, and pauses keep the time. */
export function writeWebDriver(trace: Trace, warn: (text: string) => void): string {
  const features = [...DOM_AXES, "end", "buttons", "hover"];
  warnOfLosses(trace, { kinds: ["pen", "touch", "mouse", "wheel", "key"], features }, warn);
  const script = new ActionsBuilder();
  for (const input of trace.inputs) script.add(input);
  if (!script.sources.length) return "";
  const sources = script.sources.map(({ header, actions }) =>
    `  ${JSON.stringify(header).slice(0, -1)},"actions":${listLines(actions, "  ")}}`
  );
  return `{"actions":[\n${sources.join(",\n")}\n]}\n`;
}

/** Turns inputs into WebDriver input sources, each with its list of actions. */
class ActionsBuilder {
  readonly sources: Source[] = [];
  #ticks = 0;
  /**
   * The time that the pauses so far add up to. Pauses are whole milliseconds, so each is measured from this total to
   * keep rounding errors from accumulating.
   */
  #clock: number | undefined;
  #t = 0;

  add(input: Input): void {
    this.#t = input.t;
    if (input.kind === "key") {
      this.#act(this.#source("key"), { type: input.phase === "down" ? "keyDown" : "keyUp", value: valueOf(input.key) });
    } else if (input.kind === "wheel") {
      const [x, y, deltaX, deltaY] = [input.x, input.y, input.dx, input.dy].map((value) => round(value));
      this.#act(this.#source("wheel"), { type: "scroll", duration: 0, x, y, deltaX, deltaY });
    } else if (input.kind !== "pad" && input.phase !== "leave") this.#point(input);
  }

  #point(input: PenInput | TouchInput | MouseInput): void {
    const source = this.#source(input.kind, input.kind === "mouse" ? undefined : input.id);
    const [x, y] = [round(input.x, 3), round(input.y, 3)];
    const axes = input.kind === "mouse" ? {} : withinRange(domAxes(input));
    const { phase } = input;
    if (phase === "down" && source.contact !== undefined) {
      this.#act(source, { type: "pointerUp", button: source.contact });
    }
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
      button = !down ? source.contact ?? 0 : input.kind === "pen" && input.end === "eraser" ? ERASER_BUTTON : 0;
      source.contact = down ? button : undefined;
    }
    this.#act(source, down ? { type: "pointerDown", button, ...axes } : { type: "pointerUp", button });
  }

  /**
   * The input source for a pointer. Every source needs an action in every tick, so to keep the file small, an idle
   * source is reused for the next pen or finger.
   */
  #source(kind: Input["kind"], pointerId?: number): Source {
    const own = this.sources.filter(({ header }) => String(header.id).startsWith(kind));
    const source = own.find((source) => source.pointerId === pointerId) ??
      own.find(({ contact }) => contact === undefined);
    if (source) return Object.assign(source, { pointerId });
    const id = `${kind}${own.length + 1}`;
    const header = kind === "key" || kind === "wheel"
      ? { type: kind, id }
      : { type: "pointer", id, parameters: { pointerType: kind } };
    const added: Source = { header, actions: [], pointerId };
    this.sources.push(added);
    return added;
  }

  #act(source: Source, action: Action): void {
    while (source.actions.length < this.#ticks) source.actions.push({ type: "pause" });
    const duration = Math.round(this.#t - (this.#clock ??= this.#t));
    if (duration > 0) source.actions.push({ type: "pause", duration });
    this.#clock += duration;
    this.#ticks = source.actions.push(action);
  }
}

/** A driver refuses an axis that is out of range, and an angle that is not whole. */
function withinRange(axes: Record<string, number>): Record<string, number> {
  return Object.fromEntries(
    Object.entries(axes).map(([name, value]) => {
      if (name === "twist") return [name, (round(value) % 360 + 360) % 360];
      if (name.startsWith("tilt")) return [name, round(clamp(value, -90, 90))];
      return [name, round(clamp(value, name === "pressure" ? 0 : -1, 1), 6)];
    }),
  );
}
