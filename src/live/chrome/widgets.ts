// The controls that several panels have.
import type { KeyInput } from "../../input/types.ts";
import { clamp } from "../../render/color.ts";
import type { Rect } from "../../render/tiles/grid.ts";
import { COLORS, SIZES } from "./theme.ts";
import { rect, type Ui } from "./ui.ts";

/** The height of a panel's heading. */
export const HEADING = 34;

/** How many rows each key scrolls by. */
const KEY_ROWS = new Map([["ArrowUp", -1], ["ArrowDown", 1], ["PageUp", -8], ["PageDown", 8]]);

/** Fills a panel of the dock, and gives it a heading. */
export function dockBackground(ui: Ui, title: string): void {
  ui.box(rect(0, 0, ui.width, ui.height), COLORS.panel);
  ui.box(rect(0, 0, 1, ui.height), COLORS.line);
  ui.box(rect(0, ui.height - 1, ui.width, 1), COLORS.line);
  ui.text(title.toUpperCase(), SIZES.pad, HEADING / 2 + 1, { size: 10, bold: true, color: COLORS.dim, fit: 180 });
}

/** A button that closes its dialog; a `primary` one is what Enter presses. */
export function button(ui: Ui, area: Rect, label: string, click: () => unknown, primary = false): void {
  ui.box(area, primary ? COLORS.accent : COLORS.line, 6);
  if (ui.zone(area, { click, once: true })) ui.box(area, COLORS.hover, 6);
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

/**
 * Rows of one height that scroll, by a wheel, a bar, or the drag of a pen or a finger. Only those that show are
 * painted.
 */
export class Scroller {
  #offset = 0;
  #reveal: number | undefined;

  constructor(readonly rowHeight: number) {}

  /** Brings a row into sight at the next painting. */
  reveal(index: number): void {
    this.#reveal = index;
  }

  /** Takes a key, and returns whether it was one that scrolls. */
  key({ key }: KeyInput): boolean {
    const rows = KEY_ROWS.get(key);
    if (rows) this.#offset += rows * this.rowHeight;
    return rows !== undefined;
  }

  paint<T>(ui: Ui, area: Rect, items: readonly T[], paintRow: (item: T, row: Rect) => void): void {
    if (area.height <= 0) return;
    const { rowHeight } = this;
    const total = items.length * rowHeight;
    const most = Math.max(total - area.height, 0);
    if (this.#reveal !== undefined) {
      this.#offset = clamp(this.#offset, (this.#reveal + 1) * rowHeight - area.height, this.#reveal * rowHeight);
    }
    this.#reveal = undefined;
    const offset = this.#offset = Math.round(clamp(this.#offset, 0, most));
    const scroll = (dy: number) => this.#offset = clamp(this.#offset + dy, 0, most);
    if (most) ui.zone(area, { scroll });
    ui.clipped(area, () => {
      const end = Math.min(Math.ceil((offset + area.height) / rowHeight), items.length);
      for (let index = Math.floor(offset / rowHeight); index < end; index++) {
        paintRow(items[index], rect(area.x, area.y + index * rowHeight - offset, area.width, rowHeight));
      }
    });
    if (!most) return;
    const thumb = Math.max(area.height * area.height / total, Math.min(24, area.height / 2));
    const travel = area.height - thumb;
    const track = rect(area.x + area.width - 12, area.y, 12, area.height);
    const hot = ui.zone(track, {
      scroll,
      drag: ({ y }) => this.#offset = (y * area.height - thumb / 2) / travel * most,
    });
    ui.box(rect(track.x + 5, area.y + travel * offset / most, 4, thumb), hot ? COLORS.dim : COLORS.faint, 2);
  }
}
