// Faults in what a pen measures.
import { clamp, defineFilter, isPointer, type PenInput, wrapDegrees } from "nibhost/plugin";
import { inPhase } from "../_phase.ts";
import { chance, DEFAULT_PRESSURE, inContact, injectPerStroke, pickForm, towardCenter } from "./strokes.ts";

/** A stroke that ends with more pressure than this would hardly show a spike. */
const MAX_PRESSURE_BEFORE_SPIKE = 0.7;
const STRAY_FORMS = ["origin", "elsewhere"] as const;
/** A stray report is at least this many of the stroke's steps away, so that it stands out from a fast stroke too. */
const STRAY_STEPS = 12;

function withoutPressure({ pressure: _, ...input }: PenInput): PenInput {
  return input;
}

const stalePressure = defineFilter({
  name: "fault/stale-pressure",
  help: "Hover moves keep the stroke's last pressure",
  params: {
    chance,
    least: { default: 0.3, min: 0, max: 1, help: "The minimum pressure that is kept, for strokes that taper away" },
    drift: { default: 30, min: 0, help: "Pixels that the pen is made to hover after the lift" },
  },
  begin: (context) =>
    injectPerStroke(context, ({ markInjected }) => {
      const { least, drift } = context.params;
      let pressure = least;
      let isLifted = false;
      return (input, out) => {
        if (isLifted) return out.emit(input.phase === "move" ? { ...input, pressure } : input);
        out.emit(input);
        if (input.phase !== "up") return void (pressure = Math.max(input.pressure ?? DEFAULT_PRESSURE, least));
        isLifted = true;
        markInjected();
        // Many recordings have no hover moves, so some are added to carry the stale pressure.
        const along = towardCenter(input, context);
        for (const third of [1, 2, 3]) {
          out.emit({ ...inPhase(input, "move", false), ...along(drift * third / 3), pressure });
        }
      };
    }),
});

const latePressure = defineFilter({
  name: "fault/late-pressure",
  help: "The down has a placeholder for its pressure, and the real one follows",
  params: {
    chance,
    form: { default: "any", choices: ["any", "full", "none"], help: "A pressure of 1, or none at all" },
  },
  begin: (context) =>
    injectPerStroke(context, ({ down, isFirst, markInjected }) => {
      const { pressure = DEFAULT_PRESSURE } = down;
      // If the real pressure is high, a placeholder of 1 would hardly be a fault.
      const likely = pressure > 2 / 3 ? ["none"] as const : isFirst ? ["full"] as const : ["full", "none"] as const;
      const form = pickForm(context.params.form, likely, context.random);
      return (input, out) => {
        if (input !== down) return out.emit(input);
        out.emit(form === "full" ? { ...down, pressure: 1 } : withoutPressure(down));
        out.emit({ ...inPhase(down, "move", true), pressure });
        markInjected();
      };
    }),
});

const zeroPressure = defineFilter({
  name: "fault/zero-pressure",
  help: "The pen never reports any pressure",
  params: { form: { default: "zero", choices: ["zero", "none"], help: "A pressure of 0, or none at all" } },
  begin: ({ params }) => ({
    feed(input, out) {
      if (input.kind !== "pen") return out.emit(input);
      out.emit(params.form === "zero" ? { ...input, pressure: 0 } : withoutPressure(input));
    },
  }),
});

const endSpike = defineFilter({
  name: "fault/end-spike",
  help: "The pressure jumps to 1 just before the lift",
  params: { chance, reports: { default: 1, min: 1, max: 3, integer: true, help: "How many reports have it" } },
  begin: (context) =>
    injectPerStroke(context, ({ down, markInjected }) => {
      let last = down;
      return inContact((input, out) => {
        const { pressure = 1 } = last;
        if (input.phase === "up" && last !== down && pressure <= MAX_PRESSURE_BEFORE_SPIKE) {
          for (let i = 0; i < context.params.reports; i++) out.emit({ ...last, t: input.t, pressure: 1 });
          markInjected();
        }
        if (input.phase === "move") last = input;
        out.emit(input);
      });
    }),
});

const straySample = defineFilter({
  name: "fault/stray-sample",
  help: "One report in mid-stroke is far from the others",
  params: {
    chance,
    form: { default: "any", choices: ["any", ...STRAY_FORMS], help: "At (0, 0), or at a distance from the stroke" },
    distance: { default: 120, min: 0, help: "The minimum pixels from the stroke to the stray report" },
  },
  begin: (context) =>
    injectPerStroke(context, ({ down, isFirst, markInjected }) => {
      const { params, random } = context;
      const form = pickForm(params.form, isFirst ? ["origin"] as const : STRAY_FORMS, random);
      let movesLeft = isFirst ? 1 : 1 + Math.floor(random() * 10);
      let last = down;
      return inContact((input, out) => {
        if (input.phase !== "move") return out.emit(input);
        const before = last;
        last = input;
        if (movesLeft-- !== 0) return out.emit(input);
        const distance = Math.max(params.distance, STRAY_STEPS * Math.hypot(input.x - before.x, input.y - before.y));
        const isAtOrigin = form === "origin" && (params.form === "origin" || Math.hypot(input.x, input.y) >= distance);
        out.emit({ ...input, ...isAtOrigin ? { x: 0, y: 0 } : towardCenter(input, context)(distance) });
        markInjected();
      });
    }),
});

const rotationWrap = defineFilter({
  name: "fault/rotation-wrap",
  help: "Rotation runs past 360, or is given as ±180; a pen with none is given a slow turn through 0",
  params: { chance },
  begin: (context) =>
    injectPerStroke(context, ({ down, markInjected }) => {
      let synthetic = 350 + 5 * context.random();
      const isSigned = wrapDegrees(down.rotation ?? synthetic) > 180;
      return inContact((input, out) => {
        const angle = wrapDegrees(input.rotation ?? (synthetic += 1.5));
        const rotation = isSigned ? angle > 180 ? angle - 360 : angle : angle > 180 ? angle : angle + 360;
        markInjected();
        out.emit({ ...input, rotation });
      });
    }),
});

const jitter = defineFilter({
  name: "fault/jitter",
  help: "Noise on position and pressure",
  params: {
    position: { default: 1, min: 0, max: 100, help: "Pixels either way" },
    pressure: { default: 0.03, min: 0, max: 1, help: "Pressure either way" },
  },
  begin({ params, random }) {
    const noise = (size: number) => size * (2 * random() - 1);
    return {
      feed(input, out) {
        if (!isPointer(input)) return out.emit(input);
        const noisy = { ...input, x: input.x + noise(params.position), y: input.y + noise(params.position) };
        if (noisy.kind !== "mouse" && noisy.pressure) {
          // The pressure is kept above 0, because a pressure of 0 would be a different fault.
          noisy.pressure = clamp(noisy.pressure + noise(params.pressure), noisy.pressure / 2);
        }
        out.emit(noisy);
      },
    };
  },
});

export default [stalePressure, latePressure, zeroPressure, endSpike, straySample, rotationWrap, jitter];
