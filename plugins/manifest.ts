// Written by "deno task build:manifest" from the files in plugins/. Do not edit it.
import type { AnyPlugin, Kind } from "nibhost/plugin";

/** The bundled plugins. Each module is imported when one of its keys is first wanted. */
export const manifest: readonly {
  kind: Kind;
  path: string;
  keys: string[];
  import(): Promise<{ default: AnyPlugin | AnyPlugin[] }>;
}[] = [
  {
    kind: "brush",
    path: "brushes/classic.ts",
    keys: ["auto", "pen", "airbrush", "marker", "eraser"],
    import: () => import("./brushes/classic.ts"),
  },
  {
    kind: "brush",
    path: "brushes/mypaint/mod.ts",
    keys: ["mypaint", ".myb"],
    import: () => import("./brushes/mypaint/mod.ts" as string),
  },
  {
    kind: "brush",
    path: "brushes/media/pencil.ts",
    keys: ["pencil"],
    import: () => import("./brushes/media/pencil.ts" as string),
  },
  {
    kind: "brush",
    path: "brushes/media/colored_pencil.ts",
    keys: ["colored-pencil", "coloured-pencil"],
    import: () => import("./brushes/media/colored_pencil.ts" as string),
  },
  {
    kind: "brush",
    path: "brushes/media/charcoal.ts",
    keys: ["charcoal"],
    import: () => import("./brushes/media/charcoal.ts" as string),
  },
  {
    kind: "brush",
    path: "brushes/media/pastel.ts",
    keys: ["pastel"],
    import: () => import("./brushes/media/pastel.ts" as string),
  },
  {
    kind: "brush",
    path: "brushes/media/ink.ts",
    keys: ["ink"],
    import: () => import("./brushes/media/ink.ts" as string),
  },
  {
    kind: "brush",
    path: "brushes/media/technical_pen.ts",
    keys: ["technical-pen"],
    import: () => import("./brushes/media/technical_pen.ts" as string),
  },
  {
    kind: "brush",
    path: "brushes/media/calligraphy.ts",
    keys: ["calligraphy"],
    import: () => import("./brushes/media/calligraphy.ts" as string),
  },
  {
    kind: "brush",
    path: "brushes/media/felt_marker.ts",
    keys: ["felt-marker"],
    import: () => import("./brushes/media/felt_marker.ts" as string),
  },
  {
    kind: "brush",
    path: "brushes/media/highlighter.ts",
    keys: ["highlighter"],
    import: () => import("./brushes/media/highlighter.ts" as string),
  },
  {
    kind: "brush",
    path: "brushes/media/spray.ts",
    keys: ["spray"],
    import: () => import("./brushes/media/spray.ts" as string),
  },
  {
    kind: "brush",
    path: "brushes/media/bristle.ts",
    keys: ["bristle"],
    import: () => import("./brushes/media/bristle.ts" as string),
  },
  {
    kind: "brush",
    path: "brushes/media/watercolor.ts",
    keys: ["watercolor", "watercolour"],
    import: () => import("./brushes/media/watercolor.ts" as string),
  },
  {
    kind: "brush",
    path: "brushes/media/watercolor_fill.ts",
    keys: ["watercolor-fill", "watercolour-fill"],
    import: () => import("./brushes/media/watercolor_fill.ts" as string),
  },
  {
    kind: "brush",
    path: "brushes/media/smudge.ts",
    keys: ["smudge"],
    import: () => import("./brushes/media/smudge.ts" as string),
  },
  {
    kind: "brush",
    path: "brushes/media/blur.ts",
    keys: ["blur"],
    import: () => import("./brushes/media/blur.ts" as string),
  },
  {
    kind: "mapping",
    path: "mappings/motion.ts",
    keys: ["speed", "acceleration", "direction", "distance", "time"],
    import: () => import("./mappings/motion.ts"),
  },
  {
    kind: "mapping",
    path: "mappings/chance.ts",
    keys: ["random", "stroke-random", "noise"],
    import: () => import("./mappings/chance.ts"),
  },
  {
    kind: "mapping",
    path: "mappings/axes.ts",
    keys: ["pressure", "tangential", "tilt", "tilt-x", "tilt-y", "rotation", "azimuth", "altitude", "z", "none"],
    import: () => import("./mappings/axes.ts"),
  },
  {
    kind: "gesture",
    path: "gestures/taps.ts",
    keys: ["tap", "double-tap", "tap-and-hold"],
    import: () => import("./gestures/taps.ts"),
  },
  { kind: "gesture", path: "gestures/pan.ts", keys: ["pan"], import: () => import("./gestures/pan.ts") },
  { kind: "gesture", path: "gestures/pinch.ts", keys: ["pinch"], import: () => import("./gestures/pinch.ts") },
  { kind: "gesture", path: "gestures/swipe.ts", keys: ["swipe"], import: () => import("./gestures/swipe.ts") },
  { kind: "gesture", path: "gestures/shape.ts", keys: ["shape"], import: () => import("./gestures/shape.ts") },
  { kind: "filter", path: "filters/repair.ts", keys: ["repair"], import: () => import("./filters/repair.ts") },
  {
    kind: "filter",
    path: "filters/smooth.ts",
    keys: ["smooth"],
    import: () => import("./filters/smooth.ts" as string),
  },
  {
    kind: "filter",
    path: "filters/stabilize.ts",
    keys: ["stabilize"],
    import: () => import("./filters/stabilize.ts" as string),
  },
  {
    kind: "filter",
    path: "filters/dejitter.ts",
    keys: ["dejitter"],
    import: () => import("./filters/dejitter.ts" as string),
  },
  {
    kind: "filter",
    path: "filters/orient.ts",
    keys: ["rotate", "invertx", "inverty"],
    import: () => import("./filters/orient.ts" as string),
  },
  {
    kind: "filter",
    path: "filters/symmetry.ts",
    keys: ["symmetry"],
    import: () => import("./filters/symmetry.ts" as string),
  },
  {
    kind: "filter",
    path: "filters/faults/contact.ts",
    keys: ["fault/lost-up", "fault/double-down", "fault/dropout", "fault/eraser-flip"],
    import: () => import("./filters/faults/contact.ts" as string),
  },
  {
    kind: "filter",
    path: "filters/faults/axes.ts",
    keys: ["fault/stale-pressure", "fault/late-pressure", "fault/zero-pressure", "fault/rotation-wrap", "fault/jitter"],
    import: () => import("./filters/faults/axes.ts" as string),
  },
  {
    kind: "filter",
    path: "filters/faults/delivery.ts",
    keys: ["fault/duplicate-time", "fault/backward-time", "fault/coalesce"],
    import: () => import("./filters/faults/delivery.ts" as string),
  },
  {
    kind: "filter",
    path: "filters/faults/bystanders.ts",
    keys: ["fault/mouse-echo", "fault/palm"],
    import: () => import("./filters/faults/bystanders.ts" as string),
  },
  {
    kind: "format",
    path: "formats/trace.ts",
    keys: ["trace", ".jsonl"],
    import: () => import("./formats/trace.ts" as string),
  },
  {
    kind: "format",
    path: "formats/evemu.ts",
    keys: ["evemu", ".evemu", ".events", ".ev"],
    import: () => import("./formats/evemu.ts" as string),
  },
  {
    kind: "format",
    path: "formats/evtest.ts",
    keys: ["evtest", ".evtest", ".txt", ".log"],
    import: () => import("./formats/evtest.ts" as string),
  },
  {
    kind: "format",
    path: "formats/libinput_record.ts",
    keys: ["libinput-record", ".yml", ".yaml"],
    import: () => import("./formats/libinput_record.ts" as string),
  },
  {
    kind: "format",
    path: "formats/inkml.ts",
    keys: ["inkml", ".inkml", ".xml"],
    import: () => import("./formats/inkml.ts" as string),
  },
  {
    kind: "format",
    path: "formats/xopp.ts",
    keys: ["xopp", ".xopp", ".xoj"],
    import: () => import("./formats/xopp.ts" as string),
  },
  {
    kind: "format",
    path: "formats/csv.ts",
    keys: ["csv", ".csv", "tsv", ".tsv"],
    import: () => import("./formats/csv.ts" as string),
  },
  {
    kind: "format",
    path: "formats/mypaint.ts",
    keys: ["mypaint", ".dat"],
    import: () => import("./formats/mypaint.ts" as string),
  },
  {
    kind: "format",
    path: "formats/pointer_events.ts",
    keys: ["pointer-events", ".json"],
    import: () => import("./formats/pointer_events.ts" as string),
  },
  {
    kind: "format",
    path: "formats/webdriver.ts",
    keys: ["webdriver", ".webdriver"],
    import: () => import("./formats/webdriver.ts" as string),
  },
];
