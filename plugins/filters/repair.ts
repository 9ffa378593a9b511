import { defineFilter, type FilterOut, type Input } from "nibhost/plugin";
import { type Ahead, Lookahead, SteadyClock } from "./repair/timing.ts";
import { type Bench, params } from "./repair/bench.ts";
import { Echoes, Fingers } from "./repair/bystanders.ts";
import { Pens } from "./repair/pens.ts";

export default defineFilter({
  name: "repair",
  help: "Mends the faults of real pens, and passes a clean trace unchanged",
  params,
  begin({ params, after, count }) {
    let sink: FilterOut;
    const bench: Bench = {
      params,
      count,
      now: -Infinity,
      emit(input) {
        // Moves that were spread out in time may have run ahead of what follows them.
        if (input.t < bench.now) input = { ...input, t: bench.now };
        bench.now = input.t;
        sink.emit(input);
      },
    };
    const clock = new SteadyClock(count);
    const fingers = new Fingers(bench);
    const pens = new Pens(bench, (down) => fingers.cancelPalms(down.t));
    const echoes = new Echoes(bench);

    const lookahead = new Lookahead(after, (input: Input, ahead: Ahead, out: FilterOut) => {
      sink = out;
      if (input.kind === "pen") {
        echoes.remember(input);
        return pens.take(input, ahead);
      }
      if (input.kind === "mouse") return echoes.take(input, ahead, pens.strokes);
      if (input.kind === "touch") fingers.take(input, pens.strokes);
      else bench.emit(input);
    });

    return {
      feed: (input, out) => lookahead.feed(clock.mend(input), out),
      end: (out) => lookahead.release(out),
    };
  },
});
