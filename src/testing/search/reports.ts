// A recording as a list of states, any part of which can be turned back into inputs that a real device could make.
import { buttonBit, endsContact, isPointer, type PointerInput, pointerKey } from "../../input/contacts.ts";
import type { Input, PenInput } from "../../input/types.ts";

/** One input, and the state that its device was in after it. */
export interface Report {
  readonly input: Input;
  /** The buttons that are held, as bits of `buttons`. Contact is bit 1, with the eraser and a finger too. */
  readonly held: number;
  /** Counts up when a contact starts or ends, so it is the same for one stroke, or for one pause between strokes. */
  readonly stroke: number;
}

const CONTACT = 1;
const ERASER = 32;
const BUTTONS = [0, 1, 2, 3, 4];

/** Gives each input the state that it leaves. */
export function toReports(inputs: readonly Input[]): Report[] {
  const states = new Map<number, { held: number; stroke: number }>();
  let strokes = 0;
  return inputs.map((input) => {
    if (!isPointer(input)) return { input, held: 0, stroke: -++strokes };
    const before = states.get(pointerKey(input));
    const held = heldAfter(input, before?.held ?? 0);
    const lands = input.phase === "down" && held & CONTACT && (input.kind !== "mouse" || !input.button);
    const stroke = !before || lands || (before.held ^ held) & CONTACT ? ++strokes : before.stroke;
    states.set(pointerKey(input), { held, stroke });
    return { input, held, stroke };
  });
}

function heldAfter(input: PointerInput, held: number): number {
  if (input.kind === "touch") return endsContact(input) ? 0 : input.phase === "down" ? CONTACT : held;
  if (input.phase === "leave") return 0;
  if (input.phase === "button") {
    return input.buttons === undefined ? held ^ buttonBit(input.button ?? 2) : held & CONTACT | input.buttons & 30;
  }
  const bit = input.kind === "mouse" ? buttonBit(input.button ?? 0) : CONTACT;
  return input.phase === "down" ? held | bit : input.phase === "up" ? held & ~bit : held;
}

/** Inputs that go through some reports in turn. Every press has its release, and a pen enters before all else. */
export function toInputs(reports: readonly Report[]): Input[] {
  const inputs: Input[] = [];
  const pointers = new Map<number, Report & { input: PointerInput }>();
  const pressed = new Map<string, Input>();
  /** Presses and releases the buttons that differ. */
  const change = (at: PointerInput, from: number, to: number) => {
    for (const button of BUTTONS) {
      const bit = buttonBit(button);
      if ((from ^ to) & bit) inputs.push(withState(at, phaseOf(at, button, Boolean(to & bit)), from ^= bit, button));
    }
  };

  for (const report of reports) {
    const { input, held } = report;
    if (!isPointer(input)) {
      const key = input.kind === "key" ? input.key : input.kind === "pad" ? `pad ${input.button}` : "";
      if (input.phase === "down") pressed.set(key, input);
      if (input.phase !== "up" || pressed.delete(key)) inputs.push(input);
      continue;
    }
    // A tablet has one tool in range at a time, so all pens share a key.
    const key = input.kind === "pen" ? 0 : pointerKey(input);
    let before = pointers.get(key);
    if (before && before.input.kind === "pen" && !isSameTool(before.input, input as PenInput)) {
      change({ ...before.input, t: input.t }, before.held, 0);
      inputs.push(withState({ ...before.input, t: input.t }, "leave", 0));
      before = undefined;
    }
    let from = before?.held ?? 0;
    if (before && from & held & CONTACT && before.stroke !== report.stroke) {
      change({ ...before.input, t: input.t }, from, from &= ~CONTACT);
    }
    if (input.phase === "leave") {
      if (before) change(input, from, 0);
      if (before) inputs.push(withState(input, "leave", 0));
      pointers.delete(key);
      continue;
    }
    const enters = !before && input.kind === "pen";
    if (enters) inputs.push(withState(input, "enter", 0));
    if (from !== held) change(input, from, held);
    else if (!(enters && input.phase === "enter") && (held || input.kind !== "touch")) {
      inputs.push(withState(input, "move", held));
    }
    pointers.set(key, { ...report, input });
  }
  const t = inputs.at(-1)?.t ?? 0;
  for (const { input, held } of pointers.values()) change({ ...input, t }, held, 0);
  for (const input of pressed.values()) inputs.push({ ...input, t, phase: "up" } as Input);
  return inputs;
}

function isSameTool(first: PenInput, second: PenInput): boolean {
  const nameOf = ({ tool = "stylus", end = "tip", id = 0 }: PenInput) => `${tool} ${end} ${id}`;
  return nameOf(first) === nameOf(second);
}

function phaseOf(input: PointerInput, button: number, isPress: boolean): PointerInput["phase"] {
  if (input.kind === "pen" && button) return "button";
  return isPress ? "down" : input.phase === "cancel" ? "cancel" : "up";
}

function withState(input: PointerInput, phase: PointerInput["phase"], held: number, button?: number): Input {
  if (input.kind === "touch") return { ...input, phase } as Input;
  const { button: _, ...rest } = input;
  const isEraser = input.kind === "pen" && input.end === "eraser";
  return {
    ...rest,
    phase,
    buttons: isEraser && held & CONTACT ? held ^ CONTACT | ERASER : held,
    ...button !== undefined && { button: isEraser && !button ? 5 : button },
    ..."pressure" in input && !(held & CONTACT) && { pressure: 0 },
  } as Input;
}
