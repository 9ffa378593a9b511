import { defineFilter, type FilterOut, type Input } from "nibhost/plugin";
import { LookaheadQueue, MonotonicClock, type Upcoming } from "./repair/timing.ts";
import { params, type RepairContext } from "./repair/context.ts";
import { MouseEchoFilter, PalmFilter } from "./repair/mouse_and_palm.ts";
import { PenRepairer } from "./repair/pens.ts";
import { RemovalTally } from "./repair/removal_tally.ts";
import { WornPens } from "./repair/worn_pens.ts";

export default defineFilter({
  name: "repair",
  help: "Repairs the faults of real pens, and passes a clean trace unchanged",
  params,
  begin({ params, after, count, notice }) {
    let sink: FilterOut;
    const context: RepairContext = {
      params,
      count,
      now: -Infinity,
      tally: new RemovalTally(notice),
      emit(input) {
        // Moves that were spread out in time may have run ahead of what follows them.
        if (input.t < context.now) input = { ...input, t: context.now };
        context.now = input.t;
        sink.emit(input);
      },
    };
    const clock = new MonotonicClock(count);
    const fingers = new PalmFilter(context);
    const pens = new PenRepairer(context, (down) => fingers.cancelPalms(down.t));
    const echoes = new MouseEchoFilter(context);

    const lookahead = new LookaheadQueue(after, (input: Input, upcoming: Upcoming, out: FilterOut) => {
      sink = out;
      if (input.kind === "pen") {
        echoes.remember(input);
        return pens.feed(input, upcoming);
      }
      if (input.kind === "mouse") return echoes.feed(input, upcoming, pens.strokes);
      if (input.kind === "touch") fingers.feed(input, pens.strokes);
      else context.emit(input);
    });

    const wornPens = new WornPens(context, after, lookahead, (input) => pens.stalePressure(input));

    return {
      feed: (input, out) => wornPens.feed(clock.correct(input), out),
      end(out) {
        wornPens.release(out);
        lookahead.release(out);
        context.tally.warnIfMostRemoved();
      },
    };
  },
});
