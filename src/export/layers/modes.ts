// The names that OpenRaster and Photoshop have for nibhost's blend modes.
import type { Mode } from "../../render/marks.ts";

/** The values of OpenRaster's `composite-op`. */
export const OPENRASTER_MODES: Partial<Record<Mode, string>> = {
  "normal": "svg:src-over",
  "multiply": "svg:multiply",
  "screen": "svg:screen",
  "overlay": "svg:overlay",
  "darken": "svg:darken",
  "lighten": "svg:lighten",
  "difference": "svg:difference",
  "add": "svg:plus",
  "colorize": "svg:color",
  "erase": "svg:dst-out",
  "lock-alpha": "svg:src-atop",
  "behind": "svg:dst-over",
  "pigment": "mypaint:spectral-wgm",
};

/** Photoshop's modes: the four letters that a file has, and the name that ag-psd gives them. */
export const PSD_MODES: Partial<Record<Mode, readonly [key: string, name: string]>> = {
  normal: ["norm", "normal"],
  multiply: ["mul ", "multiply"],
  screen: ["scrn", "screen"],
  overlay: ["over", "overlay"],
  darken: ["dark", "darken"],
  lighten: ["lite", "lighten"],
  difference: ["diff", "difference"],
  add: ["lddg", "linear dodge"],
  colorize: ["colr", "color"],
};

/** The modes in which a layer's own colours do not show, so that it would spoil the picture as a normal layer. */
const SHOW_NO_COLOR: readonly Mode[] = ["erase", "behind", "posterize"];

/** How a layer is written where its mode does not exist: whether it is hidden, and a notice that says so. */
export function withoutMode(format: string, mode: Mode): { hidden: boolean; notice: string } {
  const hidden = SHOW_NO_COLOR.includes(mode);
  const result = hidden ? "hidden" : "normal";
  return {
    hidden,
    notice: `${format} has no mode "${mode}", so such a layer is ${result}; the merged picture is exact`,
  };
}
