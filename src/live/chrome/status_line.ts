// What the window tells the user: the status line, an error, and the pen's axes.
import type { PenAxes, PenInput } from "../../input/types.ts";
import { clamp } from "../../render/color.ts";
import type { Rect } from "../../render/tiles/grid.ts";
import type { Window } from "../window.ts";
import { type PanelContent, wrapper } from "./panel.ts";
import { COLORS, SIZES } from "./theme.ts";
import { rect } from "./ui.ts";
import { Scroller } from "./widgets.ts";

const LINE = 18;
const MIN_BANNER_WIDTH = 360;
/** Each axis's label, least and greatest reading, and decimals. */
const AXES: [keyof PenAxes, string, number, number, number][] = [
  ["pressure", "Pressure", 0, 1, 3],
  ["tiltX", "Tilt x", -90, 90, 1],
  ["tiltY", "Tilt y", -90, 90, 1],
  ["rotation", "Rotation", 0, 360, 1],
  ["tangential", "Wheel", -1, 1, 2],
  ["z", "Height", 0, 1, 2],
];

/** The latest notice, and how the canvas lies. */
export function statusLine(window: Window): PanelContent {
  const facts = () => {
    const { host, view } = window;
    const turned = Math.round(view.angle) ? `     ${Math.round(view.angle)}°` : "";
    return `${Math.round(host.width)} × ${Math.round(host.height)}     ${Math.round(view.zoom * 100)}%${turned}`;
  };
  return {
    name: "status line",
    place: () => rect(0, window.height - SIZES.statusBar, window.width, SIZES.statusBar),
    state: () => [window.status.notice, facts()],
    paint(ui) {
      const style = { size: 11, color: COLORS.dim };
      ui.box(rect(0, 0, ui.width, ui.height), COLORS.panel);
      ui.box(rect(0, 0, ui.width, 1), COLORS.line);
      const taken = ui.text(facts(), ui.width - SIZES.pad, 13, { ...style, align: "right" });
      ui.text(window.status.notice, SIZES.pad, 13, { ...style, fit: ui.width - taken - 4 * SIZES.pad });
    },
  };
}

/** The latest error, over the top of the canvas. One that is too long for half of the canvas's area scrolls. */
export function errorBanner(window: Window, area: () => Rect): PanelContent {
  const list = new Scroller(LINE);
  let shown: string | undefined;
  let linesAt = wrapper("");
  let lines: string[] = [];
  return {
    name: "error",
    floating: true,
    place() {
      const [{ error }, { x, y, width: beside, height }] = [window.status, area()];
      if (!error) return undefined;
      if (error !== shown) {
        linesAt = wrapper(shown = error);
        list.reveal(0);
      }
      // In a narrow window it lies over the panels too.
      const width = beside < MIN_BANNER_WIDTH ? window.width - 2 * x : beside;
      lines = linesAt(width - 64);
      return rect(x, y - 8, width, Math.min(lines.length, Math.max(Math.floor(height / 2 / LINE), 4)) * LINE + 24);
    },
    state: () => [window.status.error],
    paint(ui) {
      const whole = rect(0, 0, ui.width, ui.height);
      const hot = ui.zone(whole, { click: () => window.status.clearError(), once: true });
      ui.box(whole, COLORS.dangerGround, 8);
      ui.outline(whole, `${COLORS.danger}80`, 8);
      list.paint(ui, rect(16, 12, ui.width - 50, Math.round(ui.height) - 24), lines, (line, { x, y }) => {
        ui.text(line, x, y + LINE / 2);
      });
      const [x, color] = [ui.width - 21, hot ? COLORS.text : COLORS.danger];
      for (const way of [-4, 4]) ui.line([[x - 4, 21 - way], [x + 4, 21 + way]], color);
    },
  };
}

/** The pen's axes as they reach the canvas. One that the pen does not report shows a dash. */
export function readout(pen: () => PenInput | undefined, area: () => Rect | undefined): PanelContent {
  const [width, height] = [236, 62 + AXES.length * 20];
  return {
    name: "read-out",
    floating: true,
    place() {
      const within = area();
      return within && rect(within.x - 8, within.y + within.height + 8 - height, width, height);
    },
    state: () => [pen()],
    paint(ui) {
      const input = pen();
      const small = { size: 11, color: COLORS.dim };
      const tool = input && (input.end === "eraser" ? "eraser" : input.tool ?? "stylus");
      ui.text(tool ?? "No pen is near", 14, 20, { bold: true });
      if (input) {
        ui.text(`${input.x.toFixed(2)}, ${input.y.toFixed(2)}`, 14, 39, small);
        ui.text(`buttons ${input.buttons ?? 0}`, width - 14, 39, { ...small, align: "right" });
      }
      AXES.forEach(([axis, label, low, high, decimals], index) => {
        const [value, y] = [input?.[axis], 61 + index * 20];
        const along = (reading: number) => 78 + 96 * clamp((reading - low) / (high - low));
        ui.text(label, 14, y, small);
        ui.text(value?.toFixed(decimals) ?? "–", width - 14, y, { size: 11, align: "right" });
        ui.box(rect(78, y - 2, 96, 4), COLORS.well, 2);
        const [from, to] = [along(0), along(value ?? 0)];
        ui.box(rect(Math.min(from, to), y - 2, Math.abs(to - from), 4), COLORS.accent, 2);
      });
    },
  };
}
