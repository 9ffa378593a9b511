// Takes a part out of a recording. Faults inside the part stay as they are.
import { closingInputs, endsContact, isPointer, type PointerInput, pointerKey } from "./contacts.ts";
import type { Input } from "./types.ts";

/** For each input, the number of the stroke that it is part of, counted from 1; or 0 between strokes. */
export function strokeNumbers(inputs: readonly Input[]): number[] {
  const open = new Map<number, number>();
  let count = 0;
  return inputs.map((input) => {
    if (!isPointer(input)) return 0;
    const key = pointerKey(input);
    if (input.phase === "down" && (input.kind !== "mouse" || !open.has(key))) open.set(key, ++count);
    const number = open.get(key) ?? 0;
    if (endsContact(input)) open.delete(key);
    return number;
  });
}

/** The strokes from one number to another, with the hovering between them. */
export function cutStrokes(inputs: readonly Input[], first: number, last: number): Input[] {
  const numbers = strokeNumbers(inputs);
  const isWanted = (number: number) => number >= first && number <= last;
  const [from, to] = [numbers.findIndex(isWanted), numbers.findLastIndex(isWanted)];
  return keep(inputs, numbers, (at) => at >= from && at <= to && (!numbers[at] || isWanted(numbers[at])));
}

/** What happened between two times, in milliseconds after the first input. */
export function cutTime(inputs: readonly Input[], from: number, to: number): Input[] {
  const timeAt = (at: number) => inputs[at].t - inputs[0].t;
  return keep(inputs, strokeNumbers(inputs), (at) => timeAt(at) >= from && timeAt(at) <= to);
}

/** Keeps some inputs. A pen that was already near enters, and a stroke that is cut gets its down or its up. */
function keep(inputs: readonly Input[], numbers: readonly number[], isKept: (at: number) => boolean): Input[] {
  const kept: Input[] = [];
  const [unannounced, begun] = [new Set<number>(), new Set([0])];
  inputs.forEach((input, at) => {
    if (!isPointer(input)) return void (isKept(at) && kept.push(input));
    const key = pointerKey(input);
    if (input.phase === "enter" && !isKept(at)) unannounced.add(key);
    else if (input.phase === "enter" || input.phase === "leave") unannounced.delete(key);
    if (!isKept(at)) return;
    const { button: _, ...state } = input as PointerInput & { button?: number };
    if (unannounced.delete(key)) {
      kept.push({ ...state, phase: "enter", buttons: 0, ..."pressure" in state && { pressure: 0 } } as Input);
    }
    if (!begun.has(numbers[at]) && input.phase !== "down") {
      if (input.phase === "up" || input.phase === "cancel") return;
      if (input.phase !== "leave") kept.push({ ...state, phase: "down" } as Input);
    }
    begun.add(numbers[at]);
    kept.push(input);
  });
  return kept.concat(closingInputs(kept));
}
