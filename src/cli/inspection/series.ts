import { endsContact, isPointer, type PointerInput, pointerKey } from "../../input/contacts.ts";
import type { Input } from "../../input/types.ts";

/** One report, as the plot sees it. */
export interface Report {
  input: PointerInput;
  /** The time on the plot. It keeps increasing even where the recording's clock jumps back. */
  t: number;
  down: boolean;
  /** The same pointer's report before this one, unless it has left proximity since. */
  previous?: Report;
}

/** The pointer inputs of a recording, each linked to the one before. */
export function reportsOf(inputs: readonly Input[]): Report[] {
  const latest = new Map<number, Report>();
  const reports: Report[] = [];
  let [shift, lastT] = [0, -Infinity];
  for (const input of inputs) {
    if (input.t < lastT) shift += lastT - input.t;
    lastT = input.t;
    if (!isPointer(input)) continue;
    const key = pointerKey(input);
    const previous = input.phase === "enter" ? undefined : latest.get(key);
    const down = input.phase === "down" || (previous?.down === true && !endsContact(input));
    const report = { input, t: input.t + shift, down, previous };
    reports.push(report);
    if (input.phase === "leave" || (input.kind === "touch" && !down)) latest.delete(key);
    else latest.set(key, report);
  }
  return reports;
}

/** Round values, about `count` of them, from one number to another. */
export function ticks(from: number, to: number, count: number): number[] {
  const rough = (to - from) / count;
  const decade = 10 ** Math.floor(Math.log10(rough));
  const step = decade * ([1, 2, 5].find((factor) => factor * decade >= rough) ?? 10);
  const first = Math.ceil(from / step);
  return Array.from(
    { length: Math.floor(to / step) - first + 1 },
    (_, i) => Number(((first + i) * step).toPrecision(12)),
  );
}
