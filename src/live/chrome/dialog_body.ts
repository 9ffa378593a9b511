import type { KeyInput } from "../../input/types.ts";
import type { Ui } from "./ui.ts";

/** What lies between a dialog's title and its buttons. */
export interface DialogBody {
  width: number;
  height: number;
  /** Paints it, from a corner. */
  paint(ui: Ui, x: number, y: number): void;
  key?(input: KeyInput): boolean;
}
