// What the heading of a table's column says: the field that it names, and its unit.
import { COLUMNS } from "./fields.ts";

/** What a heading says about its column. */
export interface Heading {
  /** The heading as it is written. */
  text: string;
  /** Its letters and digits in lower case, without its unit. */
  name: string;
  /** The field that it names, if any. */
  field?: string;
  /** How well it names the field. Of two columns for one field, the lower rank is read. */
  rank: number;
  /** Its unit, in the usual spelling. */
  unit?: string;
  /** For an `x` or `y` with a prefix that is not a known one, the prefix. */
  prefix?: string;
}

/** The rank of a field's own name. Such a column is always read, whatever it holds. */
export const EXACT = 0;
/** The rank of a usual name for a field. */
const USUAL = 1;
/** The rank of a name that often means something else. Such a column is read only if its values suit the field. */
export const VAGUE = 10;

/** The fields of a stroke's style. They are read from a table that nibhost wrote, or where the user names them. */
export const STYLE_FIELDS: readonly string[] = ["color", "width", "thinning"];

/** The fields that a column can hold: those of an input, and those that are converted to them. */
export const FIELDS: readonly string[] = [
  ...new Set([...COLUMNS, "contact", "stroke", "azimuth", "altitude", ...STYLE_FIELDS]),
];

const EXACT_NAMES = new Map([
  ...FIELDS.filter((field) => !["contact", "azimuth", "altitude", ...STYLE_FIELDS].includes(field))
    .map((field) => [field.toLowerCase(), field] as const),
  ...Object.entries({
    time: "t",
    timestamp: "t",
    tms: "t",
    timems: "t",
    p: "pressure",
    force: "pressure",
    xtilt: "tiltX",
    ytilt: "tiltY",
    twist: "rotation",
    tangentialpressure: "tangential",
    strokeid: "stroke",
  }),
]);

const UNIT_SPELLINGS: Record<string, string> = {
  s: "s sec secs second seconds",
  ms: "ms msec msecs milli millis millisec millisecond milliseconds",
  us: "us \u00b5s \u03bcs usec usecs micro micros microsec microsecond microseconds",
  ns: "ns nsec nsecs nano nanos nanosec nanosecond nanoseconds",
  px: "px pix pixel pixels",
  mm: "mm millimeter millimeters millimetre millimetres",
  cm: "cm centimeter centimeters centimetre centimetres",
  m: "m meter meters metre metres",
  in: "in inch inches",
  pt: "pt",
  himetric: "himetric",
  deg: "deg degs degree degrees \u00b0",
  decideg: "decideg 0.1deg 0.1\u00b0 1/10deg 1/10\u00b0 tenths",
  centideg: "centideg 0.01deg 0.01\u00b0",
  rad: "rad rads radian radians",
  "%": "% pct percent",
};
const UNITS = new Map(
  Object.entries(UNIT_SPELLINGS).flatMap(([unit, spellings]) => spellings.split(" ").map((text) => [text, unit])),
);

/** The browser's coordinates, with the one that is nearest to the drawing first. */
const DOM_PREFIXES = ["client", "offset", "canvas", "layer", "page", "screen"];
/** Words that may stand before or after a field's name without changing what it is. */
const FILLER =
  "(?:pen|stylus|pointer|tablet|wacom|touch|mouse|cursor|finger|tip|sensor|spline|ink|point|sample|event|" +
  "packet|pk|input|data|device|axis|abs|absolute|raw|normali[sz]ed|normal|norm|scaled|value|val)";
const PLACE = `(?:${FILLER}|position|pos|coordinates?|coords?|coor|location|loc|precise|local|stroke)`;
const CLOCK = `(?:${FILLER}|unix|epoch|utc|iso|system|sys|local|relative|rel|elapsed|current|client|in)`;
const ANGLE = `(?:${FILLER}|angle|orientation)`;
const NUMBER = "(?:id|index|idx|number|num|no|nr)";

const pattern = (filler: string, name: string) => new RegExp(`^${filler}*(?:${name})${filler}*$`);
const NAMES: readonly [field: string, pattern: RegExp, rank: number][] = [
  ["x", pattern(PLACE, "p?x"), USUAL],
  ["y", pattern(PLACE, "p?y"), USUAL],
  ["z", pattern(PLACE, "z"), USUAL],
  ["t", pattern(CLOCK, "t|ts|time|timestamps?|stamp|datetime|uptime|elapsed|epoch|clock|timeoffset"), USUAL],
  ["t", /^(date|ticks?)$/, VAGUE],
  ["pressure", pattern(FILLER, "pressure(level)?|pressures|press?|prs|force"), USUAL],
  ["pressure", /^f$/, VAGUE],
  ["tiltX", pattern(ANGLE, "tiltx|xtilt|otx"), USUAL],
  ["tiltY", pattern(ANGLE, "tilty|ytilt|oty"), USUAL],
  ["azimuth", pattern(ANGLE, "azimuth?|azim|azi|az"), USUAL],
  ["altitude", pattern(ANGLE, "altitude|alt|al|elevation|elev"), USUAL],
  ["rotation", pattern(ANGLE, "(barrel)?(twist|rotation)"), USUAL],
  ["tangential", pattern(FILLER, "tangent(ial)?(pressure)?"), USUAL],
  ["stroke", new RegExp(`^(stroke|trace|segment|path|curve)${NUMBER}$`), USUAL],
  ["stroke", new RegExp(`^(idx|index|strokes|trace|segment|seg|path|curve|line${NUMBER}?)$`), VAGUE],
  [
    "contact",
    /^(is)?(pen|stylus|tip|mouse)?(is)?(down|(in)?contact|touching|pressed|drawing|on(surface|paper))$/,
    USUAL,
  ],
  [
    "contact",
    /^((pen|stylus|tip|touch|button|contact)(status|state|switch|flag)|btntouch|penupdown|pendownup)$/,
    USUAL,
  ],
  ["contact", /^(is)?(pen)?(up|lifted|inair|hover|hovering)$/, USUAL + 1],
  [
    "contact",
    /^(state|status|pen|tip|touch|draw|action|type|event|(event|action|touch|pointer)(type|name|phase))$/,
    VAGUE,
  ],
];

/** Quantities that have an x and a y, and are not the pen's position. */
const NOT_POSITION =
  /tilt|acc|gyr|mag|grav|vel|speed|delta|diff|move|scroll|radius|size|scale|res|min|max|origin|dpi|rot|angle|force|^[adgv]$/;

/** Reads a heading, whatever its case, spacing, prefix and unit: `Pen Tilt X (deg)` is `tiltX` in degrees. */
export function parseHeading(text: string): Heading {
  const [, before, bracketed = ""] = /^([^([]*)[([]?([^)\]]*)/.exec(text.slice(0, 100))!;
  const words = before.replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2").toLowerCase().match(/[\p{L}\d]+|[%\u00b0]/gu) ?? [];
  const whole = words.join("").replace(/[%\u00b0]/g, "");
  const inBrackets = parseUnit(bracketed.replace(/^(in|unix|epoch) | since.*/gi, ""));

  const exact = EXACT_NAMES.get(whole);
  const ownUnit = exact === "t" && whole.endsWith("ms") ? "ms" : UNITS.get(/[%\u00b0]/.exec(before)?.[0] ?? "");
  if (exact) return { text, name: whole, field: exact, rank: EXACT, unit: inBrackets ?? ownUnit };

  // The unit may be the last word, as in `time_us`, or be joined to the name, as in `xmm`.
  const joined = /^(.{1,}?)(ms|us|ns|sec|px|mm|cm|deg|rad)$/.exec(whole);
  const readings: [words: string[], unit?: string][] = [
    [words.slice(0, words.at(-2) === "in" ? -2 : -1), UNITS.get(words.at(-1) ?? "")],
    [[joined?.[1] ?? ""], UNITS.get(joined?.[2] ?? "")],
  ];
  for (const [rest, unit] of [...readings.filter(([, unit]) => unit), [words] as const]) {
    const meaning = meaningOf(rest);
    if (meaning) return { text, name: rest.join(""), ...meaning, unit: inBrackets ?? unit };
  }
  const unit = UNITS.get(whole);
  if (unit && /^[mun]?s$/.test(unit) && whole !== "s") return { text, name: whole, field: "t", rank: VAGUE, unit };
  return { text, name: whole, rank: Infinity, unit: inBrackets ?? readings[0][1] };
}

/** The usual spelling of a unit, which may stand in brackets. */
export function parseUnit(text: string): string | undefined {
  return UNITS.get(text.toLowerCase().replace(/[\s()[\]]/g, ""));
}

function meaningOf(words: readonly string[]): Pick<Heading, "field" | "rank" | "prefix"> | undefined {
  const name = words.join("");
  const dom = DOM_PREFIXES.findIndex((prefix) => name === `${prefix}x` || name === `${prefix}y`);
  if (dom >= 0) return { field: name.at(-1), rank: USUAL + 1 + dom };
  const known = NAMES.find(([, pattern]) => pattern.test(name));
  if (known) return { field: known[0], rank: known[2] };

  const axis = words.findIndex((word) => word === "x" || word === "y");
  const prefix = words.filter((_, index) => index !== axis).join("");
  if (axis >= 0 && !NOT_POSITION.test(prefix)) return { field: words[axis], rank: VAGUE, prefix };
}
