import { InputError, show } from "../input/errors.ts";
import { type AssertOptions, fail } from "./failure.ts";
import { sight, type Sighting, type Spy } from "./spy.ts";

/** Fields that an event must have. A function is a test of its field's value. */
export type Fields = Readonly<Record<string, unknown>>;

/**
 * One step of a sequence. Text is words of a label (`"pen down"`, or only `"down"`), which `+`, `*` or `?` may follow,
 * as in a regular expression; `"..."` is any run of events. An object is the fields of one event.
 */
export type Step = string | Fields;

/** How events are matched. */
export interface EventOptions extends AssertOptions {
  /** How far a number may be off; 0.001 by default. */
  tolerance?: number;
}

/** A step, ready to match. */
interface Matcher {
  step: Step;
  optional: boolean;
  repeats: boolean;
  test(event: Sighting): boolean;
}

const MAX_RUNS_SHOWN = 24;

/** Asserts that the events, from the first to the last, follow some steps. */
export function assertSequence(
  seen: Spy | readonly object[],
  steps: readonly Step[],
  options: EventOptions = {},
): void {
  const events = sightingsOf(seen);
  const matchers = steps.map((step) => compile(step, options));
  /** The steps that could come next from some places, given that optional ones can be passed over. */
  const reach = (places: number[]) => {
    const all = new Set(places);
    for (const place of all) if (matchers[place]?.optional) all.add(place + 1);
    return [...all];
  };
  const refuse = (places: number[], found: string) => {
    const furthest = Math.max(...places);
    const wanted = places.filter((place) => place >= furthest - 1)
      .map((place) => matchers[place] ? show(matchers[place].step) : "no more events");
    fail(`Expected ${wanted.join(" or ")}, but ${found}\n  seen: ${summarize(events)}`, options);
  };

  let places = reach([0]);
  events.forEach((event, i) => {
    const next = places.filter((place) => matchers[place]?.test(event))
      .flatMap((place) => matchers[place].repeats ? [place, place + 1] : [place + 1]);
    if (!next.length) refuse(places, `event ${i + 1} is ${describe(event, steps[Math.max(...places)])}`);
    places = reach(next);
  });
  if (!places.includes(steps.length)) refuse(places, "there are no more events");
}

/** Asserts that a gesture finished, with any `data` that is given, and returns the last such. */
export function assertGesture(
  seen: Spy | readonly object[],
  name: string,
  data: Fields = {},
  options: EventOptions = {},
): Sighting {
  const events = sightingsOf(seen);
  const finished = events.filter(({ label }) => label === `${name} finished`);
  const found = finished.findLast((event) => hasFields(event, data, options));
  if (found) return found;
  const text = finished.length
    ? `Expected "${name}" to finish with ${show(data)}, but the last is ${describe(finished.at(-1)!, data)}`
    : `Expected "${name}" to finish, but it did not\n  seen: ${summarize(events)}`;
  fail(text, options);
}

/** Asserts that a gesture did not finish; with no name, that none did. One that was canceled does not count. */
export function assertNoGesture(seen: Spy | readonly object[], name?: string, options: AssertOptions = {}): void {
  const events = sightingsOf(seen);
  const named = (event: Sighting) => name === undefined || String(event.name).toLowerCase() === name.toLowerCase();
  const found = events.find((event) => event.state === "finished" && named(event));
  if (found) fail(`Expected no gesture, but "${found.name}" finished\n  seen: ${summarize(events)}`, options);
}

function sightingsOf(seen: Spy | readonly object[]): Sighting[] {
  if (Array.isArray(seen)) return seen.map(sight);
  if (Array.isArray((seen as Spy)?.calls)) return (seen as Spy).calls;
  throw new InputError(`Expected a spy or a list of events, not ${show(seen)}`);
}

function compile(step: Step, options: EventOptions): Matcher {
  if (typeof step !== "string") {
    return { step, optional: false, repeats: false, test: (event) => hasFields(event, step, options) };
  }
  const [, text, count] = /^(.*?)([+*?]?)$/s.exec(step === "..." ? "*" : step)!;
  const words = text.split(" ").filter(Boolean);
  return {
    step,
    optional: count === "*" || count === "?",
    repeats: count === "*" || count === "+",
    test: ({ label }) => words.every((word) => label.split(" ").includes(word)),
  };
}

function hasFields(actual: unknown, wanted: unknown, options: EventOptions): boolean {
  if (typeof wanted === "function") return Boolean(wanted(actual));
  if (typeof wanted === "number" && typeof actual === "number") {
    return Math.abs(actual - wanted) <= (options.tolerance ?? 0.001);
  }
  if (typeof wanted !== "object" || !wanted || typeof actual !== "object" || !actual) return actual === wanted;
  if (Array.isArray(wanted) && wanted.length !== (actual as unknown[]).length) return false;
  return Object.entries(wanted).every(([field, value]) => hasFields((actual as Fields)[field], value, options));
}

/** An event's label, with the fields that a step asks about. */
function describe(event: Sighting, step?: Step): string {
  const fields = typeof step === "object" ? Object.keys(step).map((field) => `${field}: ${show(event[field])}`) : [];
  return `"${event.label}"${fields.length ? ` (${fields.join(", ")})` : ""}`;
}

/** The labels, with each run as one. */
function summarize(events: readonly Sighting[]): string {
  const runs: { label: string; count: number }[] = [];
  for (const { label } of events) {
    if (runs.at(-1)?.label === label) runs.at(-1)!.count++;
    else runs.push({ label, count: 1 });
  }
  const shown = runs.slice(0, MAX_RUNS_SHOWN).map(({ label, count }) => count > 1 ? `${label} ×${count}` : label);
  return [...shown, ...runs.length > MAX_RUNS_SHOWN ? ["..."] : []].join(", ") || "nothing";
}
