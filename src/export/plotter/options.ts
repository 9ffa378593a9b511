// The settings of a plot, and their checks. Every command that saves loads this, so it imports no plotting code.
import { type ColorLike, toColor, toCss } from "../../render/color.ts";
import { RenderError } from "../../render/errors.ts";

/** How a plot is written: as G-code, as HPGL, or as SVG for a plotter. */
export interface PlotOptions {
  /** For SVG: whether to write centre lines for a pen plotter in place of the picture. `pens` implies it. */
  plotter?: boolean;
  /** The colours of pens 1, 2 and so on. Other colours get the next numbers, in the order of first use. */
  pens?: readonly ColorLike[];
  /** The speed of drawing, in millimetres a minute; 3000 by default. HPGL sets a speed only if this is given. */
  feed?: number;
  /**
   * For G-code and HPGL: the point of the page that is the machine's 0,0; `lower-left` by default. Or the machine's
   * position, in millimetres, at the page's lower left corner.
   */
  origin?: "lower-left" | "lower-right" | "upper-left" | "upper-right" | "center" | readonly [x: number, y: number];
  /** For G-code and HPGL: whether the machine's Y grows down the page, and not up it. */
  flipY?: boolean;
  /** The G-code that lifts the pen, on one line or several; `G0 Z5` by default. */
  penUp?: string;
  /** The G-code that lowers the pen; `G0 Z0` by default. */
  penDown?: string;
  /** The G-code before each colour, in which `{pen}` stands for the pen's number; `M0`, a pause, by default. */
  penChange?: string;
}

/** Where each named origin is, as shares of the page's width and height from its upper left. */
export const ORIGINS = {
  "lower-left": [0, 1],
  "lower-right": [1, 1],
  "upper-left": [0, 0],
  "upper-right": [1, 0],
  center: [0.5, 0.5],
} as const;

const MAX_FEED = 1e6;
const MAX_ORIGIN = 1e5;

/** What each option is called in an error, and the formats that have a use for it. */
const USES: Record<keyof PlotOptions, readonly [what: string, formats: readonly string[]]> = {
  plotter: ["for a plotter", ["svg", "gcode", "hpgl"]],
  pens: ["with pens", ["svg", "gcode", "hpgl"]],
  feed: ["with a feed", ["svg", "gcode", "hpgl"]],
  origin: ["with an origin", ["gcode", "hpgl"]],
  flipY: ["with Y flipped", ["gcode", "hpgl"]],
  penUp: ["with a pen-up command", ["gcode"]],
  penDown: ["with a pen-down command", ["gcode"]],
  penChange: ["with a pen-change command", ["gcode"]],
};

/** Whether a file of some format is a plot, and not a picture. */
export function isPlot(format: string, { plotter, pens }: PlotOptions): boolean {
  return format === "svg" ? Boolean(plotter || pens) : USES.plotter[1].includes(format);
}

/** The name of the pen that draws a colour: its hex code, without opacity. */
export function penColor(color: ColorLike): string {
  return toCss({ ...toColor(color), a: 1 });
}

/** Throws unless a plot's options are sound, and suit a file's format. */
export function checkPlotOptions(path: string, format: string, options: PlotOptions): void {
  for (const [name, [what, formats]] of Object.entries(USES)) {
    const value = options[name as keyof PlotOptions];
    if (value === undefined || value === false || formats.includes(format)) continue;
    throw new RenderError(`Cannot write ${path} ${what}; use ${formats.map((name) => `.${name}`).join(" or ")}`);
  }
  const { pens = [], feed, origin = "lower-left", penUp = "", penDown = "", penChange = "" } = options;
  checkPens(pens);
  if (feed !== undefined && !(typeof feed === "number" && feed >= 1 && feed <= MAX_FEED)) {
    throw new RenderError(`The feed takes 1 to 1,000,000 millimetres a minute, not ${feed}`);
  }
  if (feed !== undefined && !isPlot(format, options)) {
    throw new RenderError(`Cannot write ${path} with a feed, since it is not a plot; add --plotter`);
  }
  const isOffset = (value: unknown) => typeof value === "number" && Math.abs(value) <= MAX_ORIGIN;
  if (Array.isArray(origin) ? origin.length !== 2 || !origin.every(isOffset) : !Object.hasOwn(ORIGINS, `${origin}`)) {
    throw new RenderError(
      `The origin takes ${Object.keys(ORIGINS).join(", ")}, or X,Y in millimetres, not "${origin}"`,
    );
  }
  for (const command of [penUp, penDown, penChange]) {
    if (typeof command !== "string") {
      throw new RenderError(`A pen's command is G-code such as "M3 S90", not ${command}`);
    }
  }
}

function checkPens(pens: readonly ColorLike[]): void {
  if (!Array.isArray(pens)) {
    throw new RenderError(`The pens are a list of colours such as ["black", "red"], not ${pens}`);
  }
  const colors = pens.map(penColor);
  const second = colors.findIndex((color, i) => colors.indexOf(color) < i);
  if (second < 0) return;
  const first = colors.indexOf(colors[second]);
  throw new RenderError(`Pens ${first + 1} and ${second + 1} are both ${colors[first]}; give each its own colour`);
}
