// Faults that add inputs from something other than the pen.
import { defineFilter, type MouseInput, type TouchInput } from "nibhost/plugin";
import { chance, inContact, injectPerStroke, pickForm, towardCenter } from "./strokes.ts";

const SIDES = ["before", "after"] as const;
const PALM_FORMS = ["before", "during"] as const;
/** Palms get ids from here up, far above those that real touch screens give. */
const FIRST_PALM_ID = 100_000;
/** The share of the pen's motion that the palm slides by. */
const SLIDE = 0.3;

const mouseEcho = defineFilter({
  name: "fault/mouse-echo",
  help: "A mouse copy, in whole pixels, comes with each pen input",
  params: { side: { default: "any", choices: ["any", ...SIDES], help: "Where the copy comes" } },
  begin({ params, random }) {
    const side = pickForm(params.side, SIDES, random);
    let buttons = 0;
    return {
      feed(input, out) {
        if (input.kind !== "pen") return out.emit(input);
        const { t, phase, x, y } = input;
        if (phase !== "down" && phase !== "move" && phase !== "up") return out.emit(input);
        const copy: MouseInput = { t, kind: "mouse", phase, x: Math.round(x), y: Math.round(y), buttons };
        if (phase !== "move") Object.assign(copy, { button: 0, buttons: buttons = phase === "down" ? 1 : 0 });
        for (const next of side === "before" ? [copy, input] : [input, copy]) out.emit(next);
      },
    };
  },
});

const palm = defineFilter({
  name: "fault/palm",
  help: "A touch lands beside the pen, and slides along with it",
  params: {
    chance,
    form: { default: "any", choices: ["any", ...PALM_FORMS], help: "When it lands, against the pen's stroke" },
    reach: { default: 80, min: 0, help: "Pixels from the pen to the palm" },
    early: { default: 40, min: 0, help: "Milliseconds by which it may land before the pen" },
  },
  begin(context) {
    const { params, random, width, height } = context;
    let nextId = FIRST_PALM_ID;
    return injectPerStroke(context, ({ down, previousTime, markInjected }) => {
      const id = nextId++;
      const form = pickForm(params.form, PALM_FORMS, random);
      const rest = towardCenter(down, context)(Math.min(params.reach, width / 2, height / 2));
      return inContact((input, out) => {
        const [x, y] = [rest.x + SLIDE * (input.x - down.x), rest.y + SLIDE * (input.y - down.y)];
        const touch = (phase: TouchInput["phase"], t = input.t) => out.emit({ t, kind: "touch", phase, id, x, y });
        if (input === down && form === "before") {
          touch("down", Math.min(Math.max(down.t - params.early, previousTime), down.t));
        }
        out.emit(input);
        if (input === down && form === "during") touch("down");
        if (input.phase === "move") touch("move");
        if (input.phase === "up" || input.phase === "leave") touch("up");
        markInjected();
      });
    });
  },
});

export default [mouseEcho, palm];
