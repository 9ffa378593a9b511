import type { KeyInput } from "../../input/types.ts";
import { clamp } from "../../render/color.ts";
import type { Rect } from "../../render/tiles/grid.ts";
import type { Window } from "../window.ts";
import { clipboardCommand, TextEdit } from "./text_edit.ts";
import { COLORS } from "./theme.ts";
import { rect, type TextPress, type Ui } from "./ui.ts";

const PAD = 8;
/** A paste is cut to this many UTF-16 units, the length of the longest path. */
const MAX_PASTE = 4096;

/** A line of text with a caret, a selection and the clipboard. */
export class TextField extends TextEdit {
  /** Rises when a paste arrives, which is after its key has been handled. */
  revision = 0;
  /** How far the text has been moved left to keep the caret in sight. */
  #scroll = 0;
  /** The clipboard of a window that has none. */
  #copied = "";

  constructor(readonly window: Window) {
    super();
  }

  /** Takes a key, and returns whether it was one for the field. */
  type(input: KeyInput): boolean {
    const command = clipboardCommand(input);
    if (!command) return this.press(input);
    const { platform, inputs } = this.window;
    // The keys that follow a paste wait for its text.
    if (command === "paste") inputs.pause(this.#paste().catch((error) => this.window.status.fail(error)));
    else if (this.selectedText) {
      this.#copied = this.selectedText;
      platform.writeClipboard?.(this.#copied);
      if (command === "cut") this.insert("");
    }
    return true;
  }

  /** @param focus Is called when the field is pressed. */
  paint(ui: Ui, area: Rect, focused: boolean, hint = "", focus = () => {}): void {
    const middle = area.y + area.height / 2;
    const [room, width] = [area.width - 2 * PAD, ui.measure(this.text)];
    const offsetOf = (position: number) => {
      const before = ui.measure(this.text.slice(0, position));
      return this.isRightToLeft ? width - before : before;
    };
    const caret = offsetOf(this.caret);
    this.#scroll = clamp(clamp(this.#scroll, caret - room, caret), 0, Math.max(width - room, 0));
    const left = area.x + PAD - this.#scroll;
    ui.zone(area, {
      select: (press) => {
        focus();
        this.#select(press, this.#stopNear(press.x - (area.x + PAD - this.#scroll), offsetOf));
      },
    });

    ui.box(area, COLORS.well, 5);
    ui.outline(area, focused ? COLORS.accent : COLORS.line, 5);
    ui.clipped(rect(area.x + 4, area.y, area.width - 8, area.height), () => {
      const [from, to] = this.selection.map(offsetOf);
      if (focused) ui.box(rect(left + Math.min(from, to), middle - 9, Math.abs(to - from), 18), COLORS.selection, 2);
      ui.text(this.text || (focused ? "" : hint), left, middle, { color: this.text ? COLORS.text : COLORS.faint });
      if (focused) ui.box(rect(Math.round(left + caret), middle - 7, 1, 14), COLORS.text);
    });
  }

  async #paste(): Promise<void> {
    const text = await this.window.platform.readClipboard?.() ?? this.#copied;
    if (text) this.insert(text.slice(0, MAX_PASTE).toWellFormed());
    this.revision++;
    this.window.wake();
  }

  #select({ clicks, extend }: TextPress, position: number): void {
    if (clicks === 1) this.moveTo(position, extend);
    else if (clicks === 2) this.selectWord(position);
    else this.selectAll();
  }

  /** Finds the caret position nearest to an offset by halving, since measuring every one would be slow. */
  #stopNear(offset: number, offsetOf: (position: number) => number): number {
    const { stops } = this;
    const past = (index: number) => (offsetOf(stops[index]) - offset) * (this.isRightToLeft ? -1 : 1);
    let [low, high] = [0, stops.length - 1];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (past(middle) > 0) high = middle;
      else low = middle;
    }
    return stops[Math.abs(past(low)) <= Math.abs(past(high)) ? low : high];
  }
}
