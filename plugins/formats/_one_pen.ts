import type { Input, MouseInput, PenInput, TouchInput, Trace } from "nibhost/plugin";

/**
 * Rewrites a trace for a format that supports only one pen. Strokes that overlap in time are put one after another, and
 * a stroke whose `up` was lost gets one. If the trace has no pen, its fingers, or else its mouse, become the pen.
 * Inputs of other kinds are kept, at the end.
 */
export function asOnePen(trace: Trace, warn: (text: string) => void): Trace {
  const kind = (["pen", "touch", "mouse"] as const).find((kind) => trace.inputs.some((input) => input.kind === kind));
  if (kind && kind !== "pen") warn(`the format knows only a pen, so ${kind} inputs are written as a pen's`);
  const own = trace.inputs.filter((input) => input.kind === kind) as (PenInput | TouchInput | MouseInput)[];

  const inputs: Input[] = [];
  let delay = 0;
  for (const run of runsOf(own.map(asPen))) {
    delay = Math.max(delay, (inputs.at(-1)?.t ?? -Infinity) - run[0].t);
    for (const input of run) inputs.push(delay ? { ...input, t: input.t + delay } : input);
  }
  return { ...trace, inputs: inputs.concat(trace.inputs.filter((input) => input.kind !== kind)) };
}

function asPen(input: PenInput | TouchInput | MouseInput): PenInput {
  if (input.kind === "pen") return input;
  if (input.kind === "touch") return { ...input, kind: "pen", phase: input.phase === "cancel" ? "up" : input.phase };
  return { ...input, kind: "pen", phase: input.phase !== "move" && input.button ? "button" : input.phase };
}

/** Each stroke, and each report of hover while no pen is down, in the order that they start. */
function runsOf(inputs: readonly PenInput[]): PenInput[][] {
  const runs: PenInput[][] = [];
  const open = new Map<number | undefined, PenInput[]>();
  for (const input of inputs) {
    const { id, phase } = input;
    const stroke = open.get(id);
    if (stroke && (phase === "move" || phase === "button" || phase === "up")) {
      stroke.push(input);
      if (phase === "up") open.delete(id);
      continue;
    }
    stroke?.push({ ...stroke.at(-1)!, phase: "up" });
    open.delete(id);
    if (phase === "down") {
      const started = [input];
      runs.push(started);
      open.set(id, started);
    } else if (!open.size) runs.push([input]);
  }
  // Only the last stroke may be left unfinished.
  for (const stroke of open.values()) if (stroke !== runs.at(-1)) stroke.push({ ...stroke.at(-1)!, phase: "up" });
  return runs;
}
