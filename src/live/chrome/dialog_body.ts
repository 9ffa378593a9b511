import type { KeyInput } from "../../input/types.ts";
import type { Rect } from "../../render/tiles/grid.ts";
import type { Ui } from "./ui.ts";

/** What lies between a dialog's title and its buttons. In a small window it is given less room than it asks for. */
export interface DialogBody {
  width: number;
  /** The height that it needs at a width. */
  heightAt(width: number): number;
  /** The values that its look depends on, beside keys and the pointer. */
  state?(): unknown[];
  /** @param accept Returns the answer that Enter gives. */
  paint(ui: Ui, area: Rect, accept: () => void): void;
  key?(input: KeyInput): boolean;
}
