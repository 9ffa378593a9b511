// The flags that say how a plot is written.
import type { PlotOptions } from "../../export/plotter/options.ts";
import type { Call, Flag } from "../command.ts";

/** The flags of a command that can write a plot. */
export const PLOT_FLAGS: Record<string, Flag> = {
  plotter: { help: "Write an SVG of centre lines in millimetres, with a layer for each colour" },
  pens: { value: "COLORS", help: "The colours of pens 1, 2 and so on, such as black,red" },
  feed: { value: "N", help: "The drawing speed, in millimetres per minute (default: 3000)" },
  origin: {
    value: "PLACE",
    help: "The plotter's origin: lower-left, another corner or center; or the X,Y of the page's lower left corner",
  },
  "flip-y": { help: "Make Y increase down the page" },
  "pen-up": { value: "GCODE", repeat: true, help: "A line of G-code that lifts the pen (default: G0 Z5)" },
  "pen-down": { value: "GCODE", repeat: true, help: "A line of G-code that lowers the pen (default: G0 Z0)" },
  "pen-change": {
    value: "GCODE",
    repeat: true,
    help: "A line of G-code to run before each colour; {pen} is the pen's number (default: M0)",
  },
};

/** The options that those flags give. `checkSaveOptions` checks them. */
export function plotOptionsOf(call: Call): PlotOptions {
  const command = (flag: string) => call.has(flag) ? call.list(flag).join("\n") : undefined;
  const origin = call.text("origin");
  const offset = origin?.split(",").map((part) => part.trim() ? Number(part) : NaN);
  return {
    plotter: call.has("plotter"),
    // The commas inside rgb(...) do not part two pens.
    pens: call.text("pens")?.split(/,(?![^(]*\))/).map((color) => color.trim()),
    feed: call.positive("feed"),
    origin: (offset?.every(Number.isFinite) ? offset : origin) as PlotOptions["origin"],
    flipY: call.has("flip-y"),
    penUp: command("pen-up"),
    penDown: command("pen-down"),
    penChange: command("pen-change"),
  };
}
