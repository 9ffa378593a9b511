import { Canvas } from "skia-canvas";
import type { KeyInput } from "../../input/types.ts";
import type { Patch } from "../../platform/window.ts";
import { clamp } from "../../render/color.ts";
import type { Rect } from "../../render/tiles/grid.ts";
import type { Target } from "../../runtime/mod.ts";
import type { Point } from "../view.ts";
import type { Window } from "../window.ts";
import { COLORS } from "./theme.ts";
import { inside, rect, Ui, type Zone, type ZoneHandlers } from "./ui.ts";

/** What a panel shows, and how it responds. */
export interface PanelContent {
  /** Its target's name. */
  name: string;
  /** Whether it is a card that casts a shadow. */
  floating?: boolean;
  /** Where it is in the window; nowhere if it is hidden. */
  place(): Rect | undefined;
  /** The values that its look depends on, beside the pointer. It is painted again when one of them changes. */
  state?(): unknown[];
  paint(ui: Ui): void;
  /** Handles a key that is pressed while it has the focus, and returns whether it used the key. */
  key?(input: KeyInput): boolean;
}

const SHADOW = 20;

/** Measures text for a layout, before there is a panel to paint. */
export const textMeasurer: Ui = new Ui(new Canvas(1, 1, { gpu: false }).getContext("2d"), 1, 1);

/** Paints pixels with skia, in logical units. */
export function paintPixels(width: number, height: number, scale: number, paint: (ui: Ui) => void, pointer?: Point) {
  const canvas = new Canvas(Math.max(Math.round(width * scale), 1), Math.max(Math.round(height * scale), 1), {
    gpu: false,
  });
  const context = canvas.getContext("2d");
  context.scale(scale, scale);
  paint(new Ui(context, width, height, pointer));
  const { data } = context.getImageData(0, 0, canvas.width, canvas.height);
  return {
    width: canvas.width,
    height: canvas.height,
    data: new Uint8Array(data.buffer, data.byteOffset, data.length),
  };
}

/**
 * A panel is a target in the window's tree and a sprite in its frames. It treats a pen and the first finger as a mouse.
 */
export class Panel {
  readonly target: Target;
  #sprite: Patch | undefined;
  #state: unknown[] = [];
  #zones: readonly Zone[] = [];
  #pointer: Point | undefined;
  #pressed: Zone | undefined;

  constructor(readonly window: Window, readonly content: PanelContent) {
    const target = this.target = this.window.root.add({ name: content.name, hover: true });
    target.visible = false;
    target.on("mouse", (event) => this.#point(event.input.button ? "move" : event.phase, event));
    target.on("wheel", (event) => this.#act(() => this.#zoneAt(event, "wheel")?.wheel?.(event.input.dy)));
    target.on("touch", ({ points }) => {
      const finger = points.find(({ primary, state }) => primary && state !== "still");
      if (finger) this.#point(finger.state, finger);
      if (finger?.state === "up") this.leave();
    });
    target.on("key", ({ input }) => {
      if (input.phase === "down" && content.key?.(input)) this.invalidate();
    });
  }

  /** Has it painted again for the next frame. */
  invalidate(): void {
    this.#sprite = undefined;
    this.window.wake();
  }

  /** Is called when the pointer has left it. */
  leave(): void {
    this.#hover(undefined);
  }

  /** Brings its target and its pixels up to date. */
  sprite(): Patch | undefined {
    const { content, target, window: { scale } } = this;
    const place = content.place();
    target.visible = place !== undefined && place.width > 0 && place.height > 0;
    if (!target.visible) return this.#sprite = this.#pointer = undefined;
    const { x, y, width, height } = Object.assign(target, place);
    const state = [x, y, width, height, scale, ...content.state?.() ?? []];
    if (this.#sprite && state.every((value, index) => value === this.#state[index])) return this.#sprite;
    this.#state = state;

    // Its edges are snapped to device pixels, so that neighbours meet at any scale.
    const margin = content.floating ? SHADOW : 0;
    const [left, top, right, bottom] = [x - margin, y - margin, x + width + margin, y + height + margin]
      .map((edge) => Math.round(edge * scale));
    const [inWidth, inHeight] = [(right - left) / scale - 2 * margin, (bottom - top) / scale - 2 * margin];
    const pixels = paintPixels(inWidth + 2 * margin, inHeight + 2 * margin, scale, ({ context }) => {
      context.translate(margin, margin);
      const ui = new Ui(context, inWidth, inHeight, this.#pointer);
      if (content.floating) paintCard(ui, scale);
      content.paint(ui);
      this.#zones = ui.zones;
    });
    return this.#sprite = { x: left, y: top, ...pixels };
  }

  #point(phase: string, { x, y }: Point): void {
    const point = { x, y };
    // Input may arrive faster than frames, so the zones are brought up to date first.
    if (phase === "down") this.sprite();
    if (!this.#pressed) this.#hover(point);
    if (phase === "down") this.#pressed = this.#zoneAt(point, "click", "drag");
    const zone = this.#pressed;
    if (phase === "up" || phase === "cancel") this.#pressed = undefined;
    if (zone?.drag && this.#pressed) {
      const { x: left, y: top, width, height } = zone.rect;
      this.#act(() => zone.drag!({ x: clamp((x - left) / width), y: clamp((y - top) / height) }));
    }
    if (zone?.click && phase === "up" && inside(zone.showing, point)) this.#act(zone.click);
  }

  #hover(point: Point | undefined): void {
    const [before, zone] = [this.#pointer, point].map((at) => this.#zoneAt(at, "click", "drag", "enter"));
    this.#pointer = point;
    if (zone !== before) this.#act(() => zone?.enter?.());
  }

  #zoneAt(point: Point | undefined, ...wanted: (keyof ZoneHandlers)[]): Zone | undefined {
    return this.#zones.findLast((zone) => wanted.some((name) => zone[name]) && inside(zone.showing, point));
  }

  #act(handler: () => unknown): void {
    Promise.try(handler).catch((error) => this.window.fail(error));
    this.invalidate();
  }
}

function paintCard(ui: Ui, scale: number): void {
  const card = rect(0, 0, ui.width, ui.height);
  ui.context.save();
  Object.assign(ui.context, { shadowColor: "#00000070", shadowBlur: 14 * scale, shadowOffsetY: 4 * scale });
  ui.box(card, COLORS.raised, 8);
  ui.context.restore();
  ui.outline(card, "#ffffff1c", 8);
}
