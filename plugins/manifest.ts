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

/** The rest. Deno reads these only when they are wanted, and a bundler still finds them. */
const ON_DEMAND: Record<string, () => Promise<Module>> = {
  "brushes/mypaint/mod.ts": () => import("./brushes/mypaint/mod.ts" as string),
  "filters/smooth.ts": () => import("./filters/smooth.ts" as string),
  "filters/stabilize.ts": () => import("./filters/stabilize.ts" as string),
  "filters/dejitter.ts": () => import("./filters/dejitter.ts" as string),
  "filters/orient.ts": () => import("./filters/orient.ts" as string),
  "filters/symmetry.ts": () => import("./filters/symmetry.ts" as string),
  "filters/faults/contact.ts": () => import("./filters/faults/contact.ts" as string),
  "filters/faults/axes.ts": () => import("./filters/faults/axes.ts" as string),
  "filters/faults/delivery.ts": () => import("./filters/faults/delivery.ts" as string),
  "filters/faults/bystanders.ts": () => import("./filters/faults/bystanders.ts" as string),
  "formats/trace.ts": () => import("./formats/trace.ts" as string),
  "formats/evemu.ts": () => import("./formats/evemu.ts" as string),
  "formats/evtest.ts": () => import("./formats/evtest.ts" as string),
  "formats/libinput_record.ts": () => import("./formats/libinput_record.ts" as string),
  "formats/inkml.ts": () => import("./formats/inkml.ts" as string),
  "formats/xopp.ts": () => import("./formats/xopp.ts" as string),
  "formats/mypaint.ts": () => import("./formats/mypaint.ts" as string),
  "formats/webdriver.ts": () => import("./formats/webdriver.ts" as string),
  "formats/pointer_events.ts": () => import("./formats/pointer_events.ts" as string),
  "formats/csv.ts": () => import("./formats/csv.ts" as string),
  "brushes/media/pencil.ts": () => import("./brushes/media/pencil.ts" as string),
  "brushes/media/colored_pencil.ts": () => import("./brushes/media/colored_pencil.ts" as string),
  "brushes/media/charcoal.ts": () => import("./brushes/media/charcoal.ts" as string),
  "brushes/media/pastel.ts": () => import("./brushes/media/pastel.ts" as string),
  "brushes/media/ink.ts": () => import("./brushes/media/ink.ts" as string),
  "brushes/media/technical_pen.ts": () => import("./brushes/media/technical_pen.ts" as string),
  "brushes/media/calligraphy.ts": () => import("./brushes/media/calligraphy.ts" as string),
  "brushes/media/felt_marker.ts": () => import("./brushes/media/felt_marker.ts" as string),
  "brushes/media/highlighter.ts": () => import("./brushes/media/highlighter.ts" as string),
  "brushes/media/spray.ts": () => import("./brushes/media/spray.ts" as string),
  "brushes/media/bristle.ts": () => import("./brushes/media/bristle.ts" as string),
  "brushes/media/watercolor.ts": () => import("./brushes/media/watercolor.ts" as string),
  "brushes/media/watercolor_fill.ts": () => import("./brushes/media/watercolor_fill.ts" as string),
  "brushes/media/smudge.ts": () => import("./brushes/media/smudge.ts" as string),
  "brushes/media/blur.ts": () => import("./brushes/media/blur.ts" as string),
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
    import: USUAL[path] ?? ON_DEMAND[path],
  }))
);
