// Finds a desktop program's control by its role and name.
import { pause, within } from "../../environment/system/deadline.ts";
import { InputError, show } from "../../input/errors.ts";
import type { AccessibilityBus } from "../../platform/atspi/bus.ts";
import { ROLES, showingWidgets, type Widget } from "../../platform/atspi/widgets.ts";
import { suggest } from "../../plugins/suggest.ts";
import type { Area } from "../pictures/places.ts";

const POLL_MS = 100;
const MAX_NAMES_SHOWN = 30;

/** What to look for, and for how long. */
interface Search {
  role: string;
  name: string | RegExp | undefined;
  timeout: number;
  /** Waits until the program has nothing to do, and rejects if it has ended. */
  idle(): Promise<void>;
  /** The corners of the open popups, on a display where programs do not know them. */
  popups(): { x: number; y: number }[] | undefined;
}

/** Waits until a control is showing, and returns its box on the screen. `refuse` makes the error if none comes. */
export async function waitForControl(
  bus: AccessibilityBus,
  { role, name, timeout, idle, popups }: Search,
  refuse: (what: string) => Error,
): Promise<Area> {
  if (!Object.hasOwn(ROLES, role)) {
    throw new InputError(`Unknown role ${show(role)}: ${suggest(role, Object.keys(ROLES))}`);
  }
  const deadline = performance.now() + timeout;
  while (true) {
    const widgets = await within(timeout, showingWidgets(await bus.connection(), role, popups()), () => []);
    const found = bestMatch(widgets, name);
    if (found) return found.box;
    if (performance.now() > deadline) {
      const names = [...new Set(widgets.map((widget) => JSON.stringify(widget.name)))];
      const shown = names.slice(0, MAX_NAMES_SHOWN).join(", ") + (names.length > MAX_NAMES_SHOWN ? ", and more" : "");
      const hint = names.length ? `it shows ${shown}` : "it tells the accessibility bus of none";
      throw refuse(`showed no ${describeControl(role, name)} in ${timeout / 1000} s; ${hint}`);
    }
    await pause(POLL_MS);
    await idle();
  }
}

/** A control in words, such as `button named "Save"`. */
export function describeControl(role: string, name: string | RegExp | undefined): string {
  return name === undefined ? role : `${role} named ${typeof name === "string" ? JSON.stringify(name) : name}`;
}

function bestMatch(widgets: readonly Widget[], name: string | RegExp | undefined): Widget | undefined {
  if (typeof name !== "string") return widgets.find((widget) => !name || widget.name.search(name) >= 0);
  return widgets.find((widget) => widget.name === name) ??
    widgets.find((widget) => widget.name.toLowerCase().includes(name.toLowerCase()));
}
