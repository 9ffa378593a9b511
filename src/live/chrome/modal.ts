import type { Target } from "../../runtime/mod.ts";
import type { Window } from "../window.ts";
import type { Panel } from "./panel.ts";

/** Gives one panel the keyboard focus, and blocks pointer input to every target that was made before this one. */
export class Modal {
  readonly #shield: Target;

  /** @param pressed Is called for a press outside the panel. */
  constructor(readonly window: Window, name: string, pressed: () => void = () => {}) {
    const shield = this.#shield = this.window.root.add({ name, hover: true, width: 1e6, height: 1e6 });
    shield.visible = false;
    const press = () => {
      this.window.inputs.doubleClicks.ignoreRepeat();
      pressed();
    };
    shield.on("mouse", ({ phase }) => phase === "down" && press());
    shield.on("touch", ({ phase }) => phase === "begin" && press());
    shield.on("wheel", () => {});
  }

  /** Directs input to a panel, or with `undefined` back to the whole window. */
  hold(panel: Panel | undefined): void {
    const { router } = this.window;
    this.#shield.visible = panel !== undefined;
    router.focus = panel?.target ?? router.canvas;
    panel?.sprite();
    this.window.wake();
  }
}
