import { InputError, show } from "./errors.ts";
import { type Input, TOOLS, type Trace } from "./types.ts";

/** The farthest from the origin that a position may be, in pixels. */
const MAX_POSITION = 1e8;

const PHASES: Record<Input["kind"], readonly string[]> = {
  pen: ["move", "down", "up", "enter", "leave", "button"],
  touch: ["move", "down", "up", "cancel"],
  mouse: ["move", "down", "up"],
  wheel: ["move"],
  key: ["down", "up"],
  pad: ["down", "up"],
};
const ENDS = ["tip", "eraser", "cursor"];

type Fields = Record<string, unknown>;

/**
 * Says what is wrong with a value as an {@linkcode Input}, or gives `undefined` if nothing is. An axis beyond its range
 * is allowed: real devices overshoot, and the painter clamps.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * assertEquals(inputFault({ t: 0, kind: "pen", phase: "down", x: 1, y: 2 }), undefined);
 * assertEquals(inputFault({ t: 0, kind: "pen", phase: "down", x: 1 }), '"y" must be a finite number, not undefined');
 * ```
 */
export function inputFault(value: unknown): string | undefined {
  if (typeof value !== "object" || value === null) return `an input must be an object, not ${show(value)}`;
  const input = value as Fields;
  const problem = number("t", input.t) ?? validateFields(input);
  if (problem) return problem;
  if (input.modifiers !== undefined && !Array.isArray(input.modifiers)) {
    return `"modifiers" must be a list such as ["shift"], not ${show(input.modifiers)}`;
  }
  return oneOf("phase", input.phase, PHASES[input.kind as Input["kind"]]);
}

function validateFields(input: Fields): string | undefined {
  switch (input.kind) {
    case "pen":
      return position(input) ?? optional("pressure", input.pressure) ?? optional("tiltX", input.tiltX) ??
        optional("tiltY", input.tiltY) ?? optional("tangential", input.tangential) ??
        optional("rotation", input.rotation) ?? optional("z", input.z) ?? optional("id", input.id) ??
        buttons(input) ?? oneOf("tool", input.tool ?? "stylus", TOOLS) ?? oneOf("end", input.end ?? "tip", ENDS);
    case "touch":
      return position(input) ?? number("id", input.id) ?? optional("pressure", input.pressure);
    case "mouse":
      return position(input) ?? buttons(input);
    case "wheel":
      return position(input) ?? number("dx", input.dx) ?? number("dy", input.dy);
    case "key":
      return text("key", input.key) ?? text("latinKey", input.latinKey ?? "");
    case "pad":
      return number("button", input.button);
    default:
      return oneOf("kind", input.kind, Object.keys(PHASES));
  }
}

function number(name: string, value: unknown): string | undefined {
  return Number.isFinite(value) ? undefined : `"${name}" must be a finite number, not ${show(value)}`;
}

function text(name: string, value: unknown): string | undefined {
  return typeof value === "string" ? undefined : `"${name}" must be text, not ${show(value)}`;
}

function optional(name: string, value: unknown): string | undefined {
  return value === undefined ? undefined : number(name, value);
}

function buttons(input: Fields): string | undefined {
  return optional("buttons", input.buttons) ?? optional("button", input.button);
}

function position({ x, y }: Fields): string | undefined {
  const problem = number("x", x) ?? number("y", y);
  if (problem || Math.max(Math.abs(x as number), Math.abs(y as number)) <= MAX_POSITION) return problem;
  return `the position (${x}, ${y}) is past the limit of ${MAX_POSITION} pixels from the origin`;
}

function oneOf(name: string, value: unknown, allowed: readonly string[]): string | undefined {
  if (allowed.includes(value as string)) return undefined;
  return `"${name}" must be one of ${allowed.join(", ")}, not ${show(value)}`;
}

/** Throws unless a value is a valid input. */
export function checkInput(input: Input): void {
  const fault = inputFault(input);
  if (fault) throw new InputError(`Cannot take that input: ${fault}`);
}

/** Returns a trace as it is, or makes one of a given size from a list of inputs. */
export function toTrace(recording: Trace | readonly Input[], size: { width: number; height: number }): Trace {
  const isIterable = typeof recording === "object" && Symbol.iterator in Object(recording);
  if (isIterable) return { width: size.width, height: size.height, inputs: [...recording as Iterable<Input>] };
  if (Array.isArray((recording as Trace | null)?.inputs)) return recording as Trace;
  const got = recording instanceof Promise ? "a promise" : show(recording);
  throw new InputError(
    `A recording is a trace or a list of inputs, not ${got}; for a file, pass what "await readTrace(path)" gives`,
  );
}
