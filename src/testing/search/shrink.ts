// Finds a short recording that shows the same bug as a long one.
import type { Input } from "../../input/types.ts";
import { type Report, toInputs, toReports } from "./reports.ts";

/** Plays inputs into a fresh start, and returns whether the bug showed. */
export type ShowsBug = (inputs: Input[]) => Promise<boolean>;

/** What shrinking gave. */
export interface Shrunk {
  inputs: Input[];
  /** False if the bug needs a fault of the recording, such as a missing up, which was therefore kept. */
  isPossible: boolean;
}

/** Values are simplified one report at a time only when this few are left. */
const MAX_SINGLE_REPORTS = 12;
const USUAL_INTERVAL_MS = 5;

const without = (...fields: string[]) => (input: Input) =>
  Object.fromEntries(Object.entries(input).filter(([field]) => !fields.includes(field))) as Input;
const withPressure = (round: (pressure: number) => number) => (input: Input) =>
  "pressure" in input && input.pressure ? { ...input, pressure: round(input.pressure) || input.pressure } : input;

/** Ways to make an input plainer, boldest first. */
const SIMPLIFICATIONS: readonly ((input: Input) => Input)[] = [
  without("tiltX", "tiltY"),
  without("rotation", "tangential", "z", "style"),
  without("modifiers"),
  (input) => input.kind === "pen" ? without("tool", "id")(input) : input,
  without("end"),
  (input) => "x" in input ? { ...input, x: Math.round(input.x), y: Math.round(input.y) } : input,
  withPressure(() => 0.5),
  withPressure((pressure) => Math.round(pressure * 100) / 100),
  withPressure((pressure) => Math.round(pressure * 10) / 10),
];

/** Shrinks inputs that show a bug: by strokes, then by inputs, then by values. No candidate is played twice. */
export async function shrink(original: readonly Input[], showsBug: ShowsBug): Promise<Shrunk> {
  const known = new Map([[JSON.stringify(startAtZero(original)), true]]);
  let isPossible = true;
  const inputsOf = (reports: readonly Report[]) =>
    startAtZero(isPossible ? toInputs(reports) : reports.map(({ input }) => input));
  const holds = async (reports: readonly Report[]) => {
    const inputs = inputsOf(reports);
    const key = JSON.stringify(inputs);
    if (!known.has(key)) known.set(key, inputs.length > 0 && await showsBug(inputs));
    return known.get(key)!;
  };

  let reports = toReports(original);
  // Most inputs are moves in mid-stroke, and few bugs need them. Without them, every later run is many times shorter.
  const outline = withoutInnerMoves(reports);
  if (await holds(outline)) reports = outline;
  else isPossible = await holds(reports);
  const ofStrokes = (strokes: readonly number[], kept = new Set(strokes)) =>
    reports.filter(({ stroke }) => kept.has(stroke));
  const strokes = [...new Set(reports.map(({ stroke }) => stroke))];
  reports = ofStrokes(await fewest(strokes, (some) => holds(ofStrokes(some))));
  reports = await fewest(reports, holds);

  const attempt = async (candidate: Report[]) => await holds(candidate) && Boolean(reports = candidate);
  for (const simplify of SIMPLIFICATIONS) {
    const changed = (only?: number) =>
      reports.map((report, at) => (only ?? at) === at ? { ...report, input: simplify(report.input) } : report);
    if (await attempt(changed()) || reports.length > MAX_SINGLE_REPORTS) continue;
    for (const at of reports.keys()) await attempt(changed(at));
  }
  await attempt(withoutPauses(reports));
  return { inputs: inputsOf(await fewest(reports, holds)), isPossible };
}

/** Removes ever smaller runs of items while a test holds, until no single item can go. */
async function fewest<Item>(items: Item[], holds: (items: Item[]) => Promise<boolean>): Promise<Item[]> {
  for (let size = Math.ceil(items.length / 2); size > 0;) {
    const count = items.length;
    // From the end, since nothing after the bug matters.
    for (let end = items.length; end > 0; end -= size) {
      const candidate = [...items.slice(0, Math.max(end - size, 0)), ...items.slice(end)];
      if (await holds(candidate)) items = candidate;
    }
    size = size === 1 ? Number(items.length < count) : Math.ceil(Math.min(size, items.length) / 2);
  }
  return items;
}

/** Keeps the first and the last of each run of moves. */
function withoutInnerMoves(reports: readonly Report[]): Report[] {
  const isMoveOf = (stroke: number, report?: Report) => report?.input.phase === "move" && report.stroke === stroke;
  return reports.filter(({ stroke }, at) => ![at - 1, at, at + 1].every((near) => isMoveOf(stroke, reports[near])));
}

function startAtZero(inputs: readonly Input[]): Input[] {
  return inputs.map((input) => ({ ...input, t: Math.round((input.t - inputs[0].t) * 1000) / 1000 }));
}

function withoutPauses(reports: readonly Report[]): Report[] {
  return reports.map((report, at) => ({ ...report, input: { ...report.input, t: at * USUAL_INTERVAL_MS } }));
}
