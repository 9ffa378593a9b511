import { type FullParam, fullParam, type ParamValue } from "../../plugins/params.ts";
import { clamp } from "../../render/color.ts";
import type { Rect } from "../../render/tiles/grid.ts";
import type { Window } from "../window.ts";
import type { PanelContent } from "./panel.ts";
import { COLORS, SIZES } from "./theme.ts";
import { rect, type Ui } from "./ui.ts";
import { dockBackground, HEADING, Scroller } from "./widgets.ts";

/** The height of one param's control, with the space around it. */
export const ROW = 30;

/** What a control does. */
export interface ControlHandlers {
  set(value: ParamValue): unknown;
  /** The pointer has come into it. */
  enter(): unknown;
  /** Lets the user type the value: on a double click for a number, and on a click for free text. */
  type?(): unknown;
}

/** The height that the chosen brush's params need. */
export function slidersHeight({ host }: Window): number {
  return HEADING + Math.max(Object.keys(host.brush.specs).length, 1) * ROW + 10;
}

/** A control for each param of the chosen brush, made from its declaration. */
export function sliders(window: Window, place: PanelContent["place"]): PanelContent {
  const list = new Scroller(ROW);

  function paint(ui: Ui): void {
    const { document } = window;
    const { key, specs: declarations, params } = window.host.brush;
    dockBackground(ui, key.split("/").at(-1)!.replace(/\.preset\.json$/, ""));
    if (Object.keys(document.brush.params).length) {
      resetButton(ui, () => document.apply({ ...document.brush, params: {} }));
    }
    const specs = Object.entries(declarations);
    if (!specs.length) ui.text("This brush has no params", SIZES.pad, HEADING + 12, { color: COLORS.faint });
    list.paint(ui, rect(1, HEADING, ui.width - 1, ui.height - HEADING - 8), specs, ([name, declared], row) => {
      const spec = fullParam(declared);
      const area = rect(SIZES.pad, row.y + 2, ui.width - 2 * SIZES.pad, ROW - 5);
      const set = (value: ParamValue) => document.setParam(name, value);
      const enter = () => spec.help && window.notice(`${name}: ${spec.help}`);
      paintControl(ui, area, name, spec, params[name], { set, enter });
    });
  }

  function remember() {
    const { document, document: { brush } } = window;
    return () => document === window.document && document.brush.key === brush.key && document.apply(brush);
  }

  // Each choice of a brush or a param makes a new `params` object.
  return { name: "sliders", place, state: () => [window.host.tools.params], paint, remember };
}

/** The word Reset, at the right of a panel's heading. */
export function resetButton(ui: Ui, click: () => unknown): void {
  const color = ui.zone(rect(ui.width - 70, 4, 66, 26), { click }) ? COLORS.text : COLORS.accent;
  ui.text("Reset", ui.width - SIZES.pad, HEADING / 2 + 1, { align: "right", size: 11, color });
}

/** A slider's range, and an exponent that gives small values more of its length if the default is small. */
function sliderScale({ default: usual, min, max }: FullParam): { low: number; high: number; power: number } {
  const middle = usual as number;
  const reach = Math.abs(middle) * 3 || 1;
  const low = min ?? Math.min(middle < 0 ? middle - reach : 0, (max ?? Infinity) - reach);
  const high = max ?? middle + reach;
  return { low, high, power: high - low > 20 && (middle - low) / (high - low) < 0.15 ? 3 : 1 };
}

/** The decimals that give a short range a hundred steps or more. */
function smallDigits(range: number): number {
  return clamp(2 - Math.floor(Math.log10(range)), 3, 12);
}

/** A slider, a switch, or a value that a click changes, as suits a param. */
export function paintControl(
  ui: Ui,
  area: Rect,
  name: string,
  spec: FullParam,
  value: ParamValue,
  { set, enter, type }: ControlHandlers,
): void {
  const [right, middle] = [area.x + area.width - 9, area.y + area.height / 2];
  let hot;
  ui.box(area, COLORS.well, 5);
  if (typeof value === "number") {
    const { low, high, power } = sliderScale(spec);
    const digits = spec.integer ? 0 : high - low > 20 ? 1 : high - low > 2 ? 2 : smallDigits(high - low);
    const at = (share: number) => clamp(Number((low + (high - low) * share ** power).toFixed(digits)), low, high);
    hot = ui.zone(area, { enter, drag: ({ x }) => set(at(x)), click: type && ((clicks) => clicks > 1 && type()) });
    const share = clamp((value - low) / (high - low) || 0) ** (1 / power);
    ui.context.save();
    ui.context.clip();
    ui.box({ ...area, width: area.width * share }, "#33507f");
    ui.context.restore();
  } else {
    const choices: readonly ParamValue[] = typeof value === "boolean" ? [false, true] : spec.choices ?? [value];
    const next = () => set(choices[(choices.indexOf(value) + 1) % choices.length]);
    const typed = typeof value === "string" && !spec.choices && type;
    hot = ui.zone(area, typed ? { enter, click: typed, once: true } : { enter, click: next });
  }
  if (hot) ui.box(area, COLORS.hover, 5);

  let taken = 26;
  if (typeof value === "boolean") {
    ui.box(rect(right - 26, middle - 7, 26, 14), value ? COLORS.accent : COLORS.faint, 7);
    ui.box(rect(right - (value ? 12 : 24), middle - 5, 10, 10), "white", 5);
  } else {
    const text = typeof value === "number" ? `${Number(value.toPrecision(4))}` : value;
    // A pair of arrows tells a choice from free text.
    const arrows = spec.choices ? 13 : 0;
    for (const way of arrows ? [-1, 1] : []) {
      const [base, tip] = [middle + 2 * way, middle + 5 * way];
      ui.line([[right - 6, base], [right - 3, tip], [right, base]], COLORS.dim, 1.2);
    }
    taken = arrows + ui.text(text, right - arrows, middle, { align: "right", fit: 110 });
  }
  ui.text(name.replaceAll("_", " "), area.x + 9, middle, { fit: area.width - taken - 28 });
}
