// Faults in when reports arrive, and how many.
import { defineFilter, endsContact, isPointer, type PenInput } from "nibhost/plugin";
import { chance, inContact, injectPerStroke } from "./strokes.ts";

/** Moves that are further apart than this never share a batch. */
const MAX_BATCH_MS = 100;

const duplicateTime = defineFilter({
  name: "fault/duplicate-time",
  help: "A pen's moves come in batches that share one time",
  params: { batch: { default: 4, min: 2, max: 64, integer: true, help: "Moves in a batch, at most" } },
  begin({ params, random }) {
    const size = 2 + Math.floor(random() * (params.batch - 1));
    let batchTime = 0;
    let movesLeft = 0;
    return {
      feed(input, out) {
        const isMove = input.kind === "pen" && input.phase === "move";
        if (isMove && movesLeft-- > 0 && input.t - batchTime <= MAX_BATCH_MS) {
          return out.emit({ ...input, t: batchTime });
        }
        batchTime = input.t;
        movesLeft = isMove ? size - 1 : 0;
        out.emit(input);
      },
    };
  },
});

const backwardTime = defineFilter({
  name: "fault/backward-time",
  help: "The clock restarts from 0, in mid-stroke or between strokes",
  params: { chance },
  begin({ params, random }) {
    let origin = 0;
    let latest = 0;
    let hasInjected = false;
    /** How many more inputs until the restart. */
    let countdown = Infinity;
    return {
      feed(input, out) {
        if (input.phase === "down" && countdown === Infinity && (!hasInjected || random() < params.chance)) {
          countdown = hasInjected && random() < 0.5 ? 0 : 5 + Math.floor(random() * 20);
        }
        const isLastChance = !hasInjected && isPointer(input) && endsContact(input);
        if ((countdown-- <= 0 || isLastChance) && latest > 0) {
          origin = input.t;
          hasInjected = true;
          countdown = Infinity;
        }
        latest = input.t - origin;
        out.emit(origin ? { ...input, t: latest } : input);
      },
    };
  },
});

const coalesce = defineFilter({
  name: "fault/coalesce",
  help: "Only every nth move arrives, and each batch repeats its last",
  params: {
    chance,
    every: { default: 3, min: 1, max: 64, integer: true, help: "One move in this many arrives" },
    lead: { default: 8, min: 0, integer: true, help: "Moves that all arrive, before the program falls behind" },
    repeat: { default: true, help: "Whether the last move of each batch comes twice" },
  },
  begin: (context) =>
    injectPerStroke(context, ({ markInjected }) => {
      const { every, lead, repeat } = context.params;
      let moves = 0;
      let skipped: PenInput | undefined;
      return inContact((input, out) => {
        if (input.phase === "up" && skipped) out.emit({ ...skipped, t: input.t });
        if (input.phase !== "move") return out.emit(input);
        const endsBatch = moves++ % every === 0;
        skipped = endsBatch || moves <= lead ? undefined : input;
        if (!skipped) out.emit(input);
        if (endsBatch && repeat) out.emit({ ...input });
        if (skipped || repeat) markInjected();
      });
    }),
});

export default [duplicateTime, backwardTime, coalesce];
