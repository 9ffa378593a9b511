import { buttonBit } from "../input/contacts.ts";
import { type Input, PEN_AXES, type PenAxes, type PenInput, type Tool, type Trace } from "../input/types.ts";

/** The least and the greatest of some readings. */
export type Range = [min: number, max: number];

/** What the pens in a recording did. A measure that no pen reported is `null`. */
export interface PenFacts {
  /** How often a pen came down, at either end. */
  strokes: number;
  /** How many of those were an eraser's. */
  eraserStrokes: number;
  /** The tools that were seen, in that order. */
  tools: Tool[];
  /** The axes that were reported. */
  axes: (keyof PenAxes)[];
  /** The highest pressure, 0 to 1. */
  maxPressure: number | null;
  /** In degrees. */
  tiltX: Range | null;
  /** In degrees. */
  tiltY: Range | null;
  /** How often a button on a barrel or a puck was pressed. */
  buttonPresses: number;
  /** Reports a second while a pen moves: the median, which pauses do not lower. */
  reportRateHz: number | null;
}

/** What the fingers in a recording did. */
export interface TouchFacts {
  /** What they touched. */
  surface: "screen" | "pad";
  /** How often a finger came down. */
  contacts: number;
  /** The most that were down at once. */
  maxSimultaneous: number;
  /** Frames a second while fingers move, as a median. */
  reportRateHz: number | null;
}

/** A summary of a recording as it was decoded, before any repair. */
export interface TraceFacts {
  /** The key of the format that it was read from. */
  format: string | null;
  /** The name of the device. */
  device: string | null;
  /** The width of its area, in pixels. */
  width: number;
  /** The height of its area, in pixels. */
  height: number;
  /** From the first report to the last. */
  durationMs: number;
  /** How many inputs there are of each kind that it has. */
  inputs: Partial<Record<Input["kind"], number>>;
  /** `null` if it has no pen. */
  pen: PenFacts | null;
  /** `null` if it has no fingers. */
  touch: TouchFacts | null;
  /** How often a button on the tablet itself was pressed. */
  padPresses: number;
}

/** Sums up a recording. */
export function traceFacts(trace: Trace): TraceFacts {
  const { width, height, inputs } = trace;
  const byKind = Object.groupBy(inputs, ({ kind }) => kind);
  const [first, last] = rangeOf(inputs, ({ t }) => t) ?? [0, 0];
  return {
    format: trace.format ?? null,
    device: trace.device ?? null,
    width,
    height,
    durationMs: round(trace.durationMs ?? last - first, 3),
    inputs: Object.fromEntries(Object.entries(byKind).map(([kind, ofKind]) => [kind, ofKind.length])),
    pen: byKind.pen ? penFacts(byKind.pen as PenInput[]) : null,
    touch: byKind.touch ? touchFacts(byKind.touch, trace.touch ?? "screen") : null,
    padPresses: byKind.pad?.filter(({ phase }) => phase === "down").length ?? 0,
  };
}

function penFacts(inputs: readonly PenInput[]): PenFacts {
  const downs = inputs.filter(({ phase }) => phase === "down");
  const range = (axis: keyof PenAxes, places: number) =>
    rangeOf(inputs, (input) => input[axis])?.map((value) => round(value, places)) as Range | undefined ?? null;
  return {
    strokes: downs.length,
    eraserStrokes: downs.filter(({ end }) => end === "eraser").length,
    tools: [...new Set(inputs.map(({ tool }) => tool ?? "stylus"))],
    axes: PEN_AXES.filter((axis) => inputs.some((input) => input[axis] !== undefined)),
    maxPressure: range("pressure", 6)?.[1] ?? null,
    tiltX: range("tiltX", 3),
    tiltY: range("tiltY", 3),
    buttonPresses:
      inputs.filter(({ phase, button = -1, buttons = 0 }) => phase === "button" && buttons & buttonBit(button))
        .length,
    reportRateHz: reportRate(inputs),
  };
}

function touchFacts(inputs: readonly Input[], surface: TouchFacts["surface"]): TouchFacts {
  const down = new Set<number>();
  let contacts = 0, maxSimultaneous = 0;
  for (const input of inputs) {
    if (input.kind !== "touch" || input.phase === "move") continue;
    if (input.phase === "down") {
      contacts++;
      maxSimultaneous = Math.max(maxSimultaneous, down.add(input.id).size);
    } else down.delete(input.id);
  }
  return { surface, contacts, maxSimultaneous, reportRateHz: reportRate(inputs) };
}

function reportRate(inputs: readonly Input[]): number | null {
  const gaps = [];
  for (let index = 1; index < inputs.length; index++) {
    const gap = inputs[index].t - inputs[index - 1].t;
    if (gap > 0 && inputs[index].phase === "move") gaps.push(gap);
  }
  return gaps.length ? round(1000 / Float64Array.from(gaps).sort()[gaps.length >> 1], 1) : null;
}

function rangeOf<T>(items: readonly T[], read: (item: T) => number | undefined): Range | undefined {
  let min = Infinity, max = -Infinity;
  for (const item of items) {
    const value = read(item);
    if (value === undefined) continue;
    min = Math.min(min, value);
    max = Math.max(max, value);
  }
  return min <= max ? [min, max] : undefined;
}

function round(value: number, places: number): number {
  return Number(value.toFixed(places)) + 0;
}
