import type { Curve } from "../../plugins/mapping_keys.ts";
import type { Rect } from "../../render/tiles/grid.ts";
import { movePoint } from "../presets/mapping_edits.ts";
import type { Point } from "../view.ts";
import { COLORS } from "./theme.ts";
import { rect, type Ui } from "./ui.ts";
import { knob } from "./widgets.ts";

/** A press within this many pixels of a point takes hold of it. It is wide, since a pen's tip hides what it is on. */
const REACH = 14;
const MAX_POINTS = 32;

/** A curve whose points can be dragged. A press away from them adds one. */
export class CurveGraph {
  /** The index of the point that was pressed last. */
  selected: number | undefined;
  /** From the pointer to the point that it holds, so that a press alone does not move the point. */
  #offset: Point = { x: 0, y: 0 };

  /** @param read Returns the curve as it is now, since several moves may come between two paintings. */
  constructor(readonly read: () => Curve, readonly write: (curve: Curve) => unknown) {}

  /** Whether a point is selected, and the curve would still have two without it. */
  get canDelete(): boolean {
    const { length } = this.read();
    return this.selected !== undefined && this.selected < length && length > 2;
  }

  deleteSelected(): unknown {
    const curve = this.read().toSpliced(this.selected!, 1);
    this.selected = undefined;
    return this.write(curve);
  }

  /** @param area The square from 0 to 1. Presses are also taken a little outside it. */
  paint(ui: Ui, area: Rect): void {
    const { x, y, width, height } = area;
    const curve = this.read();
    const toPixels = ([across, up]: Curve[number]): [number, number] => [x + across * width, y + (1 - up) * height];
    const zone = rect(x - REACH, y - REACH, width + 2 * REACH, height + 2 * REACH);
    ui.zone(zone, {
      drag: (share, isFirst) => {
        const at = { x: (share.x * zone.width - REACH) / width, y: 1 - (share.y * zone.height - REACH) / height };
        return isFirst ? this.#press(at, area) : this.#move(at);
      },
    });

    ui.box(area, COLORS.well, 4);
    for (const share of [0.25, 0.5, 0.75]) {
      ui.box(rect(Math.round(x + share * width), y, 1, height), "#ffffff12");
      ui.box(rect(x, Math.round(y + share * height), width, 1), "#ffffff12");
    }
    const line = [[0, curve[0][1]] as const, ...curve, [1, curve.at(-1)![1]] as const].map(toPixels);
    ui.line([[x, y + height], ...line, [x + width, y + height]], "transparent");
    ui.context.fillStyle = "#4d8df61f";
    ui.context.fill();
    ui.line(line, COLORS.accent, 2);
    curve.forEach((point, index) => {
      const isSelected = index === this.selected;
      knob(ui, ...toPixels(point), isSelected ? COLORS.accent : COLORS.well, isSelected ? 7 : 6);
    });
  }

  #press(at: Point, { width, height }: Rect): unknown {
    const curve = this.read();
    const distances = curve.map(([x, y]) => Math.hypot((x - at.x) * width, (y - at.y) * height));
    const nearest = distances.indexOf(Math.min(...distances));
    if (distances[nearest] <= REACH || curve.length >= MAX_POINTS) {
      this.selected = nearest;
      this.#offset = { x: curve[nearest][0] - at.x, y: curve[nearest][1] - at.y };
      return;
    }
    const index = this.selected = curve.filter(([x]) => x <= at.x).length;
    this.#offset = { x: 0, y: 0 };
    return this.write(movePoint(curve.toSpliced(index, 0, [at.x, at.y]), index, at.x, at.y));
  }

  #move({ x, y }: Point): unknown {
    const curve = this.read();
    if (this.selected === undefined || this.selected >= curve.length) return;
    const moved = movePoint(curve, this.selected, x + this.#offset.x, y + this.#offset.y);
    if (`${moved}` !== `${curve}`) return this.write(moved);
  }
}
