import type { Target } from "../../runtime/mod.ts";
import type { Window } from "../window.ts";
import type { Panel } from "./panel.ts";

/** Gives one panel the keys, and keeps pointers from all that was made before this. */
export class Modal {
  readonly #shield: Target;

  /** @param pressed Hears of a press outside the panel. */
  constructor(readonly window: Window, name: string, pressed: () => void = () => {}) {
    const shield = this.#shield = this.window.root.add({ name, hover: true, width: 1e6, height: 1e6 });
    shield.visible = false;
    shield.on("mouse", ({ phase }) => phase === "down" && pressed());
    shield.on("touch", ({ phase }) => phase === "begin" && pressed());
    shield.on("wheel", () => {});
  }

  /** Holds input for a panel; with none, lets it go. */
  hold(panel: Panel | undefined): void {
    const { router } = this.window;
    this.#shield.visible = panel !== undefined;
    router.focus = panel?.target ?? router.canvas;
    panel?.sprite();
    this.window.wake();
  }
}
