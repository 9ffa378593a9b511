import type { PointerInput } from "../../input/contacts.ts";
import { clamp } from "../../render/color.ts";
import { type DoubleClickFilter, isDoubleClick } from "../input/double_clicks.ts";
import type { Point } from "../view.ts";
import { inside, type Zone, type ZoneHandlers } from "./ui.ts";

/** How far a pen or a finger moves before it is known whether it scrolls. */
const SCROLL_THRESHOLD = 10;

/** What a pointer needs from its panel. */
export interface PointerPanel {
  readonly doubleClicks: DoubleClickFilter;
  /** The zones as they were last painted, from the bottom up. */
  zones(): readonly Zone[];
  /** Runs a zone's handler, and has the panel painted again. */
  act(handler: () => unknown): void;
  /** Returns a function that puts back what a drag may change. */
  remember(): (() => unknown) | undefined;
}

/** A press, from its `down` to its `up`. */
interface Press {
  readonly zone: Zone | undefined;
  /** The list under it, which a pen or a finger can scroll. */
  readonly list: Zone | undefined;
  readonly origin: Point;
  lastY: number;
  mode: "undecided" | "zone" | "scroll";
  hasDragged?: boolean;
  /** Takes back what it has dragged. */
  restore?: () => unknown;
}

/** Turns the mouse, a pen or a finger on a panel into calls of its zones' handlers. */
export class PanelPointer {
  /** Where it is, if it is over the panel. */
  position: Point | undefined;
  #press: Press | undefined;
  #lift: PointerInput | undefined;
  /** 2 during the second press of a double click, and so on. */
  #clicks = 0;

  constructor(readonly panel: PointerPanel) {}

  /** @param point Its position in the panel. */
  feed(phase: string, point: Point, input: PointerInput): void {
    if (!this.#press) this.hover(point);
    if (phase === "down") this.#begin(point, input);
    const press = this.#press;
    if (!press) return;
    if (phase === "up" || phase === "cancel") this.#press = undefined;
    if (phase === "cancel") return press.restore && this.panel.act(press.restore);
    const wasUndecided = press.mode === "undecided";
    if (wasUndecided) press.mode = decide(press.origin, point, phase === "up");
    if (press.mode === "scroll") {
      this.position = undefined;
      this.panel.act(() => press.list!.scroll!(press.lastY - point.y));
      press.lastY = point.y;
    } else if (press.mode === "zone" && (phase !== "up" || wasUndecided)) {
      this.#drag(press, point, phase !== "down" || input.modifiers?.includes("shift") === true);
    }
    if (phase !== "up") return;
    this.#lift = input;
    if (press.mode === "zone") this.#click(press.zone, point);
  }

  hover(point: Point | undefined): void {
    const [before, zone] = [this.position, point].map((at) => this.zoneAt(at, "click", "drag", "enter"));
    this.position = point;
    if (zone !== before) this.panel.act(() => zone?.enter?.());
  }

  /** The top zone at a point that has any of some handlers. */
  zoneAt(point: Point | undefined, ...wanted: (keyof ZoneHandlers)[]): Zone | undefined {
    return this.panel.zones().findLast((zone) => wanted.some((name) => zone[name]) && inside(zone.showing, point));
  }

  #begin(point: Point, input: PointerInput): void {
    this.#clicks = isDoubleClick(this.#lift, input) ? this.#clicks + 1 : 1;
    const zone = this.zoneAt(point, "click", "drag", "select");
    const list = input.kind === "mouse" || zone?.scroll ? undefined : this.zoneAt(point, "scroll");
    this.#press = { zone, list, origin: point, lastY: point.y, mode: list ? "undecided" : "zone" };
  }

  #drag(press: Press, { x, y }: Point, extend: boolean): void {
    const { zone } = press;
    if (zone?.select) this.panel.act(() => zone.select!({ x, clicks: this.#clicks, extend }));
    if (!zone?.drag) return;
    const isFirst = !press.hasDragged;
    press.hasDragged = true;
    press.restore ??= this.panel.remember();
    const { x: left, y: top, width, height } = zone.rect;
    this.panel.act(() => zone.drag!({ x: clamp((x - left) / width), y: clamp((y - top) / height) }, isFirst));
  }

  #click(zone: Zone | undefined, point: Point): void {
    if (!zone?.click || !inside(zone.showing, point)) return;
    if (zone.once) this.panel.doubleClicks.ignoreRepeat();
    this.panel.act(() => zone.click!(this.#clicks));
  }
}

/** A press on a list scrolls it if it first moves up or down. If it moves sideways or lifts, it is for its row. */
function decide(origin: Point, point: Point, isLifted: boolean): Press["mode"] {
  const [across, down] = [Math.abs(point.x - origin.x), Math.abs(point.y - origin.y)];
  if (down > SCROLL_THRESHOLD && down > across) return "scroll";
  return across > SCROLL_THRESHOLD || isLifted ? "zone" : "undecided";
}
