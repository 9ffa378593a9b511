import type { CanvasRenderingContext2D } from "skia-canvas";
import type { Rect } from "../../render/tiles/grid.ts";
import { intersect } from "../present/scene.ts";
import type { Point } from "../view.ts";
import { graphemesOf } from "./text_edit.ts";
import { COLORS, FONTS } from "./theme.ts";

/** What a part of a panel does under a pointer. */
export interface ZoneHandlers {
  /** A press and a release inside it. `clicks` is 2 for the second of a double click. */
  click?(clicks: number): unknown;
  /** Whether a click takes it away, so that the rest of a double click must not reach what takes its place. */
  once?: boolean;
  /** A press in it and every move after, as shares of its width and height from 0 to 1. The press is the first. */
  drag?(at: Point, isFirst: boolean): unknown;
  /** A press in a line of text, and every move after. */
  select?(press: TextPress): unknown;
  /** A scroll in pixels down, by a wheel or by the drag of a pen or a finger. */
  scroll?(dy: number): unknown;
  /** The pointer has come into it. */
  enter?(): unknown;
}

/** A pointer that is down on a line of text. */
export interface TextPress {
  /** Pixels from the panel's left. */
  x: number;
  /** 2 in a double click, and 3 in a triple one. */
  clicks: number;
  /** Whether it has moved since it came down, or Shift is held. */
  extend: boolean;
}

/** A part of a panel that takes input. `showing` is the part of `rect` that is not scrolled out of view. */
export interface Zone extends ZoneHandlers {
  rect: Rect;
  showing: Rect;
}

/** How text is set. */
export interface TextStyle {
  color?: string;
  size?: number;
  bold?: boolean;
  align?: "left" | "center" | "right";
  /** The width past which it is cut short. */
  fit?: number;
}

/** Makes a rectangle. */
export function rect(x: number, y: number, width: number, height: number): Rect {
  return { x, y, width, height };
}

/** Whether a point is in a rectangle. */
export function inside({ x, y, width, height }: Rect, point: Point | undefined): boolean {
  return point !== undefined && point.x >= x && point.y >= y && point.x < x + width && point.y < y + height;
}

/** The drawing context for one repaint of a panel. Code that draws a control also registers its input zone here. */
export class Ui {
  /** From the bottom up. */
  readonly zones: Zone[] = [];
  #clip: Rect;

  constructor(
    readonly context: CanvasRenderingContext2D,
    readonly width: number,
    readonly height: number,
    readonly pointer?: Point,
  ) {
    this.#clip = rect(0, 0, width, height);
  }

  /** Makes a rectangle take input, and returns whether the pointer is over it. */
  zone(area: Rect, handlers: ZoneHandlers): boolean {
    const showing = intersect(area, this.#clip);
    if (showing) this.zones.push({ ...handlers, rect: area, showing });
    return showing !== undefined && inside(showing, this.pointer);
  }

  /** Keeps what `paint` draws, and its zones, inside a rectangle. */
  clipped(area: Rect, paint: () => void): void {
    const { context } = this;
    const outer = this.#clip;
    this.#clip = intersect(area, outer) ?? rect(0, 0, 0, 0);
    context.save();
    context.beginPath();
    context.rect(area.x, area.y, area.width, area.height);
    context.clip();
    paint();
    context.restore();
    this.#clip = outer;
  }

  /** Fills a rectangle, whose corners may be round. */
  box({ x, y, width, height }: Rect, fill: CanvasRenderingContext2D["fillStyle"], radius = 0): void {
    if (width <= 0 || height <= 0) return;
    this.context.fillStyle = fill;
    this.context.beginPath();
    this.context.roundRect(x, y, width, height, radius);
    this.context.fill();
  }

  /** Draws a line just inside a rectangle's edge. */
  outline({ x, y, width, height }: Rect, color: string, radius = 0, line = 1): void {
    Object.assign(this.context, { strokeStyle: color, lineWidth: line });
    this.context.beginPath();
    this.context.roundRect(x + line / 2, y + line / 2, width - line, height - line, radius);
    this.context.stroke();
  }

  /** Draws a line through some points. */
  line(points: readonly [number, number][], color: string, width = 1.5): void {
    Object.assign(this.context, { strokeStyle: color, lineWidth: width, lineCap: "round", lineJoin: "round" });
    this.context.beginPath();
    for (const [x, y] of points) this.context.lineTo(x, y);
    this.context.stroke();
  }

  /** Sets one line of text, with its middle at `y`, and returns its width. */
  text(text: string, x: number, y: number, style: TextStyle = {}): number {
    const { color = COLORS.text, align = "left", size = 12, fit = Infinity } = style;
    let width = this.measure(text, style);
    const whole = width > fit ? graphemesOf(text) : [];
    for (let keep = whole.length; width > fit && keep > 0; width = this.measure(text, style)) {
      keep = Math.min(keep - 1, Math.floor(keep * fit / width));
      text = `${whole.slice(0, Math.max(keep, 0)).join("").trimEnd()}…`;
    }
    Object.assign(this.context, { fillStyle: color, textAlign: align });
    this.context.fillText(text, x, Math.round(y + size * 0.36));
    return width;
  }

  /** The width of some text. */
  measure(text: string, { size = 12, bold }: TextStyle = {}): number {
    this.context.font = `${bold ? "600 " : ""}${size}px ${FONTS}`;
    return this.context.measureText(text).width;
  }

  /** Breaks text into lines, after spaces and slashes. A word that is wider than a line is broken anywhere. */
  wrap(text: string, width: number, style?: TextStyle): string[] {
    return text.split("\n").flatMap((paragraph) => {
      const lines = [""];
      const words = paragraph.split(/(?<=[ /])/)
        .flatMap((word) => this.measure(word.trimEnd(), style) > width ? graphemesOf(word) : word);
      for (const word of words) {
        if (lines.at(-1) && this.measure((lines.at(-1) + word).trimEnd(), style) > width) lines.push(word);
        else lines[lines.length - 1] += word;
      }
      return lines;
    });
  }
}
