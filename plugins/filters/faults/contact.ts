// Faults in where a stroke begins and ends.
import { defineFilter, type PenInput } from "nibhost/plugin";
import { inPhase } from "../_phase.ts";
import { chance, inContact, injectPerStroke, pickForm, towardCenter } from "./strokes.ts";

const LOST_UP_FORMS = ["hover", "leave", "down"] as const;

const lostUp = defineFilter({
  name: "fault/lost-up",
  help: "A stroke has no up",
  params: {
    chance,
    form: {
      default: "any",
      choices: ["any", ...LOST_UP_FORMS],
      help: "What the pen does next: hovers with no pressure, leaves, or comes down elsewhere",
    },
    drift: { default: 60, min: 0, help: "Pixels from the stroke's end to where the pen is seen to hover" },
  },
  begin: (context) =>
    injectPerStroke(context, ({ down, isFirst, markInjected }) => {
      const { params, random } = context;
      // Hovering shows as a pressure of 0, which a pen that reports no pressure cannot send.
      const likely = down.pressure === undefined ? ["down"] as const : isFirst ? ["hover"] as const : LOST_UP_FORMS;
      const form = pickForm(params.form, likely, random);
      let isLifted = false;
      return (input, out) => {
        if (isLifted && form === "down") return;
        if (isLifted || input.phase !== "up") return out.emit(input);
        isLifted = true;
        markInjected();
        const hovering = { ...inPhase(input, "move", false), pressure: 0 };
        if (form === "hover") out.emit({ ...hovering, ...towardCenter(input, context)(params.drift) });
        if (form === "leave") { for (const phase of ["leave", "enter"] as const) out.emit({ ...hovering, phase }); }
      };
    }),
});

const doubleDown = defineFilter({
  name: "fault/double-down",
  help: "A stroke begins with two downs",
  params: { chance },
  begin: (context) =>
    injectPerStroke(context, ({ down, markInjected }) => (input, out) => {
      out.emit(input);
      if (input !== down) return;
      out.emit({ ...down });
      markInjected();
    }),
});

const dropout = defineFilter({
  name: "fault/dropout",
  help: "Contact breaks for one report",
  params: { chance, rate: { default: 0.04, min: 0, max: 1, help: "The fraction of such a stroke's moves that break" } },
  begin: (context) =>
    injectPerStroke(context, ({ isFirst, markInjected }) => {
      let isDue = isFirst;
      let lost: PenInput | undefined;
      return inContact((input, out) => {
        if (lost && input.phase !== "button") {
          out.emit(inPhase(input.phase === "move" ? input : { ...lost, t: input.t }, "down", true));
          lost = undefined;
          if (input.phase !== "move") out.emit(input);
        } else if (input.phase === "move" && (isDue || context.random() < context.params.rate)) {
          lost = input;
          isDue = false;
          markInjected();
          out.emit({ ...inPhase(input, "up", false), pressure: 0 });
        } else out.emit(input);
      });
    }),
});

const eraserFlip = defineFilter({
  name: "fault/eraser-flip",
  help: "The pen's end changes in mid-stroke",
  params: { chance, reports: { default: 40, min: 1, integer: true, help: "How many reports a flip lasts, at most" } },
  begin: (context) =>
    injectPerStroke(context, ({ down, isFirst, markInjected }) => {
      const { params, random } = context;
      const from = isFirst ? 1 : 1 + Math.floor(random() * 10);
      const until = from + params.reports * (0.5 + random() / 2);
      const end = down.end === "eraser" ? "tip" : "eraser";
      let moves = 0;
      return inContact((input, out) => {
        if (input.phase !== "move") return out.emit(input);
        // Name the tip explicitly, because an input with no `end` would leave the pen flipped.
        if (++moves < from || moves >= until) return out.emit(input.end ? input : { ...input, end: "tip" });
        markInjected();
        out.emit(inPhase({ ...input, end }, "move", true));
      });
    }),
});

export default [lostUp, doubleDown, dropout, eraserFlip];
