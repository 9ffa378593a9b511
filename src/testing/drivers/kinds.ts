// The ways to reach a program, and what each can carry.
import { InputError, show } from "../../input/errors.ts";
import { suggest } from "../../plugins/suggest.ts";
import { describeFeature, type Feature, FEATURES } from "./features.ts";

/** Where a desktop program runs: a plain Xorg, Xorg with its Wacom driver, or a Wayland server. */
export type DisplayName = "x11" | "wacom" | "wayland";

/** What a page runs in. */
export type BrowserName = "chromium" | "firefox";

/** One way to reach a program. */
export interface DriverKind {
  /** Its name in a notice. */
  readonly name: string;
  /** The features of input that reach the program. */
  readonly carries: readonly Feature[];
}

const MAIN_AXES = ["pressure", "tiltX", "tiltY", "tangential", "rotation"] as const;

const KINDS: { display: Record<DisplayName, DriverKind>; browser: Record<BrowserName, DriverKind> } = {
  display: {
    x11: { name: "The X11 driver", carries: ["pressure", "eraser", "proximity", "hover-pressure", "missing-up"] },
    wacom: { name: "The Wacom driver", carries: [...MAIN_AXES, "eraser", "tool", "proximity", "pad"] },
    wayland: { name: "The Wayland driver", carries: FEATURES },
  },
  browser: {
    chromium: {
      name: "The Chromium driver",
      carries: [...MAIN_AXES, "time", "repeated-down", "mouse-with-pen", "missing-up"],
    },
    firefox: { name: "The Firefox driver", carries: ["pressure", "tiltX", "tiltY", "eraser", "proximity"] },
  },
};

/** The driver that an option names. Throws if there is none, or if it cannot carry all that is required. */
export function chooseDriver(
  option: "display" | "browser",
  name: string,
  required: readonly Feature[] = [],
): DriverKind {
  const kinds: Record<string, DriverKind> = KINDS[option];
  if (!Object.hasOwn(kinds, name)) {
    throw new InputError(`A ${option} is one of ${Object.keys(kinds).join(", ")}, not ${show(name)}`);
  }
  if (!Array.isArray(required)) throw new InputError(`"require" is a list such as ["tiltX"], not ${show(required)}`);
  for (const feature of required) {
    if (FEATURES.includes(feature)) continue;
    throw new InputError(`Cannot require ${show(feature)}: ${suggest(String(feature), FEATURES)}`);
  }
  const lackedBy = ({ carries }: DriverKind) => required.filter((feature) => !carries.includes(feature));
  const lacking = lackedBy(kinds[name]);
  if (!lacking.length) return kinds[name];
  const able = Object.keys(kinds).filter((other) => !lackedBy(kinds[other]).length);
  const remedy = able.length
    ? `use ${able.map((other) => `${option}: "${other}"`).join(" or ")}`
    : `no one ${option} carries all that is required, so split the test`;
  throw new InputError(`${kinds[name].name} cannot carry ${listFeatures(lacking)}; ${remedy}`);
}

/** Features in words, joined by "or". */
export function listFeatures(features: readonly Feature[]): string {
  return new Intl.ListFormat("en", { type: "disjunction" }).format(features.map(describeFeature));
}
