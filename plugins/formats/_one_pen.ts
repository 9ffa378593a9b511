import type { Input, PenInput, PointerInput, Trace } from "nibhost/plugin";

/** A trace whose inputs are made as they are asked for. They can be gone through more than once. */
export type LazyTrace = Omit<Trace, "inputs"> & { inputs: Iterable<Input> };

/** A stroke, or one report of hover. */
interface Run {
  inputs: PointerInput[];
  /** Whether more inputs may join it. */
  isOpen: boolean;
  /** Whether it is a stroke whose `up` never came. */
  lostUp?: boolean;
}

/**
 * Rewrites a trace for a format that supports only one pen. Strokes that overlap in time are put one after another, and
 * a stroke whose `up` was lost gets one. If the trace has no pen, its fingers, or else its mouse, become the pen.
 * Inputs of other kinds are kept, at the end.
 */
export function asOnePen(trace: Trace, warn: (text: string) => void): LazyTrace {
  const kind = (["pen", "touch", "mouse"] as const).find((kind) => trace.inputs.some((input) => input.kind === kind));
  if (kind && kind !== "pen") warn(`the format knows only a pen, so ${kind} inputs are written as a pen's`);

  function* inputs(): Generator<Input> {
    let delay = 0;
    let last: PenInput | undefined;
    for (const run of runsOf(trace.inputs, kind)) {
      delay = Math.max(delay, (last?.t ?? -Infinity) - run.inputs[0].t);
      for (const input of run.inputs) yield last = asPen(input, delay);
      if (run.lostUp) yield { ...last!, phase: "up" };
    }
    for (const input of trace.inputs) if (input.kind !== kind) yield input;
  }
  return { ...trace, inputs: { [Symbol.iterator]: inputs } };
}

function asPen(input: PointerInput, delay: number): PenInput {
  if (input.kind === "pen" && !delay) return input;
  return { ...input, t: input.t + delay, kind: "pen", phase: penPhase(input) };
}

function penPhase(input: PointerInput): PenInput["phase"] {
  if (input.kind === "mouse" && input.phase !== "move" && input.button) return "button";
  return input.phase === "cancel" ? "up" : input.phase;
}

/** Each stroke of one kind of pointer, and each report of hover while none is down, in the order that they start. */
function* runsOf(inputs: readonly Input[], kind: PointerInput["kind"] | undefined): Generator<Run> {
  const waiting: Run[] = [];
  const open = new Map<number | undefined, Run>();
  let next = 0;
  for (const input of inputs as readonly PointerInput[]) {
    if (input.kind !== kind) continue;
    const { id } = input as PenInput;
    const phase = penPhase(input);
    const stroke = open.get(id);
    const continues = stroke && (phase === "move" || phase === "button" || phase === "up");
    if (continues) stroke.inputs.push(input);
    if (stroke && (!continues || phase === "up")) {
      stroke.isOpen = false;
      stroke.lostUp = !continues;
      open.delete(id);
    }
    if (phase === "down") {
      const started = { inputs: [input], isOpen: true };
      waiting.push(started);
      open.set(id, started);
    } else if (!continues && !open.size) waiting.push({ inputs: [input], isOpen: false });

    while (next < waiting.length && !waiting[next].isOpen) yield waiting[next++];
    if (next && next === waiting.length) waiting.length = next = 0;
  }
  // Only the last stroke may be left unfinished.
  for (const stroke of open.values()) stroke.lostUp = stroke !== waiting.at(-1);
  yield* waiting.slice(next);
}
