import { type Input, PEN_AXES, type Trace } from "nibhost/plugin";

/** What a format can hold. */
export interface FormatSupport {
  /** The kinds of input. */
  kinds: readonly Input["kind"][];
  /**
   * The names of the axes that it stores, and of other features, such as `tool`, `end`, `id`, `buttons`, `modifiers`,
   * `hover` and `proximity`.
   */
  features: readonly string[];
}

const BARREL_BITS = ~(1 | 32);

/** Warns about everything in a trace that a format cannot store. */
export function warnOfLosses(
  trace: Pick<Trace, "touch"> & { inputs: Iterable<Input> },
  { kinds, features }: FormatSupport,
  warn: (text: string) => void,
): void {
  const lostKinds = new Set<string>();
  const used = new Set<string>();
  const pens = new Set<number | undefined>();
  const down = new Set<number | undefined>();
  for (const input of trace.inputs) {
    if (!kinds.includes(input.kind)) {
      lostKinds.add(`${input.kind} inputs`);
      continue;
    }
    if (input.modifiers?.length) used.add("modifiers");
    if ("style" in input && input.style) used.add("style");
    if (input.kind === "touch" && input.pressure !== undefined) used.add("pressure");
    if (input.kind === "touch" && input.phase === "cancel") used.add("cancel");
    if (input.kind === "touch" && trace.touch === "pad") used.add("touchpad");
    if (input.kind !== "pen") continue;
    for (const axis of PEN_AXES) if (input[axis] !== undefined) used.add(axis);
    if ((input.tool ?? "stylus") !== "stylus") used.add("tool");
    if ((input.end ?? "tip") !== "tip") used.add("end");
    if (input.phase === "button" || (input.buttons ?? 0) & BARREL_BITS) used.add("buttons");
    if (input.phase === "enter" || input.phase === "leave") used.add("proximity");
    if (input.phase === "down") down.add(input.id);
    if (input.phase === "up") down.delete(input.id);
    if (input.phase === "move" && !down.has(input.id)) used.add("hover");
    if (pens.size > 1 || pens.add(input.id).size > 1) used.add("id");
  }
  const lost = [
    ...[...used].filter((name) => !features.includes(name)).map((name) => DESCRIPTIONS[name] ?? name),
    ...lostKinds,
  ];
  if (lost.length) warn(`dropped what the format cannot hold: ${lost.join(", ")}`);
}

const DESCRIPTIONS: Record<string, string> = {
  end: "end (an eraser becomes a tip)",
  style: "style (each stroke's colour and width)",
  cancel: "cancel (it becomes up)",
  touchpad: "that the fingers were on a touchpad",
};
