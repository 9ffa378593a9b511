// The fault of a pen whose pressure sensor no longer returns to zero.
import { clamp, defineFilter, type FilterOut, type PenInput } from "nibhost/plugin";
import { inPhase } from "../_phase.ts";
import { DEFAULT_PRESSURE } from "./strokes.ts";

/** The `z` of the pen while it hovers. It is 0 while the pen really touches. */
const HOVER_HEIGHT = 0.7;
/** A real pen hovers before it lands, and many recordings leave that out. So this many hover moves are added. */
const APPROACH_MOVES = 2;

/** A pen that is in range. */
interface NearPen {
  /** Its latest report, as it came. */
  last: PenInput;
  /** Whether it really touches. */
  isDown: boolean;
}

export default defineFilter({
  name: "fault/resting-pressure",
  help: "A worn pen reports some pressure while it hovers",
  params: {
    pressure: { default: 0.08, min: 0, max: 0.9, help: "The pressure that it reports when nothing presses it" },
    contact: { default: true, help: "Whether the tablet takes that pressure for contact, and so joins the strokes" },
  },
  begin({ params: { pressure: rest, contact } }) {
    const pens = new Map<number, NearPen>();
    const hovering = (input: PenInput, phase: PenInput["phase"], touches = contact): PenInput => ({
      ...phase === "button" ? input : inPhase(input, phase, touches),
      pressure: rest,
      z: HOVER_HEIGHT,
    });
    const touching = (input: PenInput): PenInput => ({
      ...contact && input.phase !== "button" ? inPhase(input, "move", true) : input,
      pressure: rest + (1 - rest) * clamp(input.pressure ?? DEFAULT_PRESSURE),
      z: 0,
    });

    function enter(input: PenInput, out: FilterOut): void {
      out.emit(hovering(input, "enter", false));
      if (contact) out.emit(hovering(input, "down"));
      for (let i = 0; i < APPROACH_MOVES; i++) out.emit(hovering(input, "move"));
    }

    function leave(input: PenInput, out: FilterOut): void {
      if (pens.delete(input.id ?? 0) && contact) out.emit({ ...hovering(input, "up", false), pressure: 0 });
      out.emit({ ...inPhase(input, "leave", false), pressure: 0 });
    }

    return {
      feed(input, out) {
        if (input.kind !== "pen") return out.emit(input);
        let pen = pens.get(input.id ?? 0);
        if (input.phase === "leave") return leave(input, out);
        if (pen && input.phase === "enter") leave({ ...pen.last, t: input.t }, out);
        if (!pen || input.phase === "enter") {
          pens.set(input.id ?? 0, pen = { last: input, isDown: false });
          enter(input, out);
          if (input.phase === "enter") return;
        }
        pen.last = input;
        pen.isDown = input.phase === "down" || (pen.isDown && input.phase !== "up");
        if (pen.isDown) out.emit(touching(input));
        else out.emit(hovering(input, contact && input.phase === "up" ? "move" : input.phase));
      },
      // A pen that is left hovering would otherwise never end its false contact.
      end(out) {
        for (const { last, isDown } of pens.values()) if (contact && !isDown) leave(last, out);
      },
    };
  },
});
