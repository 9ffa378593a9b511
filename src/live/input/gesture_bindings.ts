// Runs the window's actions when gestures are made on the canvas.
import { InputError, show } from "../../input/errors.ts";
import type { Params } from "../../plugins/params.ts";
import { readShapes } from "../../plugins/shapes.ts";
import { suggest } from "../../plugins/suggest.ts";
import type { Gesture, Host } from "../../runtime/mod.ts";
import type { Actions } from "../actions.ts";
import type { Status } from "../status.ts";

/** The names that `shape` reports without any templates of the user's. */
export const BUNDLED_SHAPES = ["arrow", "check", "circle", "line", "rectangle", "scribble", "triangle"];
const FINGER_COUNTS = Array.from({ length: 10 }, (_, i) => String(i + 1));
const VARIANTS = new Map([
  ...["tap", "double-tap", "tap-and-hold", "pan"].map((key): [string, string[]] => [key, FINGER_COUNTS]),
  ["swipe", ["left", "right", "up", "down", ...FINGER_COUNTS]],
  ["pinch", []],
]);

type GestureParams = Readonly<Record<string, unknown>>;

/** A gesture, and the action that it runs. */
interface Binding {
  /** The recognizer's key. */
  readonly key: string;
  /** A name, or a number of fingers, that the gesture's data must have. */
  readonly variant: string | undefined;
  readonly action: string;
  readonly params: GestureParams | undefined;
}

/** What the bindings need from their window. */
export interface BindingsOwner {
  readonly host: Host;
  readonly actions: Actions;
  notice(text: string): void;
  readonly status: Status;
}

/** Splits a gesture such as `shape:check` into the recognizer's key and the variant. */
export function splitGesture(gesture: string): [key: string, variant: string | undefined] {
  const colon = gesture.indexOf(":");
  return colon < 0 ? [gesture, undefined] : [gesture.slice(0, colon), gesture.slice(colon + 1)];
}

/**
 * A window's gesture bindings. Each recognizer is grabbed once, on the host's canvas. A gesture that has no binding is
 * ignored there, so its strokes stay and the host's root can still have it.
 */
export class GestureBindings {
  #bindings: readonly Binding[] = [];
  /** The host that the recognizers are grabbed on, and their keys. */
  #grabbed: { host: Host; keys: Set<string> } | undefined;

  constructor(readonly window: BindingsOwner) {}

  /** Adds a binding, and returns a function that removes it. */
  add(gesture: string, action: string, params?: GestureParams): () => void {
    const before = this.#bindings;
    try {
      if (typeof gesture !== "string") throw new InputError(`a gesture is text, such as "shape:check"`);
      const [key, variant] = splitGesture(gesture);
      const binding = { key, variant, action, params };
      this.#bindings = [...before, binding];
      this.#check(binding);
      this.#grabAll();
      return () => this.#replace(this.#bindings.filter((other) => other !== binding));
    } catch (error) {
      this.#replace(before);
      if (!(error instanceof InputError)) throw error;
      throw new InputError(`Cannot bind ${show(gesture)} to ${show(action)}: ${error.message}`, { cause: error });
    }
  }

  /** Grabs the recognizers afresh, as is needed when the window shows another host or plugins have been reloaded. */
  renew(): void {
    try {
      this.#grabAll();
    } catch (error) {
      this.window.status.fail(error);
    }
  }

  #grabAll(): void {
    const { host } = this.window;
    this.release();
    const keys = new Set(this.#bindings.map(({ key }) => key));
    this.#grabbed = { host, keys };
    for (const key of keys) {
      host.canvas.grabGesture(key, (gesture) => this.#handle(key, gesture), this.#paramsOf(key));
    }
  }

  /** Ungrabs the recognizers. */
  release(): void {
    for (const key of this.#grabbed?.keys ?? []) this.#grabbed!.host.canvas.ungrabGesture(key);
    this.#grabbed = undefined;
  }

  #replace(bindings: readonly Binding[]): void {
    this.#bindings = bindings;
    if (this.#grabbed) this.renew();
  }

  /** A recognizer's params. By default a bound gesture leaves no paint. */
  #paramsOf(key: string): Params {
    const { host } = this.window;
    const specs = host.registry.query("gesture", key, host.canvas).params ?? {};
    const consuming = ["consume", "consumeFirst"].filter((name) => name in specs).map((name) => [name, true]);
    const given = this.#bindings.filter((binding) => binding.key === key).map(({ params }) => params);
    return Object.assign(Object.fromEntries(consuming), ...given);
  }

  /** Refuses a binding that could never run. */
  #check({ key, variant, action }: Binding): void {
    const ids = [...this.window.actions].map(({ id }) => id);
    if (!ids.includes(action)) throw new InputError(`there is no such action: ${suggest(String(action), ids)}`);
    const params = this.#paramsOf(key);
    const known = variantsOf(key, params);
    if (variant === undefined || !known || known.includes(variant)) return;
    const remedy = known.length ? suggest(variant, known) : "leave it out";
    throw new InputError(`${key} never reports ${show(variant)}: ${remedy}`);
  }

  #handle(key: string, gesture: Gesture<unknown>): void {
    const { fingers, ...fields } = Object(gesture.data);
    const variants = [String(fingers), ...Object.values(fields)];
    const bindings = this.#bindings.filter((binding) => binding.key === key);
    const binding = bindings.findLast(({ variant }) => variant !== undefined && variants.includes(variant)) ??
      bindings.findLast(({ variant }) => variant === undefined);
    if (!binding && gesture.state === "started") gesture.ignore();
    if (!binding || gesture.state !== "finished") return;
    const { actions } = this.window;
    const label = [...actions].find(({ id }) => id === binding.action)?.label ?? binding.action;
    this.window.notice(`${key}${binding.variant ? `:${binding.variant}` : ""} ran "${label}"`);
    actions.trigger(binding.action);
  }
}

/** What may follow a bundled gesture's key. It is undefined for other gestures, whose data are not known. */
function variantsOf(key: string, { templates = "", bundled = true }: GestureParams): string[] | undefined {
  if (key !== "shape") return VARIANTS.get(key);
  const own = readShapes(typeof templates === "string" ? templates : JSON.stringify(templates));
  return [...new Set(own.map(({ name }) => name)), ...String(bundled) === "false" ? [] : BUNDLED_SHAPES];
}
