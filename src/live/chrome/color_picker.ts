import { type Color, fromHsv, type Hsv, toColor, toCss, toHsv } from "../../render/color.ts";
import type { Rect } from "../../render/tiles/grid.ts";
import type { Window } from "../window.ts";
import type { PanelContent } from "./panel.ts";
import { COLORS, SIZES } from "./theme.ts";
import { rect, type Ui } from "./ui.ts";
import { dockBackground, HEADING, knob } from "./widgets.ts";

/** The picker's height, and the least that it shrinks to in a short window. */
export const PICKER_HEIGHT = { usual: 226, min: 146 } as const;

const PALETTE = "#1b1b1f #ffffff #d7263d #f28123 #f5c518 #3f9d5b #1b998b #2a6fdb #6c4ab6 #7b4b2a".split(" ");

/** A square of saturation and value, bars of hue and opacity, and a few paints. */
export function colorPicker(window: Window, place: PanelContent["place"]): PanelContent {
  // A grey has no hue of its own, so the picker remembers the one that it came from.
  let hsv: Hsv;
  let shown = "";
  const choose = (color: Color) => window.document.apply({ do: "color", color });
  const adjust = (change: Partial<Hsv>, alpha = window.host.color.a) => {
    const color = fromHsv(hsv = { ...hsv, ...change }, alpha);
    shown = toCss(color);
    return choose(color);
  };

  function paint(ui: Ui): void {
    const { color } = window.host;
    if (toCss(color) !== shown) [hsv, shown] = [toHsv(color), toCss(color)];
    const [solid, pure] = [toCss({ ...color, a: 1 }), toCss(fromHsv({ h: hsv.h, s: 1, v: 1 }))];
    const [left, width] = [SIZES.pad, ui.width - 2 * SIZES.pad];
    dockBackground(ui, "Colour");
    ui.text(shown, left + width, HEADING / 2 + 1, { align: "right", color: COLORS.dim, size: 11 });

    const bottom = Math.min(Math.round(ui.height), PICKER_HEIGHT.usual);
    const square = rect(left, HEADING, width, bottom - 122);
    ui.box(square, gradient(ui, square, ["white", pure]), 6);
    ui.box(square, gradient(ui, square, ["#00000000", "black"], true), 5);
    ui.zone(square, { drag: ({ x, y }) => adjust({ s: x, v: 1 - y }) });
    knob(ui, left + hsv.s * width, square.y + (1 - hsv.v) * square.height, solid);

    const bar = (y: number, stops: string[], share: number, fill: string, drag: (share: number) => unknown) => {
      const area = rect(left, y, width, 10);
      ui.box(area, gradient(ui, area, stops), 5);
      ui.zone(rect(left, y - 5, width, 20), { drag: ({ x }) => drag(x) });
      knob(ui, left + share * width, y + 5, fill);
    };
    const hues = [0, 60, 120, 180, 240, 300, 360].map((h) => toCss(fromHsv({ h, s: 1, v: 1 })));
    bar(bottom - 76, hues, hsv.h / 360, pure, (share) => adjust({ h: share * 360 }));
    ui.box(rect(left, bottom - 55, width, 10), COLORS.faint, 5);
    bar(bottom - 55, [`${solid}00`, solid], color.a, solid, (share) => adjust({}, share));

    PALETTE.forEach((paint, index) => {
      const area = rect(Math.round(left + index * (width - 20) / (PALETTE.length - 1)), bottom - 33, 20, 20);
      const hot = ui.zone(area, { click: () => choose({ ...toColor(paint), a: color.a }) });
      ui.box(area, paint, 5);
      ui.outline(area, hot || paint === solid ? "white" : "#ffffff24", 5, paint === solid ? 2 : 1);
    });
  }

  function remember() {
    const { color } = window.host;
    return () => choose(color);
  }

  return { name: "colour picker", place, state: () => [window.host.color], paint, remember };
}

/** A fill that passes evenly through some colours, across a rectangle or down it. */
export function gradient({ context }: Ui, { x, y, width, height }: Rect, stops: readonly string[], down = false) {
  const made = context.createLinearGradient(x, y, down ? x : x + width, down ? y + height : y);
  stops.forEach((color, index) => made.addColorStop(index / (stops.length - 1), color));
  return made;
}
