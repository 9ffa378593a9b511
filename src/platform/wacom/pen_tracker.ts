import { buttonBit } from "../../input/contacts.ts";
import type { PenInput } from "../../input/types.ts";
import { type PenTool, toolOf } from "../pen_tools.ts";

const CONTACT_BITS = 1 | 32;

/** What a tablet senses at one moment. */
export interface ToolState {
  tool: PenTool;
  /** The input that gives its position and axes. */
  input: PenInput;
  isNear: boolean;
  isDown: boolean;
  /** The barrel's buttons, as bits of `buttons`. */
  barrel: number;
  /** Whether it has just come or gone. */
  changesTool: boolean;
}

/** Follows inputs as a tablet would, which senses one tool at a time and sees it hover before it touches. */
export class PenTracker {
  #state: ToolState | undefined;

  /** The states that lead to an input. */
  follow(input: PenInput): ToolState[] {
    const states: ToolState[] = [];
    const become = (changes: Partial<ToolState>) =>
      states.push(this.#state = { ...this.#state!, changesTool: false, ...changes });
    const tool = toolOf(input);
    const { phase, buttons } = input;
    const wasDown = Boolean(this.#state?.isDown);
    const leaves = this.#state?.isNear && (phase === "leave" || this.#state.tool.key !== tool.key);
    if (wasDown && (leaves || phase === "down")) become({ isDown: false });
    if (leaves) become({ isNear: false, barrel: 0, changesTool: true });
    if (phase === "leave") return states;

    if (!this.#state?.isNear) become({ tool, input, isNear: true, isDown: false, barrel: 0, changesTool: true });
    const showsNoContact = buttons !== undefined && !(buttons & CONTACT_BITS) && !input.pressure;
    const isDown = phase === "down" || (wasDown && phase !== "up" && !showsNoContact);
    const toggled = phase === "button" ? buttonBit(input.button ?? 2) : 0;
    become({ input, isDown, barrel: (buttons ?? this.#state!.barrel ^ toggled) & ~CONTACT_BITS });
    return states;
  }
}
