/** What a spy keeps of an event, an input or a gesture: a flat copy, since the original may change later. */
export interface Sighting {
  /** Two words, such as `pen down`, `touch begin` or `pinch finished`. */
  readonly label: string;
  /** Its own fields, with those of its `input` or its `data`. */
  readonly [field: string]: unknown;
}

/** A handler that remembers what it was given. */
export interface Spy {
  /** Takes an event, an input or a gesture. */
  (event: object): void;
  /** What it has been given, in order. */
  readonly calls: Sighting[];
  /** The labels of those. */
  readonly labels: string[];
  /** Forgets them. */
  clear(): void;
}

/**
 * Makes a spy, to pass wherever a handler is taken.
 *
 * @example
 * ```ts
 * import { createHost } from "nibhost";
 * import { assertSequence, spy } from "nibhost/testing";
 *
 * await using host = await createHost();
 * const events = spy();
 * host.canvas.on("pen", events);
 * host.pen().down(10, 10).lineTo(90, 10).up();
 * await host.flush();
 * assertSequence(events, ["pen down", "pen move+", "pen up"]);
 * ```
 */
export function spy(): Spy {
  const calls: Sighting[] = [];
  return Object.defineProperties((event: object) => void calls.push(sight(event)), {
    calls: { value: calls },
    labels: { get: () => calls.map(({ label }) => label) },
    clear: { value: () => void (calls.length = 0) },
  }) as Spy;
}

/** The flat copy of an event, an input or a gesture. */
export function sight(event: object): Sighting {
  const { input, data, cause, target: _, ...own } = event as Record<string, object>;
  const { kind, phase, name, state, type, t } = event as Record<string, unknown>;
  const label = (state ? [name, state] : kind ? [kind, phase] : [type]).join(" ");
  const fields = Object.entries({
    ...input,
    ...cause,
    t,
    ...data,
    ...own,
    ...state ? { name, state } : { kind, phase },
  })
    .filter(([, value]) => value !== undefined && typeof value !== "function");
  return { ...input, label, ...Object.fromEntries(fields) };
}
