import { Canvas } from "skia-canvas";
import "../../environment/system/font_config.ts";
import type { PointerInput } from "../../input/contacts.ts";
import type { KeyInput } from "../../input/types.ts";
import type { Patch } from "../../platform/window.ts";
import type { Rect } from "../../render/tiles/grid.ts";
import type { Target } from "../../runtime/mod.ts";
import type { Point } from "../view.ts";
import type { Window } from "../window.ts";
import { PanelPointer } from "./panel_pointer.ts";
import { COLORS } from "./theme.ts";
import { rect, Ui, type Zone } from "./ui.ts";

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
  /** Returns a function that puts back what its drags change. It is called if the finger turns out to be a palm. */
  remember?(): () => unknown;
  /** Handles a key that is pressed while it has the focus, and returns whether it used the key. */
  key?(input: KeyInput): boolean;
}

const SHADOW = 20;

/** Measures text for a layout, before there is a panel to paint. */
export const textMeasurer: Ui = new Ui(new Canvas(1, 1, { gpu: false }).getContext("2d"), 1, 1);

/** Returns a function that breaks a text into lines of a width. It does so again only when the width changes. */
export function wrapper(text: string): (width: number) => string[] {
  let wrapped: { width: number; lines: string[] } | undefined;
  return (width) => {
    if (wrapped?.width !== width) wrapped = { width, lines: textMeasurer.wrap(text, width) };
    return wrapped.lines;
  };
}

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
 * A panel is a target in the window's tree and a sprite in its frames. It takes the mouse, a pen or the first finger.
 */
export class Panel {
  readonly target: Target;
  #sprite: Patch | undefined;
  #state: unknown[] = [];
  #zones: readonly Zone[] = [];
  readonly #pointer: PanelPointer;

  constructor(readonly window: Window, readonly content: PanelContent) {
    const target = this.target = this.window.root.add({ name: content.name, hover: true });
    target.visible = false;
    const pointer = this.#pointer = new PanelPointer({
      doubleClicks: this.window.inputs.doubleClicks,
      zones: () => this.#zones,
      act: (handler) => this.#act(handler),
      remember: () => content.remember?.(),
    });
    target.on("mouse", (event) => this.#point(event.input.button ? "move" : event.phase, event, event.input));
    target.on("pen", (event) => this.#point(event.phase, event, event.input));
    target.on("wheel", (event) => this.#act(() => pointer.zoneAt(event, "scroll")?.scroll?.(event.input.dy)));
    target.on("touch", ({ points }) => {
      const finger = points.find(({ primary, state }) => primary && state !== "still");
      if (finger) this.#point(finger.state, finger, finger.input);
      if (finger?.state === "up" || finger?.state === "cancel") this.leave();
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
    this.#pointer.hover(undefined);
  }

  /** Brings its target and its pixels up to date. */
  sprite(): Patch | undefined {
    const { content, target, window: { scale } } = this;
    const place = content.place();
    target.visible = place !== undefined && place.width > 0 && place.height > 0;
    if (!target.visible) return this.#sprite = this.#pointer.position = undefined;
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
      const ui = new Ui(context, inWidth, inHeight, this.#pointer.position);
      if (content.floating) paintCard(ui, scale);
      content.paint(ui);
      this.#zones = ui.zones;
    });
    return this.#sprite = { x: left, y: top, ...pixels };
  }

  #point(phase: string, { x, y }: Point, input: PointerInput): void {
    if (phase === "down") {
      // Input may arrive faster than frames, so the zones are brought up to date first.
      this.sprite();
      this.window.status.clearError(this.content.name);
    }
    this.#pointer.feed(phase, { x, y }, input);
  }

  #act(handler: () => unknown): void {
    Promise.try(handler).catch((error) => this.window.status.fail(error, this.content.name));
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
