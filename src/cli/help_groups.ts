// The headings of `--help`, and what goes under each.

/** Names by heading, in the order that they are shown. A name that is listed twice is shown at its first place. */
export type Groups = Readonly<Record<string, readonly string[]>>;

/** The commands, for `nibhost --help`. */
export const COMMAND_GROUPS: Groups = {
  "Paint": ["run", "render", "live"],
  "Write plugins and scripts": ["new", "preview", "check", "plugins"],
  "Test pen software": ["test", "drive", "stress", "fuzz", "shrink"],
  "Work with recordings": ["record", "inspect", "convert", "learn"],
  "Set up": ["doctor", "completions"],
};

const BRUSH = { "Brush": ["brush", "set", "color", "map", "plugin"] };
const CANVAS = { "Canvas": ["size", "scale", "dpi", "background", "open"] };
const RECORDING = { "Reading the recording": ["fit", "units", "column"] };
const FILTERS = { "Filters and plugins": ["filter", "raw", "plugin", "set", "seed"] };
const OUTPUT = {
  "Output file": ["depth", "quality", "title"],
  "Video": ["frames", "fps", "frame", "time-lapse"],
  "Printing": ["bleed", "crop-marks", "raster", "profile", "intent"],
  "Pen plotters": ["plotter", "pens", "feed", "origin", "flip-y", "pen-up", "pen-down", "pen-change"],
};
const LIMITS = { "Speed, memory and safety": ["backend", "tile-memory", "sandbox", "timeout", "memory"] };
const DRIVER = {
  "With --app or --url": ["size", "area", "setup", "fast", "timeout"],
  "With --app": ["display", "window", "env", "as-is"],
  "With --url": ["element", "browser", "playwright"],
};

/** The flags of each command that has enough of them to need headings. Those that are not listed come last. */
export const FLAG_GROUPS: Readonly<Record<string, Groups>> = {
  render: {
    "Common flags": ["output", "brush", "set", "color", "map", "plugin", "size", "fit"],
    ...CANVAS,
    ...RECORDING,
    "Filters": ["filter", "raw", "seed"],
    ...OUTPUT,
    ...LIMITS,
  },
  run: {
    "Common flags": ["output", "seed", "param", "list-params", "size", "dpi", "watch"],
    "Batches": ["seeds", "sweep", "no-sheet", "shard"],
    "Repeating a picture": ["from", "without"],
    ...CANVAS,
    ...BRUSH,
    ...OUTPUT,
    "Filters": ["filter", "raw"],
    ...LIMITS,
  },
  live: {
    "Common flags": ["plugin", "brush", "size", "seed", "output", "record"],
    ...BRUSH,
    ...CANVAS,
    "With a script": ["param", "from", "without", "frames", "frame", "fps", "title"],
    "Recovering a drawing": ["recover", "unsaved"],
    "Input and gestures": ["device", "grab", "filter", "raw", "gesture", "bind"],
    "Window": ["window", "bare", "display-scale", "present", "adapter"],
    "Speed and memory": ["backend", "tile-memory"],
  },
  preview: {
    "Common flags": ["output", "plugin", "brush", "set", "color"],
    ...CANVAS,
    "Input": ["map", "filter", "seed"],
    ...LIMITS,
  },
  check: { "Common flags": ["plugin", "brush", "set", "seed", "json"], "Safety": ["sandbox", "timeout", "memory"] },
  drive: { "Common flags": ["app", "url", "screenshot", "video"], ...DRIVER, ...RECORDING, ...FILTERS },
  stress: {
    "Common flags": ["app", "url", "brush", "output", "fault", "area", "seed", "plugin"],
    "Continuous integration": ["json", "junit-path", "jobs"],
    ...DRIVER,
    "With --brush": ["set", "map", "color", "background", "filter", "raw", "backend"],
  },
  fuzz: {
    "Common flags": ["app", "url", "brush", "output", "check", "runs", "seed", "area"],
    ...DRIVER,
    "With --brush": ["plugin", "set", "raw"],
  },
  shrink: {
    "Common flags": ["app", "url", "brush", "output", "check"],
    ...DRIVER,
    "With --brush": ["plugin", "set", "raw"],
    ...RECORDING,
  },
  record: { "Common flags": ["output", "list", "device", "grab", "size"], ...FILTERS },
  inspect: { "Common flags": ["plot", "json", "gesture"], ...RECORDING, ...FILTERS },
  convert: { "Common flags": ["to", "strokes", "time"], ...RECORDING, ...FILTERS },
  learn: { "Common flags": ["output", "multistroke", "turn", "stretch"], ...RECORDING, ...FILTERS },
};
