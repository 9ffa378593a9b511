// The flags that say how a plot is written.
import type { PlotOptions } from "../../export/plotter/options.ts";
import type { Call, Flag } from "../command.ts";

/** The flags of a command that can write a plot. */
export const PLOT_FLAGS: Record<string, Flag> = {
  plotter: { help: "Write an SVG of centre lines in millimetres, with a layer for each colour" },
  pens: { value: "COLORS", help: "The colours of a plot's pens 1, 2 and so on, such as black,red" },
  feed: { value: "N", help: "A plot's speed of drawing, in millimetres a minute (3000)" },
  origin: { value: "PLACE", help: "The machine's 0,0: lower-left, another corner or center; or the lower left's X,Y" },
  "flip-y": { help: "The machine's Y grows down the page" },
  "pen-up": { value: "GCODE", repeat: true, help: "A line of G-code that lifts the pen (G0 Z5)" },
  "pen-down": { value: "GCODE", repeat: true, help: "A line of G-code that lowers the pen (G0 Z0)" },
  "pen-change": { value: "GCODE", repeat: true, help: "A line of G-code before each colour; {pen} is its number (M0)" },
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
