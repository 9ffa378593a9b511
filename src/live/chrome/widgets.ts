// The controls that several panels have.
import type { KeyInput } from "../../input/types.ts";
import { clamp } from "../../render/color.ts";
import type { Rect } from "../../render/tiles/grid.ts";
import { COLORS, SIZES } from "./theme.ts";
import { rect, type Ui } from "./ui.ts";

/** The height of a panel's heading. */
export const HEADING = 34;

/** Fills a panel of the dock, and gives it a heading. */
export function dockBackground(ui: Ui, title: string): void {
  ui.box(rect(0, 0, ui.width, ui.height), COLORS.panel);
  ui.box(rect(0, 0, 1, ui.height), COLORS.line);
  ui.box(rect(0, ui.height - 1, ui.width, 1), COLORS.line);
  ui.text(title.toUpperCase(), SIZES.pad, HEADING / 2 + 1, { size: 10, bold: true, color: COLORS.dim, fit: 180 });
}

/** A button; a `primary` one is what Enter presses. */
export function button(ui: Ui, area: Rect, label: string, click: () => unknown, primary = false): void {
  ui.box(area, primary ? COLORS.accent : COLORS.line, 6);
  if (ui.zone(area, { click })) ui.box(area, COLORS.hover, 6);
  const color = primary ? "white" : COLORS.text;
  ui.text(label, area.x + area.width / 2, area.y + area.height / 2, { align: "center", color });
}

/** A round handle. */
export function knob(ui: Ui, x: number, y: number, fill: string, radius = 7): void {
  const circle = (reach: number) => rect(x - reach, y - reach, 2 * reach, 2 * reach);
  ui.box(circle(radius + 1), "#00000066", radius + 1);
  ui.box(circle(radius), "white", radius);
  ui.box(circle(radius - 2), fill, radius);
}

/** A line of text that is typed at its end. */
export class TextField {
  /** Whether the next character replaces all of it. */
  selected = false;

  constructor(public text = "") {}

  /** Takes a key, and says whether it was one for typing. */
  type({ key, modifiers = [] }: KeyInput): boolean {
    const command = modifiers.includes("ctrl") || modifiers.includes("meta");
    if (key === "Backspace") this.text = command || this.selected ? "" : [...this.text].slice(0, -1).join("");
    else if ([...key].length === 1 && !command) this.text = (this.selected ? "" : this.text) + key;
    else if (key !== "End" && key !== "ArrowRight") return false;
    this.selected = false;
    return true;
  }

  paint(ui: Ui, area: Rect, focused: boolean, hint = ""): void {
    const middle = area.y + area.height / 2;
    ui.box(area, COLORS.well, 5);
    ui.outline(area, focused ? COLORS.accent : COLORS.line, 5);
    ui.clipped(rect(area.x + 4, area.y, area.width - 8, area.height), () => {
      const width = ui.measure(this.text);
      const x = Math.min(area.x + 8, area.x + area.width - 10 - width);
      if (this.selected) ui.box(rect(x - 1, middle - 9, width + 2, 18), COLORS.chosen, 2);
      ui.text(this.text || (focused ? "" : hint), x, middle, { color: this.text ? COLORS.text : COLORS.faint });
      if (focused) ui.box(rect(Math.round(x + width + 1), middle - 7, 1, 14), COLORS.text);
    });
  }
}

/** Rows of one height that scroll, by a wheel or by a bar. Only those that show are painted. */
export class Scroller {
  #offset = 0;
  #reveal: number | undefined;

  constructor(readonly rowHeight: number) {}

  /** Brings a row into sight at the next painting. */
  reveal(index: number): void {
    this.#reveal = index;
  }

  paint<T>(ui: Ui, area: Rect, items: readonly T[], paintRow: (item: T, row: Rect) => void): void {
    const { rowHeight } = this;
    const total = items.length * rowHeight;
    const most = Math.max(total - area.height, 0);
    if (this.#reveal !== undefined) {
      this.#offset = clamp(this.#offset, (this.#reveal + 1) * rowHeight - area.height, this.#reveal * rowHeight);
    }
    this.#reveal = undefined;
    const offset = this.#offset = Math.round(clamp(this.#offset, 0, most));
    ui.zone(area, { wheel: (dy) => this.#offset += dy });
    ui.clipped(area, () => {
      const end = Math.min(Math.ceil((offset + area.height) / rowHeight), items.length);
      for (let index = Math.floor(offset / rowHeight); index < end; index++) {
        paintRow(items[index], rect(area.x, area.y + index * rowHeight - offset, area.width, rowHeight));
      }
    });
    if (!most) return;
    const thumb = Math.max(area.height * area.height / total, 24);
    const travel = area.height - thumb;
    const track = rect(area.x + area.width - 12, area.y, 12, area.height);
    const hot = ui.zone(track, { drag: ({ y }) => this.#offset = (y * area.height - thumb / 2) / travel * most });
    ui.box(rect(track.x + 5, area.y + travel * offset / most, 4, thumb), hot ? COLORS.dim : COLORS.faint, 2);
  }
}
