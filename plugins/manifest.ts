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

/** The bundled plugins. Each module is imported when one of its keys is first wanted. */
export const manifest: readonly {
  kind: Kind;
  keys: string[];
  import(): Promise<{ default: AnyPlugin | AnyPlugin[] }>;
}[] = Object.entries(MODULES).flatMap(([kind, modules]) =>
  Object.entries(modules).map(([path, keys]) => ({
    kind: kind as Kind,
    keys: keys.split(" "),
    // A computed address keeps Deno from loading every module at start-up.
    import: () => import(new URL(path, import.meta.url).href),
  }))
);
