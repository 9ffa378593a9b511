// The panel of a script: its seed, a control for each param, and the export of a print.
import { basename } from "@std/path";
import { describeParam, type FullParam, fullParam, resolveParams } from "../../plugins/params.ts";
import { fromHsv, type Hsv, toColor, toCss, toHsv } from "../../render/color.ts";
import type { Rect } from "../../render/tiles/grid.ts";
import type { ScriptControls } from "../script/controls.ts";
import type { Window } from "../window.ts";
import { gradient } from "./color_picker.ts";
import type { Dialogs } from "./dialogs.ts";
import type { PanelContent } from "./panel.ts";
import { paintControl, resetButton, ROW } from "./sliders.ts";
import { TextField } from "./text_field.ts";
import { COLORS, SIZES } from "./theme.ts";
import { rect, type Ui } from "./ui.ts";
import { dockBackground, HEADING, knob, Scroller } from "./widgets.ts";

/** The heights of the part with the seed, and of that with the status and the export. */
const [SEED_HEIGHT, FOOT_HEIGHT] = [40, 76];

/** A row of the list: a param, or one of the three bars that an open colour has under it. */
interface Row {
  readonly name: string;
  readonly bar?: keyof Hsv;
}

/** The controls of a script, made from its declarations. */
export class ScriptPanel implements PanelContent {
  readonly name = "script";
  readonly #list = new Scroller(ROW);
  /** The colour whose bars are showing. A grey has no hue of its own, so the one that it came from is kept. */
  #open: { name: string; hsv: Hsv; value: string } | undefined;

  constructor(
    readonly window: Window,
    readonly controls: ScriptControls,
    readonly place: PanelContent["place"],
    readonly dialogs: () => Dialogs,
  ) {}

  state(): unknown[] {
    const { settings, info, status, dpi } = this.controls;
    return [settings, JSON.stringify(info), status, dpi];
  }

  remember(): () => void {
    const { params } = this.controls.settings;
    return () => this.controls.setParams(params);
  }

  paint(ui: Ui): void {
    const { controls, controls: { info, params } } = this;
    const width = ui.width - 2 * SIZES.pad;
    dockBackground(ui, info.title ?? basename(controls.path));
    if (controls.hasChanges) resetButton(ui, () => controls.setParams({}));
    this.#paintSeed(ui, rect(SIZES.pad, HEADING + 2, width, ROW - 5));

    const top = HEADING + SEED_HEIGHT;
    const bars = (name: string) => name === this.#open?.name && isColor(params[name]) ? ["h", "s", "v"] as const : [];
    const rows = Object.keys(params).flatMap((name): Row[] => [{ name }, ...bars(name).map((bar) => ({ name, bar }))]);
    if (!rows.length) ui.text("This script has no params", SIZES.pad, top + 12, { color: COLORS.faint });
    this.#list.paint(ui, rect(1, top, ui.width - 1, ui.height - top - FOOT_HEIGHT), rows, ({ name, bar }, { y }) => {
      const area = rect(SIZES.pad, y + 2, width, ROW - 5);
      if (bar) this.#paintBar(ui, area, name, String(params[name]), bar);
      else this.#paintParam(ui, area, name, fullParam(info.specs[name]), params[name]);
    });
    this.#paintFoot(ui, rect(SIZES.pad, ui.height - FOOT_HEIGHT, width, FOOT_HEIGHT));
  }

  #paintSeed(ui: Ui, { x, y, width, height }: Rect): void {
    const { controls } = this;
    const run = (action: string) => () => this.window.actions.trigger(`script.${action}-seed`);
    const middle = y + height / 2;
    for (const [left, way, action] of [[x, -1, "previous"], [x + width - 98, 1, "next"]] as const) {
      well(ui, rect(left, y, 26, height), run(action));
      const centre = left + 13;
      ui.line(
        [[centre - 2 * way, middle - 4], [centre + 2 * way, middle], [centre - 2 * way, middle + 4]],
        COLORS.text,
      );
    }
    const seed = String(controls.settings.seed);
    well(ui, rect(x + 30, y, width - 132, height), async () => {
      const text = await this.#askForText("Seed", "A number, or any text", seed);
      if (text) controls.setSeed(`${Number(text)}` === text && Number.isFinite(Number(text)) ? Number(text) : text);
    });
    ui.text("seed", x + 39, middle, { color: COLORS.dim });
    ui.text(seed, x + width - 111, middle, { align: "right", fit: width - 186 });
    well(ui, rect(x + width - 68, y, 68, height), run("random"));
    ui.text("Random", x + width - 34, middle, { align: "center" });
  }

  #paintParam(ui: Ui, area: Rect, name: string, spec: FullParam, value: FullParam["default"]): void {
    const { controls, window } = this;
    const type = async () => {
      const text = await this.#askForText(name, spec.help ?? hintFor(spec), String(value));
      if (text === undefined) return;
      controls.setParam(name, resolveParams({ [name]: spec }, { [name]: text }, ["script", controls.path])[name]);
    };
    const enter = () => spec.help && window.notice(`${name}: ${spec.help}`);
    const hasSwatch = !spec.choices && isColor(spec.default) && isColor(value);
    const row = hasSwatch ? { ...area, width: area.width - 40 } : area;
    paintControl(ui, row, name, spec, value, { set: (value) => controls.setParam(name, value), enter, type });
    if (!hasSwatch) return;
    const swatch = rect(area.x + area.width - 36, area.y, 36, area.height);
    const isOpen = this.#open?.name === name;
    const click = () => this.#open = isOpen ? undefined : { name, hsv: toHsv(toColor(value)), value };
    const hot = ui.zone(swatch, { enter, click });
    ui.box(swatch, toCss(value), 5);
    ui.outline(swatch, hot || isOpen ? "white" : "#ffffff24", 5);
  }

  #paintBar(ui: Ui, { x, y, width, height }: Rect, name: string, value: string, bar: keyof Hsv): void {
    const color = toColor(value);
    if (this.#open!.value !== value) this.#open = { name, hsv: toHsv(color), value };
    const { hsv } = this.#open!;
    const most = bar === "h" ? 360 : 1;
    const at = (share: number) => ({ ...hsv, ...bar === "h" && { s: 1, v: 1 }, [bar]: share * most });
    const stops = Array.from({ length: 7 }, (_, i) => toCss(fromHsv(at(i / 6))));
    const track = rect(x + 9, y + height / 2 - 5, width - 18, 10);
    ui.box(track, gradient(ui, track, stops), 5);
    ui.zone({ ...track, y, height }, {
      drag: ({ x: share }) => {
        const changed = { ...this.#open!.hsv, [bar]: share * most };
        this.#open = { name, hsv: changed, value: toCss(fromHsv(changed, color.a)) };
        this.controls.setParam(name, this.#open.value);
      },
    });
    knob(ui, track.x + track.width * hsv[bar] / most, y + height / 2, toCss(fromHsv(at(hsv[bar] / most))));
  }

  #paintFoot(ui: Ui, { x, y, width }: Rect): void {
    const { controls, controls: { status, dpi, dpiChoices }, window } = this;
    const percent = status.share ? ` ${Math.floor(status.share * 100)}%` : "";
    ui.box(rect(1, y, ui.width - 1, 1), COLORS.line);
    if (status.share) ui.box(rect(1, y, (ui.width - 1) * status.share, 2), COLORS.accent);
    ui.text(status.text + percent, x, y + 18, {
      size: 11,
      color: status.share === undefined ? COLORS.dim : COLORS.accent,
    });

    well(
      ui,
      rect(x, y + 34, 84, 30),
      () => controls.dpi = dpiChoices[(dpiChoices.indexOf(dpi) + 1) % dpiChoices.length],
    );
    ui.text(`${dpi} dpi`, x + 42, y + 49, { align: "center" });
    const button = rect(x + 90, y + 34, width - 90, 30);
    ui.box(button, COLORS.accent, 6);
    const click = () => window.actions.trigger("script.export");
    if (ui.zone(button, { click, once: true })) ui.box(button, COLORS.hover, 6);
    ui.text("Export for print…", button.x + button.width / 2, y + 49, { align: "center", color: "white" });
  }

  /** Returns the text that the user types in place of some other, unless they cancel. */
  async #askForText(title: string, hint: string, text: string): Promise<string | undefined> {
    const field = new TextField(this.window);
    field.text = text;
    field.selectAll();
    const answer = await this.dialogs().show(title, {
      width: 340,
      heightAt: () => 54,
      state: () => [field.revision],
      key: (input) => field.type(input),
      paint(ui, { x, y, width }) {
        ui.text(hint, x, y + 6, { color: COLORS.dim, fit: width });
        field.paint(ui, rect(x, y + 24, width, 30), true);
      },
    }, ["Cancel", "Set"]);
    return answer === "Set" ? field.text : undefined;
  }
}

function hintFor(spec: FullParam): string {
  if (typeof spec.default !== "string") return `It takes ${describeParam(spec)}`;
  return isColor(spec.default) ? "Any CSS colour" : "Any text";
}

/** A small, dark button. */
function well(ui: Ui, area: Rect, click: () => unknown): void {
  ui.box(area, COLORS.well, 5);
  if (ui.zone(area, { click })) ui.box(area, COLORS.hover, 5);
}

/**
 * Whether a value is a CSS colour. Hexadecimal digits count only after a `#`, since `face` and `2024` are words too.
 */
function isColor(value: unknown): value is string {
  try {
    return typeof value === "string" && !/^[\da-f]+$/i.test(value) && Boolean(toColor(value));
  } catch {
    return false;
  }
}
