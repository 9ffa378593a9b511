import type { AnyPlugin, Kind } from "nibhost/plugin";
import { MEDIA } from "./brushes/media/_keys.ts";
import { FILTERS } from "./filters/_keys.ts";
import { FORMATS } from "./formats/_keys.ts";
import { GESTURES } from "./gestures/_keys.ts";

/** Each kind's modules, with every key that their plugins list. A test holds this to the modules themselves. */
const MODULES: Record<Kind, Record<string, string>> = {
  brush: {
    "brushes/classic.ts": "auto pen airbrush marker eraser",
    "brushes/mypaint/mod.ts": "mypaint .myb",
    ...MEDIA,
  },
  mapping: {
    "mappings/axes.ts": "pressure tangential tilt tilt-x tilt-y rotation azimuth altitude z none",
    "mappings/motion.ts": "speed acceleration direction distance time",
    "mappings/chance.ts": "random stroke-random noise",
  },
  gesture: GESTURES,
  filter: FILTERS,
  format: FORMATS,
};

type Module = { default: AnyPlugin | AnyPlugin[] };

/** What most hosts want. Deno reads a literal address with the program, which is quicker than coming back for it. */
const USUAL: Record<string, () => Promise<Module>> = {
  "brushes/classic.ts": () => import("./brushes/classic.ts"),
  "mappings/axes.ts": () => import("./mappings/axes.ts"),
  "mappings/motion.ts": () => import("./mappings/motion.ts"),
  "mappings/chance.ts": () => import("./mappings/chance.ts"),
  "gestures/taps.ts": () => import("./gestures/taps.ts"),
  "gestures/pan.ts": () => import("./gestures/pan.ts"),
  "gestures/pinch.ts": () => import("./gestures/pinch.ts"),
  "gestures/swipe.ts": () => import("./gestures/swipe.ts"),
  "gestures/shape.ts": () => import("./gestures/shape.ts"),
  "filters/repair.ts": () => import("./filters/repair.ts"),
};

/** The bundled plugins. Each module is imported when one of its keys is first wanted. */
export const manifest: readonly {
  kind: Kind;
  keys: string[];
  import(): Promise<Module>;
}[] = Object.entries(MODULES).flatMap(([kind, modules]) =>
  Object.entries(modules).map(([path, keys]) => ({
    kind: kind as Kind,
    keys: keys.split(" "),
    // A computed address keeps Deno from loading every module at start-up.
    import: USUAL[path] ?? (() => import(new URL(path, import.meta.url).href)),
  }))
);
