import type { KeyInput } from "../../input/types.ts";
import type { Rect } from "../../render/tiles/grid.ts";
import type { Action } from "../actions.ts";
import type { Window } from "../window.ts";
import { Modal } from "./modal.ts";
import { Panel, textMeasurer } from "./panel.ts";
import { COLORS, SIZES } from "./theme.ts";
import { rect, type Ui } from "./ui.ts";
import { Scroller } from "./widgets.ts";

const ROW = 26;
const INSET = 6;

/** The menu bar and the menu that is open, made from the table of actions. */
export class Menus {
  /** From the bottom up. */
  readonly panels: Panel[];
  readonly #modal: Modal;
  readonly #list = new Scroller(ROW);
  #open: string | undefined;
  /** The action that Enter would run. */
  #current: Action | undefined;

  constructor(readonly window: Window) {
    this.#modal = new Modal(window, "behind the menu", () => this.show(undefined));
    const bar = new Panel(window, {
      name: "menu bar",
      place: () => rect(0, 0, this.window.width, SIZES.menuBar),
      state:
        () => [this.#open, [...this.#titles().keys()].join(), this.window.document.path, this.window.document.unsaved],
      paint: (ui) => this.#paintBar(ui),
    });
    const menu = new Panel(window, {
      name: "menu",
      floating: true,
      place: () => this.#place(),
      state: () => [this.#open, this.#current, this.#rows().map(describeRow).join()],
      paint: (ui) => this.#paintMenu(ui),
      key: (input) => this.#key(input),
    });
    this.panels = [bar, menu];
  }

  /** Opens a menu by its title; with none, closes the one that is open. */
  show(title: string | undefined): void {
    [this.#open, this.#current] = [title, undefined];
    this.#list.reveal(0);
    this.#modal.hold(title ? this.panels[1] : undefined);
  }

  /** Each menu's place in the bar. Help is last, whatever is added. */
  #titles(): Map<string, Rect> {
    const titles = new Set([...this.window.actions].flatMap(({ menu }) => menu?.split("/")[0] ?? []));
    if (titles.delete("Help")) titles.add("Help");
    let x = INSET;
    return new Map([...titles].map((title) => {
      const width = 20 + 7 * title.length;
      return [title, rect((x += width) - width, 0, width, SIZES.menuBar)];
    }));
  }

  /** The open menu's actions, under their headings. */
  #rows(): (Action | string)[] {
    const actions = [...this.window.actions].filter(({ menu }) => menu?.split("/")[0] === this.#open);
    return [...Map.groupBy(actions, ({ menu }) => menu!.split("/")[1])]
      .flatMap(([heading, group]) => heading ? [heading, ...group] : group);
  }

  #place(): Rect | undefined {
    const title = this.#open && this.#titles().get(this.#open);
    if (!title) return undefined;
    const rows = this.#rows();
    const widths = rows.map((row) =>
      textMeasurer.measure(typeof row === "string" ? row : row.label + (row.shortcut ?? ""))
    );
    const width = Math.min(Math.ceil(Math.max(...widths, 110)) + 84, this.window.width);
    const height = Math.min(rows.length * ROW + 2 * INSET, this.window.height - SIZES.menuBar - INSET);
    const x = Math.max(Math.min(title.x, this.window.width - width), 0);
    return rect(x, SIZES.menuBar + 2, width, height);
  }

  #run(action: Action): void {
    this.show(undefined);
    this.window.actions.trigger(action.id);
  }

  #key(input: KeyInput): boolean {
    const step = <T>(list: T[], from: T | undefined, way: number) =>
      list.at((from === undefined ? Math.min(way, 0) : list.indexOf(from) + way) % list.length);
    const usable = this.#rows().filter((row): row is Action => typeof row !== "string" && row.enabled?.() !== false);
    const way = input.key === "ArrowUp" || input.key === "ArrowLeft" ? -1 : 1;
    const chosen = input.key === "Enter" ? this.#current : this.window.actions.forKey(input);
    if (input.key === "Escape" || input.key === "F10") this.show(undefined);
    else if (/^Arrow(Up|Down)$/.test(input.key)) {
      this.#current = step(usable, this.#current, way);
      if (this.#current) this.#list.reveal(this.#rows().indexOf(this.#current));
    } else if (input.key.startsWith("Arrow")) this.show(step([...this.#titles().keys()], this.#open, way));
    else if (chosen) this.#run(chosen);
    return true;
  }

  #paintBar(ui: Ui): void {
    ui.box(rect(0, 0, ui.width, ui.height), COLORS.panel);
    ui.box(rect(0, ui.height - 1, ui.width, 1), COLORS.line);
    let end = 0;
    for (const [title, area] of this.#titles()) {
      const hot = ui.zone(area, {
        // A title that the pointer slid onto is open already, so a click only ever opens.
        click: () => this.show(title),
        enter: () => this.#open && this.show(title),
      });
      if (hot || title === this.#open) ui.box(rect(area.x, 4, area.width, 23), hot ? COLORS.hover : COLORS.line, 5);
      ui.text(title, area.x + area.width / 2, 15, { align: "center", fit: area.width - 4 });
      end = area.x + area.width;
    }
    const { path, unsaved } = this.window.document;
    const name = `${path?.split(/[\\/]/).at(-1) ?? this.window.options.title ?? "Untitled"}${unsaved ? "  •" : ""}`;
    ui.text(name, ui.width - SIZES.pad, 15, { align: "right", color: COLORS.dim, fit: ui.width - end - 40 });
  }

  #paintMenu(ui: Ui): void {
    const rows = this.#rows();
    this.#list.paint(ui, rect(0, INSET, ui.width, Math.round(ui.height) - 2 * INSET), rows, (row, { y }) => {
      const area = rect(INSET, y, ui.width - 2 * INSET, ROW);
      const middle = area.y + ROW / 2;
      if (typeof row === "string") {
        if (row !== rows[0]) ui.box(rect(area.x + 6, area.y + 2, area.width - 12, 1), COLORS.line);
        return ui.text(row.toUpperCase(), 32, middle + 3, { size: 10, bold: true, color: COLORS.dim });
      }
      const enabled = row.enabled?.() !== false;
      if (enabled) ui.zone(area, { click: () => this.#run(row), once: true, enter: () => this.#current = row });
      const lit = row === this.#current;
      if (lit) ui.box(area, COLORS.accent, 5);
      if (row.checked?.()) {
        ui.line([[15, middle], [18, middle + 3], [24, middle - 4]], lit ? "white" : COLORS.accent, 2);
      }
      ui.text(row.label, 32, middle, { color: lit ? "white" : enabled ? COLORS.text : COLORS.faint });
      const color = lit ? "white" : enabled ? COLORS.dim : COLORS.faint;
      if (row.shortcut) ui.text(row.shortcut, ui.width - 16, middle, { align: "right", size: 11, color });
    });
  }
}

/** All of a row that may change while its menu is open. */
function describeRow(row: Action | string): string {
  return typeof row === "string" ? row : `${row.label} ${row.enabled?.()} ${row.checked?.()}`;
}
